/* Linked into sanitised programs, so that they report nothing from inside LLVM's OpenMP runtime. It
 * is not instrumented, and it leaks a little whenever a thread that opened a team exits. */

/* NOLINTBEGIN(bugprone-reserved-identifier): the sanitisers choose these names. */
__attribute__((visibility("default"))) const char *__lsan_default_options(void);
__attribute__((visibility("default"))) const char *__lsan_default_suppressions(void);
__attribute__((visibility("default"))) const char *__tsan_default_options(void);

const char *__lsan_default_options(void)
{
    return "print_suppressions=0";
}

const char *__lsan_default_suppressions(void)
{
    return "leak:libomp.so";
}

const char *__tsan_default_options(void)
{
    return "ignore_noninstrumented_modules=1";
}
/* NOLINTEND(bugprone-reserved-identifier) */
