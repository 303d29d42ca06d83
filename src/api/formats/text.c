/* Results for people. A basis is itself a system file, with comments for everything else. */
#include <inttypes.h>

#include "api/formats/formats.h"
#include "system/write.h"

const char *sgb_ring_phrase(sgb_ring ring)
{
    static const char *const phrases[] = {[SGB_RING_POLYNOMIAL] = "the polynomial ring",
                                          [SGB_RING_SEMIGROUP] = "the semigroup algebra",
                                          [SGB_RING_TORUS] = "the torus"};
    return phrases[ring];
}

static void put_basis(sgb_text *text, const sgb_result *result)
{
    const sgb_basis *basis = &result->basis;
    sgb_text_printf(text, "# %s basis in %s, order %s: %zu polynomial%s",
                    basis->complete ? "complete reduced" : "truncated",
                    sgb_ring_phrase(basis->ring), result->order.data, basis->polynomials.count,
                    basis->polynomials.count == 1 ? "" : "s");
    if (basis->has_witness_degree) {
        sgb_text_printf(text, ", witness degree %" PRIu32, basis->witness_degree);
    }
    sgb_text_put(text, "\n");
    for (uint32_t i = 0; i < basis->monomial_map.count; i++) {
        sgb_text_printf(text, "# %s = ", basis->polynomials.names[i]);
        sgb_write_monomial(text, sgb_monomials_at(&basis->monomial_map, i), result->system->names);
        sgb_text_put(text, "\n");
    }
    sgb_write_system(text, &basis->polynomials);
}

static void put_fates(sgb_text *text, const sgb_result *result)
{
    for (size_t i = 0; i < result->fate_count; i++) {
        const sgb_fate *fate = &result->fates[i];
        sgb_text_printf(text, "system %zu: ", i + 1);
        if (fate->status == SGB_OK) {
            sgb_write_answer_text(text, &fate->result);
        } else {
            sgb_text_printf(text, "error: %s\n", fate->message.data);
        }
    }
}

void sgb_result_write_text(sgb_text *text, const sgb_result *result)
{
    if (result->kind == SGB_RESULT_BASIS) {
        put_basis(text, result);
    } else if (result->kind == SGB_RESULT_NORMAL_FORMS) {
        sgb_result_write_normal_forms(text, result);
    } else if (result->kind == SGB_RESULT_MANY) {
        put_fates(text, result);
    } else {
        sgb_write_answer_text(text, result);
    }
}
