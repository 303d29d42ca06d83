#include <fcntl.h>
#include <glob.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include "bench/output.h"
#include "helpers/scratch.h"

static sgb_status write_string(sgb_context *context, const char *path, const char *string)
{
    return sgb_write_file(context, path, string, strlen(string));
}

static void a_replaced_file_keeps_its_permissions(void **state)
{
    assert_ok(*state, write_string(*state, "f", "the first text"));
    assert_int_equal(chmod("f", 0640), 0);
    assert_ok(*state, write_string(*state, "f", "second"));
    struct stat status;
    assert_int_equal(stat("f", &status), 0);
    assert_int_equal(status.st_mode & 0777, 0640);
    assert_int_equal(status.st_size, 6);
}

static void a_failed_write_leaves_the_old_file_and_nothing_else(void **state)
{
    assert_ok(*state, write_string(*state, "f", "old"));
    struct rlimit usual;
    getrlimit(RLIMIT_FSIZE, &usual);
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){4, usual.rlim_max});
    const sgb_status status = write_string(*state, "f", "longer than the limit");
    setrlimit(RLIMIT_FSIZE, &usual);
    assert_int_equal(status, SGB_FAILED);
    assert_true(test_file_holds(*state, "f", "old"));
    glob_t found;
    assert_int_equal(glob(".[!.]*", 0, NULL, &found), GLOB_NOMATCH);
    globfree(&found);
}

static void each_failure_names_its_cause(void **state)
{
    static const char *const cases[][2] = {{"/dev/full", "No space"},
                                           {"absent/f", "No such"},
                                           {".", "directory"},
                                           {"loop", "symbolic links"}};
    sgb_context *context = *state;
    assert_int_equal(symlink("loop", "loop"), 0);
    for (size_t i = 0; i < SGB_COUNT_OF(cases); i++) {
        assert_int_equal(write_string(context, cases[i][0], "text"), SGB_FAILED);
        assert_non_null(strstr(context->message, cases[i][1]));
    }
}

static void links_are_followed_even_to_a_file_not_yet_there(void **state)
{
    assert_int_equal(mkdir("d", 0777), 0);
    assert_int_equal(symlink("d/inner", "outer"), 0);
    assert_int_equal(symlink("target", "d/inner"), 0);
    assert_ok(*state, write_string(*state, "outer", "one"));
    assert_ok(*state, write_string(*state, "outer", "two"));
    assert_true(test_file_holds(*state, "d/target", "two"));
}

static void pipes_are_written_in_place_and_may_be_closed(void **state)
{
    int ends[2];
    char path[32];
    char received[8] = {0};
    assert_int_equal(pipe(ends), 0);
    snprintf(path, sizeof path, "/dev/fd/%d", ends[1]);
    assert_ok(*state, write_string(*state, path, "text"));
    assert_int_equal(read(ends[0], received, sizeof received), 4);

    signal(SIGPIPE, SIG_IGN);
    fflush(stdout);
    const int usual = dup(STDOUT_FILENO);
    close(ends[0]);
    dup2(ends[1], STDOUT_FILENO);
    const sgb_status status = write_string(*state, "-", "unread");
    dup2(usual, STDOUT_FILENO);
    close(usual);
    close(ends[1]);
    assert_ok(*state, status);
}

static void redirected_standard_output_is_appended_to(void **state)
{
    fflush(stdout);
    const int usual = dup(STDOUT_FILENO);
    const int file = open("log", O_WRONLY | O_CREAT, 0666);
    dup2(file, STDOUT_FILENO);
    fputs("one ", stdout);
    const sgb_status first = write_string(*state, "/dev/stdout", "two ");
    const sgb_status second = write_string(*state, "-", "three");
    dup2(usual, STDOUT_FILENO);
    close(usual);
    close(file);
    assert_true(first == SGB_OK && second == SGB_OK);
    assert_true(test_file_holds(*state, "log", "one two three"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scratch_test(a_replaced_file_keeps_its_permissions),
        scratch_test(a_failed_write_leaves_the_old_file_and_nothing_else),
        scratch_test(each_failure_names_its_cause),
        scratch_test(links_are_followed_even_to_a_file_not_yet_there),
        scratch_test(pipes_are_written_in_place_and_may_be_closed),
        scratch_test(redirected_standard_output_is_appended_to),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
