#include "rational/real/balls.h"

#include <dlfcn.h>
#include <string.h>

/* Each way of loading defines SGB_FIND(member, function) for this. */
#define SGB_FIND_ARB(name) SGB_FIND(arb->name, arb_##name)
#define SGB_FIND_ACB(name) SGB_FIND(arb->acb.name, acb_##name)
#define SGB_FIND_ALL()                                                                             \
    SGB_ARB_FUNCTIONS(SGB_FIND_ARB)                                                                \
    SGB_ACB_FUNCTIONS(SGB_FIND_ACB) SGB_FIND(arb->acb.evaluate, _arb_fmpz_poly_evaluate_acb)

#if __FLINT_VERSION < 3

/* Stores a function's address in a pointer of its own type, and returns whether there is one. */
static bool find_function(void *library, void *pointer, const char *name)
{
    void *address = dlsym(library, name);
    memcpy(pointer, &address, sizeof address);
    return address != NULL;
}

/* Whether the process shows another FLINT than ours to the libraries that it loads. */
static bool is_flint_shadowed(void)
{
    void *program = dlopen(NULL, RTLD_LAZY);
    if (program == NULL) {
        return false;
    }
    const void *global = dlsym(program, "flint_version");
    dlclose(program);
    return global != NULL && global != flint_version;
}

/* Arb leaves FLINT functions to call when a thread ends, so it is never unloaded. */
sgb_status sgb_arb_load(sgb_context *context, sgb_arb *arb)
{
    const int mode = RTLD_NODELETE | (is_flint_shadowed() ? RTLD_NOW | RTLD_DEEPBIND : RTLD_LAZY);
    void *library = dlopen(SGB_ARB_LIBRARY, mode);
    if (library == NULL) {
        library = dlopen(strrchr(SGB_ARB_LIBRARY, '/') + 1, mode);
    }
    bool is_whole = library != NULL;
#define SGB_FIND(member, function)                                                                 \
    is_whole = is_whole && find_function(library, &(member), #function);
    SGB_FIND_ALL();
    sgb_status status = SGB_OK;
    if (!is_whole) {
        const char *reason = dlerror();
        const bool lacks_room = reason != NULL && strstr(reason, "failed to map") != NULL;
        status = sgb_fail(context, lacks_room ? SGB_OUT_OF_MEMORY : SGB_FAILED,
                          "irrational points need the library Arb: %s", reason);
    }
    if (library != NULL) {
        dlclose(library);
    }
    return status;
}

#else

sgb_status sgb_arb_load(sgb_context *context, sgb_arb *arb)
{
    (void)context;
#define SGB_FIND(member, function) (member) = (function);
    SGB_FIND_ALL();
    return SGB_OK;
}

#endif

sgb_status sgb_balls_init(sgb_context *context, sgb_balls *balls, const sgb_arb *arb, size_t count)
{
    SGB_TRY(SGB_NEW(context, &balls->at, count));
    balls->arb = arb;
    balls->count = count;
    return SGB_OK;
}

void sgb_balls_clear(sgb_balls *balls)
{
    for (size_t i = 0; i < balls->count; i++) {
        balls->arb->clear(&balls->at[i]);
    }
    sgb_free(balls->at);
    *balls = (sgb_balls){0};
}

sgb_status sgb_complex_balls_init(sgb_context *context, sgb_complex_balls *balls,
                                  const sgb_arb *arb, size_t count)
{
    SGB_TRY(SGB_NEW(context, &balls->at, count));
    balls->arb = arb;
    balls->count = count;
    return SGB_OK;
}

void sgb_complex_balls_clear(sgb_complex_balls *balls)
{
    for (size_t i = 0; i < balls->count; i++) {
        balls->arb->acb.clear(&balls->at[i]);
    }
    sgb_free(balls->at);
    *balls = (sgb_complex_balls){0};
}

void sgb_ball_ends(const sgb_arb *arb, fmpz *lower, fmpz *upper, const arb_struct *ball,
                   slong level)
{
    SGB_SCOPED(sgb_integer) exponent = 0;
    arb->get_interval_fmpz_2exp(lower, upper, &exponent, ball);
    const slong shift = fmpz_get_si(&exponent) + level;
    if (shift >= 0) {
        fmpz_mul_2exp(lower, lower, (ulong)shift);
        fmpz_mul_2exp(upper, upper, (ulong)shift);
    } else {
        fmpz_fdiv_q_2exp(lower, lower, (ulong)-shift);
        fmpz_cdiv_q_2exp(upper, upper, (ulong)-shift);
    }
}
