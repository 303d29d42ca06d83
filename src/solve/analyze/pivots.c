/* How the known pivots will partition each Macaulay matrix, if the coefficients are generic. */
#include <math.h>

#include "base/memory.h"
#include "groebner/matrix_f5/ordering.h"
#include "semigroup/layers.h"
#include "solve/analyze/analysis.h"

enum {
    MAX_PRODUCTS = 1 << 21 /* a few tenths of a second, and 100 MB */
};

/* The share of dense columns where not even degree 2 can be listed. On the paper's systems it is
 * about a half. */
static const double usual_dense_share = 0.5;

/* Matrix-F5 echelonises the polynomials of each degree, so those lead with the largest of the
 * monomials that they hold, and have all the others as their tails. */
typedef struct leaders {
    uint32_t *monomials; /* by their numbers in the system */
    uint32_t *degrees;
    size_t count;
    double tail; /* the mean length */
} leaders;

static void leaders_clear(leaders *self)
{
    sgb_free(self->monomials);
    sgb_free(self->degrees);
}

static sgb_status add_leaders(sgb_context *context, leaders *self, const sgb_analysis *analysis,
                              const sgb_order *order, uint32_t degree)
{
    const sgb_system *system = analysis->embedding.system;
    SGB_SCRATCH uint32_t *held = NULL;
    SGB_SCRATCH bool *is_held = NULL;
    SGB_TRY(SGB_NEW(context, &held, system->monomials.count));
    SGB_TRY(SGB_NEW(context, &is_held, system->monomials.count));
    size_t width = 0;
    size_t count = 0;
    for (size_t i = 0; i < system->count; i++) {
        const sgb_polynomial f = sgb_system_at(system, i);
        count += analysis->degrees[i] == degree;
        for (size_t j = 0; analysis->degrees[i] == degree && j < f.count; j++) {
            if (!is_held[f.terms[j].monomial]) {
                is_held[f.terms[j].monomial] = true;
                held[width++] = f.terms[j].monomial;
            }
        }
    }
    SGB_TRY(sgb_order_sort(context, order, &system->monomials, held, width));
    count = SGB_MIN(count, width);
    for (size_t i = 0; i < count; i++) {
        self->monomials[self->count] = held[i];
        self->degrees[self->count++] = degree;
        self->tail += ((double)(width - count) - self->tail) / (double)self->count;
    }
    return SGB_OK;
}

static sgb_status find_leaders(sgb_context *context, leaders *self, const sgb_analysis *analysis)
{
    const sgb_embedding *embedding = &analysis->embedding;
    SGB_SCOPED(sgb_order) order = {0};
    if (analysis->last_degree >= 2 && !sgb_analysis_takes_shortcut(analysis)) {
        SGB_TRY(sgb_choose_ordering(context, &order, embedding));
    }
    SGB_TRY(SGB_NEW(context, &self->monomials, embedding->system->count));
    SGB_TRY(SGB_NEW(context, &self->degrees, embedding->system->count));
    for (uint32_t degree = 1; degree <= analysis->last_degree; degree++) {
        SGB_TRY(add_leaders(context, self, analysis,
                            order.form_count > 0 ? &order : &embedding->order, degree));
    }
    return SGB_OK;
}

static double coefficient(const fmpz_poly_t series, uint32_t degree)
{
    return degree < (size_t)series->length ? fmpz_get_d(series->coeffs + degree) : 0;
}

/* Adds the multiples of the leaders that are new in this degree. The layers are one degree lower.
 */
static sgb_status add_multiples(sgb_context *context, sgb_monomials *pivots, const leaders *self,
                                const sgb_analysis *analysis, const sgb_layers *layers)
{
    const sgb_system *system = analysis->embedding.system;
    const uint32_t degree = layers->degree + 1;
    for (size_t i = 0; i < self->count && self->degrees[i] <= degree; i++) {
        const sgb_monomial leader = sgb_monomials_at(&system->monomials, self->monomials[i]);
        const uint32_t rest = degree - self->degrees[i];
        const uint32_t first = rest > 0 ? (uint32_t)coefficient(&analysis->columns, rest - 1) : 0;
        for (uint32_t t = first, number; t < (uint32_t)coefficient(&analysis->columns, rest); t++) {
            SGB_TRY(sgb_monomials_insert_product(
                context, pivots, leader, sgb_monomials_at(&layers->monomials, t), 1, &number));
        }
        SGB_TRY(sgb_poll(context));
    }
    return SGB_OK;
}

/* A degree that is too large to list is taken to have the same share of dense columns as the last
 * that was listed. */
sgb_status sgb_analyze_pivots(sgb_context *context, sgb_analysis *analysis)
{
    SGB_SCOPED(leaders) generic = {0};
    SGB_SCOPED(sgb_layers) layers = {0};
    SGB_SCOPED(sgb_monomials) pivots = {0};
    SGB_TRY(SGB_NEW(context, &analysis->shapes, analysis->last_degree + 1));
    SGB_TRY(find_leaders(context, &generic, analysis));
    SGB_TRY(sgb_layers_init(context, &layers, &analysis->embedding.support));
    double share = usual_dense_share;
    double products = 0;
    for (uint32_t degree = 1; degree <= analysis->last_degree; degree++) {
        const double columns = coefficient(&analysis->columns, degree);
        const double corank = coefficient(&analysis->coranks, degree);
        const double rows = coefficient(&analysis->rows, degree);
        products += rows + (degree > 1 ? sgb_layers_next_cost(&layers) : 0);
        if (products <= MAX_PRODUCTS) {
            sgb_status status = degree > 1 ? sgb_layers_advance(context, &layers) : SGB_OK;
            if (status == SGB_OK) {
                status = add_multiples(context, &pivots, &generic, analysis, &layers);
            }
            if (status != SGB_LIMIT) {
                SGB_TRY(status);
            }
            products = status == SGB_LIMIT ? INFINITY : products; /* an exponent has overflowed */
        }
        if (products <= MAX_PRODUCTS) {
            share = 1 - pivots.count / columns;
        } else if (degree <= 2) {
            share = usual_dense_share;
        }
        analysis->shapes[degree] = (sgb_macaulay_shape){
            rows,   columns,      fmax(round(share * columns), corank),
            corank, generic.tail, (double)analysis->embedding.system->term_count};
    }
    return SGB_OK;
}
