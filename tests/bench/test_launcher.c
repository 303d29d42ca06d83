#include "helpers/test.h"

#include <errno.h>
#include <signal.h>
#include <unistd.h>

#include "base/memory.h"
#include "bench/competitors/launcher.h"
#include "bench/results/json.h"

enum {
    MEBIBYTE = 1 << 20
};

/* A shell that holds 40 MB in a variable. */
static const char hungry[] = "x=$(head -c 40000000 /dev/zero | tr '\\0' x)";

static sgb_exit run_shell(sgb_context *context, sgb_launcher *launcher, sgb_command command,
                          const char *script, const char *more)
{
    sgb_command_add(&command, "sh");
    sgb_command_add(&command, "-c");
    sgb_command_add(&command, "%s; %s", script, more);
    sgb_exit ending;
    assert_ok(context, sgb_launch(context, launcher, &command, &ending));
    return ending;
}

static void endings_are_told_apart(void **state)
{
    SGB_SCOPED(sgb_launcher) launcher = {0};
    assert_ok(*state, sgb_launcher_init(*state, &launcher));
    sgb_exit ending = run_shell(*state, &launcher, (sgb_command){0}, "echo out", "exit 7");
    assert_true(ending.how == SGB_EXITED && ending.code == 7 && ending.seconds > 0);
    SGB_SCOPED(sgb_text) output = {.context = *state};
    assert_ok(*state,
              sgb_text_read_file(&output, sgb_directory_file(&launcher.directory, "stdout").text));
    assert_string_equal(output.data, "out\n");

    ending = run_shell(*state, &launcher, (sgb_command){0}, "kill -TERM $$", "sleep 600");
    assert_true(ending.how == SGB_SIGNALLED && ending.code == SIGTERM);

    ending = run_shell(*state, &launcher, (sgb_command){.timeout = 0.05}, "sleep 600", "exit");
    assert_true(ending.how == SGB_OVER_TIME && ending.seconds >= 0.05);

    ending = run_shell(*state, &launcher, (sgb_command){.max_memory = 30 * MEBIBYTE}, hungry,
                       "sleep 600; exit");
    assert_int_equal(ending.how, SGB_OVER_MEMORY);

    sgb_command absent = {0};
    sgb_command_add(&absent, "%s", sgb_directory_file(&launcher.directory, "absent").text);
    assert_ok(*state, sgb_launch(*state, &launcher, &absent, &ending));
    /* Under a sanitiser the failure of exec may show only in the exit code. */
    assert_true(ending.how == SGB_NOT_STARTED ? ending.code == ENOENT : ending.code == 127);
}

static void peak_memory_is_the_programs_own(void **state)
{
    SGB_SCOPED(sgb_launcher) launcher = {0};
    assert_ok(*state, sgb_launcher_init(*state, &launcher));
    SGB_SCRATCH char *ballast = NULL;
    assert_ok(*state, SGB_NEW(*state, &ballast, 128 * MEBIBYTE));
    for (size_t at = 0; ballast != NULL && at < 128 * MEBIBYTE; at += 4096) {
        ((volatile char *)ballast)[at] = 1;
    }
    const sgb_exit large = run_shell(*state, &launcher, (sgb_command){0}, hungry, "exit");
    const sgb_exit small = run_shell(*state, &launcher, (sgb_command){0}, ":", "exit");
    assert_true(large.peak_memory > 40000000 && large.cpu_seconds > 0);
    assert_true(small.peak_memory > 0 && small.peak_memory < 30 * MEBIBYTE);
}

static void cancelling_ends_the_program_and_removes_the_scratch(void **state)
{
    sgb_context *context = *state;
    sgb_launcher launcher;
    assert_ok(context, sgb_launcher_init(context, &launcher));
    const sgb_path directory = sgb_directory_file(&launcher.directory, ".");
    sgb_command command = {0};
    sgb_command_add(&command, "sleep");
    sgb_command_add(&command, "100000");
    context->deadline = sgb_clock() + 0.05;
    sgb_exit ending;
    assert_int_equal(sgb_launch(context, &launcher, &command, &ending), SGB_TIMED_OUT);
    sgb_launcher_clear(&launcher);
    assert_int_equal(access(directory.text, F_OK), -1);
}

static void an_overlong_command_is_refused(void **state)
{
    SGB_SCOPED(sgb_launcher) launcher = {0};
    assert_ok(*state, sgb_launcher_init(*state, &launcher));
    sgb_command command = {0};
    for (size_t i = 0; i < 5; i++) {
        sgb_command_add(&command, "%*s", PATH_MAX, "");
    }
    sgb_exit ending;
    assert_int_equal(sgb_launch(*state, &launcher, &command, &ending), SGB_BAD_INPUT);
}

static void a_launcher_ends_before_a_later_one(void **state)
{
    SGB_SCOPED(sgb_launcher) first = {0};
    SGB_SCOPED(sgb_launcher) second = {0};
    assert_ok(*state, sgb_launcher_init(*state, &first));
    assert_ok(*state, sgb_launcher_init(*state, &second));
    const sgb_path scratch = sgb_directory_file(&first.directory, ".");
    alarm(20);
    sgb_launcher_clear(&first);
    alarm(0);
    assert_int_not_equal(access(scratch.text, F_OK), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        context_test(endings_are_told_apart),
        context_test(peak_memory_is_the_programs_own),
        context_test(cancelling_ends_the_program_and_removes_the_scratch),
        context_test(an_overlong_command_is_refused),
        context_test(a_launcher_ends_before_a_later_one),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
