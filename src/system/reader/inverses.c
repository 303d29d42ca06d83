#include "system/reader/inverses.h"

#include <inttypes.h>
#include <stdio.h>

#include "base/memory.h"

sgb_status sgb_declare_inverse(sgb_parser *parser, uint32_t *variable)
{
    *variable = parser->names.count;
    if (*variable >= SGB_MAX_VARIABLES) {
        return sgb_fail(parser->context, SGB_LIMIT,
                        "variables, denominators and conditions together pass the limit of %d",
                        SGB_MAX_VARIABLES);
    }
    for (uint32_t number = *variable + 1;; number++) {
        char name[32];
        const size_t length = (size_t)snprintf(name, sizeof name, "_inverse%" PRIu32 "_", number);
        if (sgb_names_find(&parser->names, name, length) == SGB_ABSENT) {
            return sgb_names_add(parser->context, &parser->names, name, length);
        }
    }
}

/* Whether each term of `a` that is not zero is a term of `b`. */
static bool lies_within(const sgb_sum *a, const sgb_sum *b)
{
    for (uint32_t i = 0; i < a->monomials.count; i++) {
        const uint32_t at = sgb_monomials_find(&b->monomials, sgb_monomials_at(&a->monomials, i));
        if (!sgb_number_is_zero(&a->coefficients[i]) &&
            (at == SGB_ABSENT || !fmpq_equal(&a->coefficients[i], &b->coefficients[at]))) {
            return false;
        }
    }
    return true;
}

sgb_status sgb_invert_sum(sgb_parser *parser, sgb_position position, sgb_sum *sum,
                          uint32_t *variable)
{
    if (!parser->inverts_sums) {
        return sgb_fail_at(&parser->lexer, position, SGB_BAD_INPUT,
                           "only a number or a monomial can be a denominator here; multiply "
                           "through, or name the inverse by a new variable");
    }
    const uint32_t count = parser->denominator_count;
    SGB_TRY(sgb_spend(parser, position, count));
    for (uint32_t i = 0; i < count; i++) {
        if (lies_within(sum, &parser->denominators[i]) &&
            lies_within(&parser->denominators[i], sum)) {
            *variable = parser->names.count - count + i;
            return SGB_OK;
        }
    }
    SGB_TRY(SGB_GROW(parser->context, &parser->denominators, &parser->denominator_capacity,
                     (size_t)count + 1));
    SGB_TRY(sgb_declare_inverse(parser, variable));
    parser->denominators[parser->denominator_count++] = *sum;
    *sum = (sgb_sum){0};
    return SGB_OK;
}

void sgb_forget_denominators(sgb_parser *parser)
{
    while (parser->denominator_count > 0) {
        sgb_sum_clear(&parser->denominators[--parser->denominator_count]);
    }
    sgb_free(parser->denominators);
    parser->denominators = NULL;
}
