/* All complex roots of a square-free polynomial over Z, in certified enclosures. */
#ifndef SGB_RATIONAL_COMPLEX_ROOTS_H
#define SGB_RATIONAL_COMPLEX_ROOTS_H

#include "rational/real/balls.h"
#include "runtime/runtime.h"

typedef struct sgb_complex_root {
    acb_struct centre, next; /* exact numbers: the approximation, and the one after this round */
    acb_struct enclosure;    /* holds a root, once the approximation is settled */
    slong precision;
    bool is_settled;  /* this precision can take it no further */
    bool is_isolated; /* its enclosure meets no other */
} sgb_complex_root;

typedef struct sgb_complex_roots {
    const sgb_arb *arb;
    const sgb_integer_polynomial *f, *derivative;
    size_t count, real_count;
    sgb_complex_root *at;
} sgb_complex_roots;

/* Guesses the roots of f, of which `real_count` are real. The arguments outlive them. */
sgb_status sgb_complex_roots_init(sgb_context *context, sgb_complex_roots *roots,
                                  const sgb_arb *arb, const sgb_integer_polynomial *f,
                                  const sgb_integer_polynomial *derivative, size_t real_count);
void sgb_complex_roots_clear(sgb_complex_roots *roots);

/* Goes on until the enclosures are disjoint, so that each holds one root, and only those of real
 * roots meet the real line. */
sgb_status sgb_settle_complex_roots(sgb_runtime *runtime, sgb_complex_roots *roots);

/* Has the next settling work on a root with more bits. */
static inline void sgb_sharpen_root(sgb_complex_root *root, slong more)
{
    root->precision += more;
    root->is_settled = root->is_isolated = false;
}

static inline bool sgb_root_is_above_axis(const sgb_arb *arb, const sgb_complex_root *root)
{
    return arb->is_positive(&root->enclosure.imag);
}

#endif
