/* The span of one part's remainders, in echelon form: dense, or sparse if they are. */
#ifndef SGB_GROEBNER_CLASSICAL_MATRIX_SPAN_H
#define SGB_GROEBNER_CLASSICAL_MATRIX_SPAN_H

#include "groebner/classical/matrix/reduce.h"
#include "groebner/classical/rules/tails.h"

/* All zeros is the empty span. */
typedef struct sgb_span {
    bool is_in_order; /* each row is reduced only by those before it, until sgb_span_reduce */
    bool is_sparse;
    sgb_echelon echelon;
    sgb_sparse_echelon tails; /* if it is sparse */
    uint32_t *columns;        /* the matrix's column for each of the echelon form's */
} sgb_span;

void sgb_span_clear(sgb_span *span);

/* Each takes consecutive bundles of one part, and uses up their remainders. The first takes them
 * all at once, into an empty span. The second may be called again and again. */
sgb_status sgb_span_init(sgb_span *span, const sgb_substitution *plan, sgb_lanes *bundles,
                         size_t count);
sgb_status sgb_span_extend(sgb_span *span, const sgb_substitution *plan, sgb_lanes *bundles,
                           size_t count);

/* Reduces a span that is in order fully. */
sgb_status sgb_span_reduce(sgb_runtime *runtime, sgb_span *span);

/* The matrix's column that leads row k. These increase. */
static inline uint32_t sgb_span_lead(const sgb_span *span, size_t k)
{
    return span->columns[span->echelon.pivot_columns[k]];
}

/* Writes what that column equals modulo the span, in the matrix's columns, and returns its length.
 */
size_t sgb_span_tail(const sgb_span *span, size_t k, sgb_entry *entries);

/* Appends a rule for each of the listed rows. */
sgb_status sgb_span_make_rules(sgb_rule_maker *maker, const sgb_span *span,
                               const sgb_numbers *rows);

#endif
