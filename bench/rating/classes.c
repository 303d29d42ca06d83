#include "bench/rating/classes.h"

#include <strings.h>

enum {
    /* Algorithm 1 leaves about half of N columns dense, and eliminating them with a sixteenth more
     * rows than columns takes 0.046 N^3 multiply-adds. The known pivots add a little. */
    CUBES_PER_OPERATION = 20,
};

/* Each has about twice the columns of the last, and so eight times the work. */
static const sgb_rating_class classes[] = {
    {"A", 9, 5, 7250},    {"B", 11, 5, 14300},   {"C", 10, 9, 27700},   {"D", 14, 7, 56700},
    {"E", 16, 8, 113000}, {"F", 16, 12, 232000}, {"G", 18, 14, 467000}, {"H", 22, 14, 963000},
};

const sgb_rating_class *sgb_class_at(size_t index)
{
    return index < SGB_COUNT_OF(classes) ? &classes[index] : NULL;
}

const sgb_rating_class *sgb_find_class(sgb_context *context, const char *name)
{
    for (size_t i = 0; i < SGB_COUNT_OF(classes); i++) {
        if (strcasecmp(classes[i].name, name) == 0) {
            return &classes[i];
        }
    }
    sgb_set_message(context, "--class: expected a letter from %s to %s, not '%.80s'",
                    classes[0].name, classes[SGB_COUNT_OF(classes) - 1].name, name);
    return NULL;
}

/* The monomials of at most this degree in so many variables. */
static uint64_t simplex(uint32_t variables, uint32_t degree)
{
    uint64_t count = 1;
    for (uint32_t d = 1; d <= degree; d++) {
        count = count * (variables + d) / d;
    }
    return count;
}

static uint64_t monomials(const sgb_rating_class *size, uint32_t degree)
{
    return simplex(size->x, 2 * degree) * simplex(size->y, degree);
}

/* The F5 criterion removes one row for each pair of polynomials. */
static uint64_t rows_of(const sgb_rating_class *size, uint64_t equations)
{
    return equations * monomials(size, 1) - equations * (equations - 1) / 2;
}

uint64_t sgb_class_columns(const sgb_rating_class *size)
{
    return monomials(size, SGB_RATING_DEGREE);
}

uint32_t sgb_class_equations(const sgb_rating_class *size)
{
    uint32_t equations = 1;
    while (rows_of(size, equations) < sgb_class_columns(size)) {
        equations++;
    }
    return equations;
}

uint64_t sgb_class_operations(const sgb_rating_class *size)
{
    const uint64_t columns = sgb_class_columns(size);
    return columns * columns * columns / CUBES_PER_OPERATION;
}

sgb_demand sgb_class_demand(const sgb_rating_class *size, const sgb_platform *platform)
{
    const uint32_t equations = sgb_class_equations(size);
    const double support = (double)monomials(size, 1);
    const sgb_macaulay_shape shape = {.rows = equations * support,
                                      .columns = (double)sgb_class_columns(size),
                                      .dense = size->dense,
                                      .corank = 1,
                                      .tail = support - equations,
                                      .terms = equations * support};
    return sgb_macaulay_demand(&shape, platform);
}
