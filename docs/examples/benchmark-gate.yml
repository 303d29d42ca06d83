# A GitHub Actions workflow: copy it to .github/workflows/. Both builds run on one machine, in
# turns, so the speed of the runner that the job happens to get does not matter.
name: Benchmark gate
on: pull_request
permissions:
  contents: read

jobs:
  compare:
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
