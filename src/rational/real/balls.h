/* Arb's ball arithmetic. It is part of FLINT 3. Beside FLINT 2 it is a library of its own, which is
 * loaded only once it is needed: to link it would add a seventh to every start of the program. */
#ifndef SGB_RATIONAL_REAL_BALLS_H
#define SGB_RATIONAL_REAL_BALLS_H

#include "rational/lifting/numbers.h"

#if __FLINT_VERSION < 3
#include <acb.h>
#include <arb_fmpz_poly.h>
#else
#include <flint/acb.h>
#include <flint/arb_fmpz_poly.h>
#endif

#define SGB_ARB_FUNCTIONS(X)                                                                       \
    X(clear)                                                                                       \
    X(set_fmpz)                                                                                    \
    X(add_fmpz)                                                                                    \
    X(add_error)                                                                                   \
    X(pow_ui)                                                                                      \
    X(mul_si)                                                                                      \
    X(contains_zero)                                                                               \
    X(sub)                                                                                         \
    X(mul)                                                                                         \
    X(mul_2exp_si)                                                                                 \
    X(div)                                                                                         \
    X(div_fmpz)                                                                                    \
    X(dot_fmpz)                                                                                    \
    X(add_error_2exp_si)                                                                           \
    X(is_finite)                                                                                   \
    X(is_positive)                                                                                 \
    X(rel_accuracy_bits)                                                                           \
    X(get_interval_fmpz_2exp)

#define SGB_ACB_FUNCTIONS(X)                                                                       \
    X(clear)                                                                                       \
    X(set)                                                                                         \
    X(set_d_d)                                                                                     \
    X(get_mid)                                                                                     \
    X(abs)                                                                                         \
    X(add_ui)                                                                                      \
    X(sub)                                                                                         \
    X(mul)                                                                                         \
    X(mul_2exp_si)                                                                                 \
    X(inv)                                                                                         \
    X(div)                                                                                         \
    X(div_fmpz)                                                                                    \
    X(contains_zero)                                                                               \
    X(overlaps)                                                                                    \
    X(rel_accuracy_bits)

/* Member f is acb_f, for complex balls. */
typedef struct sgb_acb {
#define SGB_ACB_MEMBER(name) __typeof__(acb_##name) *(name);
    SGB_ACB_FUNCTIONS(SGB_ACB_MEMBER)
#undef SGB_ACB_MEMBER
    __typeof__(_arb_fmpz_poly_evaluate_acb) *evaluate;
} sgb_acb;

/* Member f is arb_f. A ball that is all zeros is the number 0. */
typedef struct sgb_arb {
#define SGB_ARB_MEMBER(name) __typeof__(arb_##name) *(name);
    SGB_ARB_FUNCTIONS(SGB_ARB_MEMBER)
#undef SGB_ARB_MEMBER
    sgb_acb acb;
} sgb_arb;

sgb_status sgb_arb_load(sgb_context *context, sgb_arb *arb);

typedef struct sgb_balls {
    const sgb_arb *arb;
    arb_struct *at;
    size_t count;
} sgb_balls;

sgb_status sgb_balls_init(sgb_context *context, sgb_balls *balls, const sgb_arb *arb, size_t count);
void sgb_balls_clear(sgb_balls *balls);

typedef struct sgb_complex_balls {
    const sgb_arb *arb;
    acb_struct *at;
    size_t count;
} sgb_complex_balls;

sgb_status sgb_complex_balls_init(sgb_context *context, sgb_complex_balls *balls,
                                  const sgb_arb *arb, size_t count);
void sgb_complex_balls_clear(sgb_complex_balls *balls);

/* Sets the ends of a finite ball, rounded outwards to multiples of 2^-level, times 2^level. */
void sgb_ball_ends(const sgb_arb *arb, fmpz *lower, fmpz *upper, const arb_struct *ball,
                   slong level);

#endif
