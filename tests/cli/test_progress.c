/* What a log shows, on a pretended clock. */
#include <stdio.h>
#include <unistd.h>

#include "cli/progress.h"
#include "helpers/test.h"

static void report(cli_progress *progress, const char *phase, double fraction, double now)
{
    cli_progress_update(progress, &(sgb_progress){phase, fraction, NULL, NULL}, now);
    cli_progress_tick(progress, now);
}

static void play_a_job(void)
{
    cli_progress progress;
    cli_progress_init(&progress, false, 0);
    progress.shown = true;
    report(&progress, "read", -1, 1.9); /* a short job is silent */
    cli_progress_update(&progress, &(sgb_progress){"read", -1, "walk degree 2: 9 rows", NULL}, 1.9);
    report(&progress, "echelon", -1, 2);
    report(&progress, "echelon", 0.1, 3); /* too soon after the last line */
    report(&progress, "echelon", 0.25, 12);
    report(&progress, "echelon", 0, 20); /* another matrix, with a rate of its own */
    report(&progress, "echelon", 0.01, 140);
    cli_progress_print_stop(&progress, "interrupted", 141);
    cli_progress_tick(&progress, 200);      /* that step has fallen silent */
    for (int step = 0; step < 30; step++) { /* one short step among many foretells nothing */
        report(&progress, "certify", 0.1, 201 + 2 * step);
        report(&progress, "certify", 0.9, 202.5 + 2 * step);
    }
    report(&progress, "lifting", 0.1, 261);
    report(&progress, "lifting", 0.9, 330);
}

static void a_log_gets_ever_fewer_lines_with_the_time_left(void **state)
{
    (void)state;
    FILE *log = tmpfile();
    assert_non_null(log);
    const int saved = dup(STDERR_FILENO);
    dup2(fileno(log), STDERR_FILENO);
    play_a_job();
    dup2(saved, STDERR_FILENO);
    close(saved);

    char text[1024] = "";
    assert_true(pread(fileno(log), text, sizeof text - 1, 0) > 0);
    fclose(log);
    assert_string_equal(
        text,
        "[2.0 s] phase echelon; after walk degree 2\n"
        "[12 s] phase echelon, this step 25% done, about 45 s left in it; after walk degree 2\n"
        "[2 min 20 s] phase echelon, this step 1% done, about 3 h 18 min left in it; after walk "
        "degree 2\n"
        "sparsegb: interrupted; stopped after 2 min 21 s in phase echelon, this step 1% done, "
        "about "
        "3 h 19 min left in it; the last step was walk degree 2: 9 rows\n"
        "[3 min 20 s] phase echelon; after walk degree 2\n"
        "[4 min 20 s] phase certify; after walk degree 2\n"
        "[5 min 30 s] phase lifting; after walk degree 2\n");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_log_gets_ever_fewer_lines_with_the_time_left),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
