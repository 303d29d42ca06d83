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
        "[12 s] phase echelon, 25% done, about 30 s left in it; after walk degree 2\n"
        "[2 min 20 s] phase echelon, 1% done, about 3 h 18 min left in it; after walk "
        "degree 2\n"
        "sparsegb: interrupted; stopped after 2 min 21 s in phase echelon, 1% done, about 3 h "
        "19 min left in it; the last step was walk degree 2: 9 rows\n");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_log_gets_ever_fewer_lines_with_the_time_left),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
