#include "helpers/macaulay.h"

#include <flint/nmod_mat.h>

#include "helpers/supports.h"
#include "helpers/test.h"

size_t test_macaulay_rank(sgb_context *context, const sgb_system *system,
                          const sgb_monomials *multipliers, const sgb_monomials *columns)
{
    SGB_SCOPED(sgb_monomials) known = {0};
    assert_ok(context, sgb_monomials_copy(context, &known, columns));
    slong rows = 0;
    for (size_t i = 0; i < system->count; i++) {
        rows += multipliers[i].count;
    }
    nmod_mat_t matrix;
    nmod_mat_init(matrix, rows, columns->count, system->field.prime);
    for (size_t i = 0; i < system->count; i++) {
        const sgb_polynomial f = sgb_system_at(system, i);
        for (uint32_t t = 0; t < multipliers[i].count; t++) {
            rows--;
            for (size_t j = 0; j < f.count; j++) {
                const sgb_monomial term = sgb_monomials_at(&system->monomials, f.terms[j].monomial);
                uint32_t column = 0;
                assert_ok(context, sgb_monomials_insert_product(
                                       context, &known, term, sgb_monomials_at(&multipliers[i], t),
                                       1, &column));
                assert_true(column < columns->count);
                nmod_mat_entry(matrix, rows, column) = f.terms[j].coefficient;
            }
        }
    }
    const size_t rank = (size_t)nmod_mat_rank(matrix);
    nmod_mat_clear(matrix);
    return rank;
}
