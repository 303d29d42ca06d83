#include "bench/generate/planted.h"

#include "base/memory.h"

enum {
    POLL_INTERVAL = 1 << 14, /* terms: about a millisecond */
    LARGEST_COEFFICIENT = 99,
};

static sgb_residue draw_integer(sgb_generator *generator, uint32_t largest)
{
    const int64_t value = (int64_t)sgb_random_below(&generator->random, 2 * largest) - largest;
    return sgb_field_of_signed(generator->field, value + (value >= 0));
}

sgb_residue sgb_draw(sgb_generator *generator)
{
    return generator->is_rational ? draw_integer(generator, LARGEST_COEFFICIENT)
                                  : sgb_field_random(generator->field, &generator->random);
}

sgb_status sgb_draw_residues(sgb_generator *generator, sgb_residue **residues, size_t count)
{
    SGB_TRY(SGB_NEW(generator->context, residues, count));
    for (size_t i = 0; i < count; i++) {
        (*residues)[i] = sgb_draw(generator);
    }
    return sgb_poll(generator->context);
}

sgb_status sgb_plant_first(sgb_generator *generator, uint32_t count)
{
    SGB_TRY(SGB_NEW(generator->context, &generator->planted, generator->system->variables));
    for (uint32_t i = 0; i < count; i++) {
        generator->planted[i] = sgb_draw(generator);
    }
    for (uint32_t i = 0; generator->is_rational && i < count; i++) {
        generator->planted[i] = draw_integer(generator, 1);
    }
    return sgb_poll(generator->context);
}

sgb_status sgb_plant(sgb_generator *generator)
{
    return sgb_plant_first(generator, generator->system->variables);
}

sgb_status sgb_plant_in_torus(sgb_generator *generator)
{
    SGB_TRY(sgb_plant(generator));
    for (uint32_t i = 0; i < generator->system->variables; i++) {
        while (generator->planted[i] == 0) {
            generator->planted[i] = sgb_draw(generator);
        }
    }
    return SGB_OK;
}

sgb_status sgb_planted_term(sgb_generator *generator, sgb_monomial monomial,
                            sgb_residue coefficient)
{
    const sgb_field *field = generator->field;
    const sgb_residue power = sgb_monomial_value(monomial, generator->planted, field);
    generator->value =
        sgb_field_add(field, generator->value, sgb_field_multiply(field, power, coefficient));
    if (++generator->terms % POLL_INTERVAL == 0) {
        SGB_TRY(sgb_poll(generator->context));
    }
    return sgb_system_add_term(generator->context, generator->system, monomial, coefficient);
}

sgb_status sgb_planted_end(sgb_generator *generator)
{
    const sgb_residue constant = sgb_field_negate(generator->field, generator->value);
    generator->value = 0;
    SGB_TRY(
        sgb_system_add_term(generator->context, generator->system, (sgb_monomial){0}, constant));
    return sgb_system_end_polynomial(generator->context, generator->system);
}

sgb_status sgb_planted_equations(sgb_generator *generator, const sgb_monomials *support,
                                 uint32_t equations)
{
    for (uint32_t i = 0; i < equations; i++) {
        for (uint32_t j = 0; j < support->count; j++) {
            SGB_TRY(sgb_planted_term(generator, sgb_monomials_at(support, j), sgb_draw(generator)));
        }
        if (generator->is_rational && equations <= generator->system->variables) {
            generator->value = sgb_draw(generator);
        }
        SGB_TRY(sgb_planted_end(generator));
    }
    return SGB_OK;
}
