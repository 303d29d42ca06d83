# A GitHub Actions workflow: copy it to .github/workflows/. It gates each pull request, and keeps a
# history of main. For the history, set the source of the repository's Pages to "GitHub Actions".
name: Benchmarks
on:
  pull_request:
  push:
    branches: [main]
permissions:
  contents: read

jobs:
  # Both builds run on one machine, in turns, so the speed of the runner does not matter.
  compare:
    if: github.event_name == 'pull_request'
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 2 # the pull request's merge commit, and the base that is its first parent
      - name: Install the packages
        run: scripts/setup
      - name: Compare with the base
        shell: bash
        run: RESULTS=gate scripts/compare-revisions HEAD^1 HEAD | tee -a "$GITHUB_STEP_SUMMARY"
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: gate-results
          path: gate

  # The branch benchmark-results holds a file for each commit of main.
  history:
    if: github.event_name == 'push'
    runs-on: ubuntu-24.04
    concurrency: benchmark-history
    permissions:
      contents: write
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.publish.outputs.page_url }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
      - name: Install the packages
        run: scripts/setup && sudo apt-get update && sudo apt-get install -y gnuplot-nox
      - name: Record each commit that has no results yet
        # Looking back covers pushes of several commits, and jobs that were cancelled in the queue.
        run: |
          store=$RUNNER_TEMP/results
          if git rev-parse --quiet --verify origin/benchmark-results; then
            git worktree add -B benchmark-results "$store" origin/benchmark-results
          else
            git worktree add --detach "$store"
            git -C "$store" switch --orphan benchmark-results
          fi
          for commit in $(git rev-list --first-parent --reverse --max-count=20 HEAD); do
            [[ ! -e $store/$commit.json ]] || continue
            git checkout --quiet "$commit"
            rm -f "$RUNNER_TEMP/run.json"
            if scripts/build sparsegb && build/sparsegb bench gate -o "$RUNNER_TEMP/run.json"; then
              mv "$RUNNER_TEMP/run.json" "$store/$commit.json"
            else
              echo "::warning::$commit could not be measured"
            fi
          done
          git checkout --quiet "$GITHUB_SHA"
          cd "$store"
          git add --all
          git diff --cached --quiet || git -c user.name=github-actions \
            -c user.email=github-actions@users.noreply.github.com commit -m "Record $GITHUB_SHA"
          git push origin benchmark-results
      - name: Find the changes
        run: |
          scripts/build sparsegb
          build/sparsegb history "$RUNNER_TEMP"/results/*.json -o page | tee -a "$GITHUB_STEP_SUMMARY"
      - uses: actions/upload-pages-artifact@v3
        with:
          path: page
      - id: publish
        uses: actions/deploy-pages@v4
