/* Monomial orderings (Definition 3.1). Each is a total order on Z^n that respects products, so it
 * is admissible on any semigroup whose generators it puts above 1. */
#ifndef SGB_SEMIGROUP_ORDER_H
#define SGB_SEMIGROUP_ORDER_H

#include "semigroup/monomials.h"

typedef enum sgb_tie_break {
    SGB_GREVLEX,
    SGB_LEX,
} sgb_tie_break;

/* Compares by each linear form in turn, then by the tie-break, in which the first variable is the
 * largest. All zeros is grevlex. */
typedef struct sgb_order {
    uint32_t variables;
    uint32_t form_count;
    int32_t *forms; /* form_count rows of `variables` weights */
    sgb_tie_break tie_break;
} sgb_order;

/* Reads "grevlex", "lex", or forms such as "1,1,1;0,2,-1", which may end in ";lex" for another
 * tie-break. NULL is grevlex. */
sgb_status sgb_order_parse(sgb_context *context, sgb_order *order, uint32_t variables,
                           const char *text);

/* A copy on so many variables, which must be the order's own if it has linear forms. */
sgb_status sgb_order_copy(sgb_context *context, sgb_order *copy, const sgb_order *order,
                          uint32_t variables);
void sgb_order_clear(sgb_order *order);

/* Whether it is that tie-break and nothing else. */
static inline bool sgb_order_is(const sgb_order *order, sgb_tie_break tie_break)
{
    return order->form_count == 0 && order->tie_break == tie_break;
}

/* Negative, zero or positive as a is below, equal to or above b. */
int sgb_order_compare(const sgb_order *order, sgb_monomial a, sgb_monomial b);

/* The least monomial of a set, or 1 if it is empty. It is a vertex of the set's convex hull, since
 * orderings respect products. */
sgb_monomial sgb_order_least(const sgb_order *order, const sgb_monomials *set);

/* Holds any sum of 2^32 products of two int32. */
__extension__ typedef __int128 sgb_wide;

/* With the tie-break spelt out an ordering is a list of forms. The dense ones are the user's and
 * then grevlex's degree. After them come x_1, x_2, ... for lex, or -x_n, -x_(n-1), ... for grevlex.
 */
static inline uint32_t sgb_order_dense_forms(const sgb_order *order)
{
    return order->form_count + (order->tie_break == SGB_GREVLEX);
}
sgb_wide sgb_order_dense_value(const sgb_order *order, uint32_t form, sgb_monomial monomial);

/* Sorts numbers of monomials in `set`, the largest monomial first. */
sgb_status sgb_order_sort(sgb_context *context, const sgb_order *order, const sgb_monomials *set,
                          uint32_t *numbers, size_t count);

#endif
