/* Pole placement by static output feedback. A plant with m inputs and p outputs has a p by m
 * transfer matrix G(s), and the m by p gain X puts a pole at s where det(I + X G(s)) = 0. For a
 * generic plant of order mp, the values of G at the mp wanted poles are independent matrices. */
#include <flint/nmod_mat.h>

#include "base/memory.h"
#include "bench/generate/planted.h"
#include "bench/generate/support.h"

enum {
    MAX_MINOR = 12 /* no support under 2^31 monomials has larger ones */
};

typedef struct equation {
    sgb_generator *generator;
    uint32_t inputs, outputs;
    sgb_residue *transfer;        /* G, by rows */
    sgb_factor chosen[MAX_MINOR]; /* entries of X, in different rows and columns */
} equation;

static sgb_residue dot(const sgb_residue *a, const sgb_residue *b, size_t count,
                       const sgb_field *field)
{
    sgb_residue sum = 0;
    for (size_t i = 0; i < count; i++) {
        sum = sgb_field_add(field, sum, sgb_field_multiply(field, a[i], b[i]));
    }
    return sum;
}

/* Draws G with G X w = -w for a random w, so that I + X G is singular at the planted X. */
static sgb_status draw_transfer(const equation *f)
{
    sgb_generator *generator = f->generator;
    const sgb_field *field = generator->field;
    SGB_SCRATCH sgb_residue *w = NULL;
    SGB_SCRATCH sgb_residue *image = NULL;
    SGB_TRY(SGB_NEW(generator->context, &w, f->outputs));
    SGB_TRY(SGB_NEW(generator->context, &image, f->inputs));
    while (image[0] == 0) {
        for (size_t j = 0; j < f->outputs; j++) {
            w[j] = sgb_draw(generator);
        }
        for (size_t i = 0; i < f->inputs; i++) {
            image[i] = dot(generator->planted + i * f->outputs, w, f->outputs, field);
        }
    }
    const sgb_residue scale = sgb_field_negate(field, sgb_field_invert(field, image[0]));
    for (size_t j = 0; j < f->outputs; j++) {
        sgb_residue *row = f->transfer + j * f->inputs;
        for (size_t i = 1; i < f->inputs; i++) {
            row[i] = sgb_draw(generator);
        }
        const sgb_residue rest = dot(row + 1, image + 1, f->inputs - 1, field);
        row[0] = sgb_field_multiply(field, scale, sgb_field_add(field, w[j], rest));
    }
    return SGB_OK;
}

/* By the Cauchy-Binet formula, the coefficient of the product of the X[r_a, c_a] is the
 * determinant of the G[c_a, r_b]. */
static sgb_residue coefficient(const equation *f, uint32_t size)
{
    nmod_mat_t minor;
    nmod_mat_init(minor, size, size, f->generator->field->prime);
    for (uint32_t a = 0; a < size; a++) {
        const size_t column = f->chosen[a].variable % f->outputs;
        for (uint32_t b = 0; b < size; b++) {
            nmod_mat_entry(minor, a, b) =
                f->transfer[column * f->inputs + f->chosen[b].variable / f->outputs];
        }
    }
    const sgb_residue determinant = (sgb_residue)nmod_mat_det(minor);
    nmod_mat_clear(minor);
    return determinant;
}

/* Adds the terms that extend the first `size` chosen entries by some from `first_row` on. */
static sgb_status add_terms(equation *f, uint32_t size, uint32_t first_row)
{
    for (uint32_t entry = first_row * f->outputs; entry < f->inputs * f->outputs; entry++) {
        bool taken = false;
        for (uint32_t a = 0; a < size; a++) {
            taken = taken || (entry - f->chosen[a].variable) % f->outputs == 0;
        }
        if (!taken) {
            f->chosen[size] = (sgb_factor){entry, 1};
            const bool full = size + 1 == f->outputs;
            if (!full) {
                SGB_TRY(add_terms(f, size + 1, entry / f->outputs + 1));
            }
            SGB_TRY(sgb_planted_term(f->generator, (sgb_monomial){f->chosen, size + 1},
                                     coefficient(f, size + 1)));
        }
    }
    return SGB_OK;
}

sgb_status sgb_generate_pole(sgb_generator *generator)
{
    equation f = {generator, .inputs = generator->parameters[0],
                  .outputs = generator->parameters[1]};
    double monomials = 1;
    double of_degree = 1;
    for (uint32_t k = 0; k < SGB_MIN(f.inputs, f.outputs); k++) {
        of_degree = of_degree * (f.inputs - k) * (f.outputs - k) / (k + 1);
        monomials += of_degree;
        SGB_TRY(sgb_require_support(generator->context, monomials));
    }
    const uint64_t variables = (uint64_t)f.inputs * f.outputs;
    SGB_TRY(sgb_generator_start(generator, &variables, 1, monomials * (double)variables));
    SGB_TRY(sgb_plant_in_torus(generator));
    SGB_SCRATCH sgb_residue *transfer = NULL;
    SGB_TRY(SGB_NEW(generator->context, &transfer, variables));
    f.transfer = transfer;
    for (uint64_t i = 0; i < variables; i++) {
        SGB_TRY(draw_transfer(&f));
        SGB_TRY(add_terms(&f, 0, 0));
        SGB_TRY(sgb_planted_end(generator));
    }
    return SGB_OK;
}
