/* Smaller systems out of a given one: some of its polynomials, under a substitution of variables,
 * and the independent parts that it falls into. */
#ifndef SGB_SOLVE_SIMPLIFY_REWRITE_H
#define SGB_SOLVE_SIMPLIFY_REWRITE_H

#include "system/system.h"

/* A polynomial in which like terms are added up. Coefficients may be zero. */
typedef struct sgb_residue_sum {
    sgb_monomials monomials;
    sgb_residue *coefficients;
    size_t capacity;
} sgb_residue_sum;

void sgb_residue_sum_clear(sgb_residue_sum *sum);

/* Terms may fall together and cancel, so they are summed before any enters a system. */
sgb_status sgb_sum_add_term(sgb_context *context, sgb_residue_sum *sum, sgb_monomial monomial,
                            sgb_residue coefficient, const sgb_field *field);
sgb_status sgb_append_sum(sgb_context *context, sgb_system *system, const sgb_residue_sum *sum);

/* What becomes of a variable x. The variables that stay keep their order. */
typedef struct sgb_variable_image {
    uint32_t variable; /* the new one that stands for x^power, or SGB_ABSENT if x is `value` */
    int32_t power;     /* divides every exponent of x */
    sgb_residue value;
} sgb_variable_image;

/* Allocates the images that change nothing. */
sgb_status sgb_images_init(sgb_context *context, sgb_variable_image **images, uint32_t variables);

/* Numbers the variables that stay, after some have been set to SGB_ABSENT, and counts them. */
uint32_t sgb_images_renumber(sgb_variable_image *images, uint32_t variables);

/* Sets a point from the images' values, and from a point in the variables that stay. */
void sgb_place_point(sgb_residue *point, const sgb_variable_image *images, uint32_t variables,
                     const sgb_residue *smaller);

/* Initialises `result`, in so many variables, to the images of the `count` polynomials that
 * `chosen` names, or of the first `count` if it is NULL. Those that become zero are dropped. */
sgb_status sgb_rewrite(sgb_context *context, sgb_system *result, uint32_t variables,
                       const sgb_variable_image *images, const sgb_system *system,
                       const uint32_t *chosen, size_t count);

/* Sets each image's power to the gcd of its variable's exponents, and says whether one is over 1.
 */
bool sgb_find_powers(sgb_variable_image *images, const sgb_system *system);

/* The finest split of the polynomials into sets that share no variable. A variable that does not
 * occur is a part by itself. */
typedef struct sgb_parts {
    uint32_t count;
    uint32_t *part_of;          /* per variable */
    sgb_variable_image *images; /* of each variable, in its own part */
    struct sgb_subsystem {
        uint32_t variables;
        size_t first, count; /* in `polynomials` */
        size_t terms;
    } * parts;
    uint32_t *polynomials;
    uint32_t *by_size; /* the parts, those with the fewest terms first */
} sgb_parts;

/* A constant goes with the first variable. */
sgb_status sgb_parts_init(sgb_context *context, sgb_parts *parts, const sgb_system *system);
void sgb_parts_clear(sgb_parts *parts);

/* Initialises `result` to one part, in its own variables. */
sgb_status sgb_parts_extract(sgb_context *context, sgb_system *result, const sgb_parts *parts,
                             uint32_t part, const sgb_system *system);

#endif
