/* The answer to a system over Q. */
#ifndef SGB_RATIONAL_ANSWER_H
#define SGB_RATIONAL_ANSWER_H

#include <flint/fmpq.h>
#include <flint/fmpq_poly.h>
#include <flint/fmpz_poly.h>

#include "rational/boxes.h"
#include "solve/answer.h"
#include "system/conditions.h"
#include "system/rational.h"

/* The distinct solutions over C are x_i = numerators_i(T) / Q'(T) at the roots T of Q, and at each
 * T = sum form_i x_i. The form is the last variable if that separates the solutions. */
typedef struct sgb_rational_parametrization {
    size_t degree; /* of Q; 0 if there is no parametrisation */
    uint32_t variables;
    int64_t *form;                /* one weight per variable */
    fmpz_poly_struct eliminant;   /* Q: square-free, primitive, and with a positive lead */
    fmpq_poly_struct *numerators; /* one per variable, of lower degree than Q */
    sgb_digits digits;
} sgb_rational_parametrization;

void sgb_rational_parametrization_clear(sgb_rational_parametrization *parametrization);

/* The roots of Q by the multiplicity of their solutions. All zeros is none. */
typedef struct sgb_root_layers {
    struct sgb_root_layer {
        fmpz_poly_struct divisor; /* of Q */
        size_t multiplicity;
    } * at;
    size_t count, capacity;
} sgb_root_layers;

/* Adds roots that no layer has yet. */
sgb_status sgb_root_layers_add(sgb_context *context, sgb_root_layers *layers,
                               const fmpz_poly_struct *divisor, size_t multiplicity);

/* What is asked beyond the options. All zeros is nothing. */
typedef struct sgb_question {
    const sgb_conditions *conditions; /* may be NULL */
    bool complex_points;
    bool multiplicities;
    const struct sgb_method *method; /* learnt from a system with the same terms; may be NULL */
} sgb_question;

typedef struct sgb_rational_answer {
    /* It is over C, but for its count of real points, and it lists none. Its algorithm is the one
     * that solved the first image. */
    sgb_answer summary;

    /* These are filled only if the verdict is SGB_FINITELY_MANY, and as far as they were asked for.
     */
    sgb_rational_parametrization parametrization;
    sgb_root_layers layers;
    sgb_boxes real; /* the points that meet every condition, sorted by their midpoints */
    sgb_boxes complex_points;
    size_t all_real; /* how many of those are real, whatever their signs */
} sgb_rational_answer;

void sgb_rational_answer_clear(sgb_rational_answer *answer);

#endif
