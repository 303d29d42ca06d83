#include "groebner/walk/sparse_walk.h"

#include <inttypes.h>
#include <math.h>

#include "base/memory.h"
#include "base/random.h"
#include "groebner/walk/module/step.h"
#include "groebner/walk/offer.h"
#include "groebner/walk/toric.h"

/* Where a dimension is higher than expected, the search for the relations of that degree may cost a
 * share of its cube. If the support holds the variables, a relation that is not found shows as a
 * degree fall a step or two later. Otherwise it may never show, so the whole walk has a reserve
 * besides: ten milliseconds, and a multiple of its predicted cost. */
static const double search_share = 0.25;
static const double least_search = 1e7;
static const double least_reserve = 3e8;
static const double reserve_factor = 8;

/* A few relations that come late, or a few points at infinity, do not make the walk slow. */
static const double tolerance = 0.03;

/* Past the predicted end, a dimension this many times the last one predicted is not coming back. */
static const double hopeless_growth = 8;

/* Steps that may pass without the relations of their degree, where no fall need show them. */
enum {
    GRACE_STEPS = 2
};

typedef struct walker {
    sgb_runtime *runtime;
    const sgb_embedding *embedding;
    const sgb_semigroup *semigroup;
    const sgb_sparse_grading *grading;
    sgb_sparse_grading independent; /* takes its place if the equations turn out to be dependent */
    sgb_guide guide;
    sgb_module module;
    sgb_words words;
    double reserve;    /* left for listing them */
    uint32_t refusals; /* steps in which that cost too much */

    /* In the z_i and h. */
    sgb_matrix forms;           /* of the support */
    sgb_matrix generator_forms; /* of 1 and each generator of the semigroup */
    sgb_residue *cheap_form;    /* z_k in the generators, if it is a linear form in them */

    sgb_semigroup ring; /* of the z_i */
    uint32_t *identity;
    sgb_offer offer;
    sgb_quotient relaxation; /* in `ring`, while it is on offer */
    sgb_matrix coordinates;  /* which that refers to */
    bool is_offered;         /* the top stage has been */
} walker;

static void withdraw_offer(walker *walk)
{
    sgb_quotient_clear(&walk->relaxation);
    sgb_offer_clear(&walk->offer);
    sgb_matrix_clear(&walk->coordinates);
}

static void release(void *state)
{
    walker *walk = state;
    withdraw_offer(walk);
    sgb_sparse_grading_clear(&walk->independent);
    sgb_module_clear(&walk->module);
    sgb_words_clear(&walk->words);
    sgb_matrix_clear(&walk->forms);
    sgb_matrix_clear(&walk->generator_forms);
    sgb_free(walk->cheap_form);
    sgb_semigroup_clear(&walk->ring);
    sgb_free(walk->identity);
    sgb_free(walk);
}

/* In random coordinates the last few variables already generate the module, so few maps are made
 * and few rows reduce to zero. The change is triangular, and so invertible over any field. */
static sgb_status choose_coordinates(walker *walk, sgb_matrix forms)
{
    sgb_runtime *runtime = walk->runtime;
    const size_t count = forms.columns;
    SGB_SCOPED(sgb_matrix) change = {0};
    SGB_TRY(sgb_matrix_init(runtime, &change, count, count));
    sgb_random random = {count};
    for (size_t i = 0; i < count; i++) {
        for (size_t j = 0; j < i && i + 1 < count; j++) {
            sgb_matrix_set(&change, i, j, sgb_field_random(&runtime->field, &random));
        }
        sgb_matrix_set(&change, i, i, 1);
    }
    SGB_TRY(sgb_matrix_init(runtime, &walk->forms, forms.rows, count));
    return sgb_product(runtime, walk->forms, SGB_SET, forms, change);
}

/* Subtracts a multiple of z_k's coefficient from that of h. */
static void shift_last_variable(sgb_matrix forms, sgb_residue constant)
{
    const sgb_field *field = forms.field;
    const size_t h = forms.columns - 1;
    for (size_t i = 0; i < forms.rows; i++) {
        const sgb_residue part =
            sgb_field_multiply(field, sgb_matrix_get(&forms, i, h - 1), constant);
        sgb_matrix_set(&forms, i, h, sgb_field_add(field, sgb_matrix_get(&forms, i, h), part));
    }
}

/* The map of z_k has the most unit rows, so it is the best for the certificate, which needs a
 * linear form in the generators. If z_k is one up to a constant, z_k is moved by that constant. */
static sgb_status find_cheap_form(walker *walk)
{
    const size_t count = walk->forms.columns;
    SGB_SCOPED(sgb_matrix) last = {0};
    SGB_SCOPED(sgb_matrix) form = {0};
    bool exists = false;
    SGB_TRY(sgb_matrix_init(walk->runtime, &last, 1, count));
    sgb_matrix_set(&last, 0, count - 2, 1);
    SGB_TRY(sgb_solve_left(walk->runtime, &form, &exists, walk->generator_forms, last));
    if (exists) {
        shift_last_variable(walk->forms, sgb_matrix_get(&form, 0, 0));
        shift_last_variable(walk->generator_forms, sgb_matrix_get(&form, 0, 0));
        SGB_TRY(SGB_NEW(walk->runtime->context, &walk->cheap_form, form.columns));
        sgb_row_store(form.field, walk->cheap_form, sgb_matrix_at(&form, 0, 1), form.columns - 1);
    }
    return SGB_OK;
}

/* Degrees 0 and 1, which have no relations. */
static sgb_status walker_init(walker *walk, sgb_matrix forms)
{
    sgb_runtime *runtime = walk->runtime;
    const sgb_monomials *generators = &walk->semigroup->generators;
    const uint32_t count = (uint32_t)forms.columns;
    if (!walk->semigroup->is_polynomial_ring) {
        walk->reserve = least_reserve +
                        (isfinite(walk->grading->cost) ? reserve_factor * walk->grading->cost : 0);
    }
    SGB_TRY(choose_coordinates(walk, forms));
    SGB_SCRATCH uint32_t *rows = NULL;
    SGB_TRY(SGB_NEW(runtime->context, &rows, (size_t)generators->count + 1));
    for (uint32_t g = 0; g <= generators->count; g++) {
        rows[g] =
            sgb_monomials_find(walk->grading->support,
                               g > 0 ? sgb_monomials_at(generators, g - 1) : (sgb_monomial){0});
    }
    SGB_TRY(sgb_matrix_duplicate(runtime, &walk->generator_forms,
                                 sgb_matrix_select_rows(walk->forms, rows, generators->count + 1)));
    const bool has_many = count > 1 && walk->grading->dimensions[walk->grading->last] > 1;
    if (has_many) {
        SGB_TRY(find_cheap_form(walk));
    }

    SGB_TRY(sgb_semigroup_init_polynomial_ring(runtime->context, &walk->ring, count - 1));
    SGB_TRY(SGB_NEW(runtime->context, &walk->identity, count));
    for (uint32_t j = 0; j < count; j++) {
        walk->identity[j] = j;
    }
    SGB_TRY(sgb_module_init(runtime->context, &walk->module, count, NULL));
    walk->module.is_generic = true;
    SGB_TRY(sgb_module_extend(runtime, &walk->module, 1));
    return sgb_module_extend(runtime, &walk->module, 0);
}

static sgb_status translate_map(const sgb_quotient *quotient, sgb_runtime *runtime,
                                const sgb_residue *form, sgb_multiplication *map)
{
    const walker *walk = quotient->state;
    const sgb_field *field = &runtime->field;
    const size_t count = walk->generator_forms.columns;
    SGB_SCOPED(sgb_matrix) sum = {0};
    SGB_SCRATCH sgb_residue *weights = NULL;
    SGB_TRY(sgb_matrix_init(runtime, &sum, 1, count));
    SGB_TRY(SGB_NEW(runtime->context, &weights, count));
    for (size_t g = 1; g < walk->generator_forms.rows; g++) {
        sgb_row_add_multiple(field, sum.data, sgb_matrix_at(&walk->generator_forms, g, 0),
                             form[g - 1], count);
    }
    sgb_row_store(field, weights, sum.data, count);
    SGB_TRY(walk->relaxation.map(&walk->relaxation, runtime, weights, map));
    return sgb_multiplication_add_constant(runtime->context, map, weights[count - 1]);
}

/* Initialises the relaxation in the semigroup that the module's, in the z_i, stands for. */
static sgb_status translate(walker *walk, sgb_quotient *quotient)
{
    sgb_runtime *runtime = walk->runtime;
    const sgb_quotient *relaxation = &walk->relaxation;
    const sgb_matrix forms = walk->generator_forms;
    const size_t h = forms.columns - 1;
    *quotient = (sgb_quotient){
        .semigroup = walk->semigroup,
        .dimension = relaxation->dimension,
        .cheap_form = walk->cheap_form,
        .map = relaxation->map != NULL ? translate_map : NULL,
        .state = walk,
    };
    SGB_TRY(sgb_matrix_init(runtime, &quotient->coordinates, forms.rows, relaxation->dimension));
    SGB_TRY(sgb_product(runtime, quotient->coordinates, SGB_SET,
                        sgb_matrix_column_range(forms, 0, h),
                        sgb_matrix_row_range(relaxation->coordinates, 1, h)));
    return sgb_product(runtime, quotient->coordinates, SGB_ADD,
                       sgb_matrix_column_range(forms, h, 1),
                       sgb_matrix_row_range(relaxation->coordinates, 0, 1));
}

/* Lists the relations of the top degree, unless that costs too much. Most supports have none past
 * degree 2, and then the target has been met before this is called. */
static sgb_status find_binomials(walker *walk, size_t *count)
{
    sgb_context *context = walk->runtime->context;
    const uint32_t degree = sgb_module_degree(&walk->module);
    const double budget =
        least_search + search_share * pow((double)sgb_module_top(&walk->module)->dimension, 3);
    sgb_words *words = &walk->words;
    if (words->degree > degree) {
        sgb_words_clear(words);
    }
    sgb_enter_phase(context, SGB_PHASE_BUILD);
    if (words->support == NULL) {
        SGB_TRY(sgb_words_init(context, words, walk->grading->support));
    }
    while (words->degree < degree) {
        const double cost = sgb_words_next_cost(words);
        if (cost * pow(2, degree - words->degree - 1) > budget + walk->reserve) {
            walk->refusals++;
            break;
        }
        walk->reserve = fmax(walk->reserve - cost, 0);
        sgb_count_work(walk->runtime, (uint64_t)cost);
        SGB_TRY(sgb_words_advance(context, words, words->degree + 1 == degree));
    }
    *count = words->degree == degree ? words->relation_count : 0;
    return SGB_OK;
}

static sgb_status impose_semigroup(walker *walk)
{
    sgb_runtime *runtime = walk->runtime;
    sgb_module *module = &walk->module;
    const size_t degree = sgb_module_degree(module);
    const sgb_stage *top = sgb_module_top(module);
    if (degree == 2 && sgb_prefers_macaulay(walk->grading)) {
        return sgb_impose_macaulay(runtime, module, walk->forms, walk->grading->support,
                                   &walk->guide.record);
    }
    size_t total = degree == 2 ? walk->grading->quadric_count : 0;
    if (degree > 2 && top->dimension != walk->guide.target && top->dimension > 1) {
        SGB_TRY(find_binomials(walk, &total));
    }
    for (size_t written = 0, count = 1; count > 0; written += count) {
        SGB_TRY(sgb_guide_batch(runtime, &walk->guide, top->dimension, written, total - written,
                                &count));
        if (count == 0) {
            break;
        }
        SGB_SCOPED(sgb_matrix) rows = {0};
        SGB_TRY(sgb_matrix_init(runtime, &rows, count, top->dimension));
        if (degree == 2) {
            SGB_TRY(sgb_write_quadrics(runtime, rows, module, walk->forms,
                                       walk->grading->quadrics + written));
        } else {
            SGB_TRY(sgb_write_binomials(runtime, rows, module, walk->forms,
                                        walk->words.relations + 2 * degree * written));
        }
        SGB_TRY(sgb_impose_inputs(runtime, module, &walk->guide, rows, NULL));
    }
    return SGB_OK;
}

static sgb_status begin_step(walker *walk)
{
    const sgb_sparse_grading *grading = walk->grading;
    sgb_module *module = &walk->module;
    const uint32_t degree = sgb_module_degree(module) + 1;
    sgb_expectation expected = {degree, .dimension = NAN, .may_end = true};
    if (degree <= grading->trusted) {
        expected.dimension = grading->dimensions[degree];
    }
    if (degree == 2) {
        expected.cost = sgb_second_degree_cost(grading);
    } else {
        const sgb_stage *top = sgb_module_top(module);
        const double now = (double)top->dimension;
        expected.cost = sgb_sparse_step_cost((const double[]){(double)top[-2].dimension,
                                                              (double)top[-1].dimension, now,
                                                              fmin(expected.dimension, 2 * now)});
    }
    walk->guide.missed |= degree > grading->last + 1;
    walk->is_offered = false;
    return sgb_guide_begin(walk->runtime, &walk->guide, expected);
}

static sgb_status take_step(walker *walk)
{
    const sgb_sparse_grading *grading = walk->grading;
    sgb_module *module = &walk->module;
    SGB_TRY(sgb_staircase_step(walk->runtime, module, 0, &walk->guide));
    if (walk->guide.wanted > 0) {
        return SGB_OK;
    }
    SGB_TRY(impose_semigroup(walk));
    SGB_TRY(sgb_guide_end(walk->runtime, &walk->guide, sgb_module_top(module)->dimension));

    /* Degree falls that the series did not foresee are taken where they belong. */
    while (!walk->guide.is_trusted && sgb_module_degree(module) > 2 &&
           sgb_module_top(module)->dimension > 1 && sgb_module_has_fall(module)) {
        SGB_TRY(sgb_descend(walk->runtime, module));
        const uint32_t lower = sgb_module_degree(module);
        walk->guide.is_trusted =
            lower <= grading->trusted && !sgb_module_has_fall(module) &&
            fabs((double)sgb_module_top(module)->dimension - grading->dimensions[lower]) < 0.5;
    }
    return SGB_OK;
}

/* Initialises the relaxation that the top stage gives, if any. */
static sgb_status offer(walker *walk, sgb_quotient *quotient)
{
    const size_t count = walk->module.variables;
    SGB_TRY(sgb_matrix_init(walk->runtime, &walk->coordinates, count, count));
    for (size_t j = 0; j < count; j++) {
        sgb_matrix_set(&walk->coordinates, (j + 1) % count, j, 1);
    }
    SGB_TRY(sgb_module_raise(walk->runtime, &walk->module, &walk->coordinates, 1));
    walk->offer = (sgb_offer){&walk->module, walk->identity,
                              .relaxation = {&walk->ring, walk->coordinates, NULL, 0}};
    walk->is_offered = true;
    SGB_TRY(sgb_offer_stage(walk->runtime, &walk->relaxation, &walk->offer));
    return walk->relaxation.semigroup != NULL ? translate(walk, quotient) : SGB_OK;
}

/* A regular sequence ends by the polytope's dimension plus 1 (Lemma 5.2). A semigroup that is not
 * normal may need a few times the length of its monomials more. */
static bool is_hopeless(const walker *walk)
{
    const sgb_sparse_grading *grading = walk->grading;
    const sgb_monomials *support = grading->support;
    const uint32_t degree = sgb_module_degree(&walk->module);
    uint64_t span = 0;
    for (uint32_t i = 0; i < support->count; i++) {
        const sgb_monomial monomial = sgb_monomials_at(support, i);
        uint64_t length = 0;
        for (size_t j = 0; j < monomial.count; j++) {
            length += (uint64_t)imaxabs(monomial.factors[j].exponent);
        }
        span = SGB_MAX(span, length);
    }
    double largest = 0;
    for (uint32_t d = 0; d <= grading->last; d++) {
        largest = fmax(largest, grading->dimensions[d]);
    }
    /* With too few equations only an obvious contradiction can end the walk. */
    const uint64_t ceiling =
        grading->is_underdetermined
            ? 2
            : SGB_MIN(walk->semigroup->variables, grading->equations) + 1 + 4 * span;
    const bool lacks_relations = !walk->semigroup->is_polynomial_ring &&
                                 walk->refusals > GRACE_STEPS &&
                                 degree > grading->last + GRACE_STEPS;
    return lacks_relations || degree >= SGB_MIN(ceiling, SGB_MAX_SPARSE_DEGREE) ||
           (isfinite(grading->cost) && degree > grading->last &&
            (double)sgb_module_top(&walk->module)->dimension > hopeless_growth * largest);
}

/* Degree 1: initialises `forms` to the normal forms of the support. If 1 is in the ideal they are
 * all zero, in one column. */
static sgb_status solve_linearly(walker *walk, sgb_matrix *forms)
{
    sgb_runtime *runtime = walk->runtime;
    const sgb_embedding *embedding = walk->embedding;
    const sgb_system *system = embedding->system;
    const size_t size = embedding->support.count;

    /* The support starts with 1, which must be the last column. */
    sgb_enter_phase(runtime->context, SGB_PHASE_BUILD);
    SGB_SCRATCH uint32_t *columns = NULL;
    SGB_TRY(SGB_NEW(runtime->context, &columns, SGB_MAX(size, system->monomials.count)));
    for (uint32_t i = 0; i < system->monomials.count; i++) {
        columns[i] =
            (uint32_t)size - 1 -
            sgb_monomials_find(&embedding->support, sgb_monomials_at(&system->monomials, i));
    }
    SGB_SCOPED(sgb_matrix) rows = {0};
    SGB_TRY(sgb_matrix_init(runtime, &rows, system->count, size));
    for (size_t i = 0; i < system->count; i++) {
        const sgb_polynomial f = sgb_system_at(system, i);
        void *row = sgb_matrix_at(&rows, i, 0);
        for (size_t j = 0; j < f.count; j++) {
            sgb_row_set(rows.field, row, columns[f.terms[j].monomial], f.terms[j].coefficient);
        }
    }
    sgb_enter_phase(runtime->context, SGB_PHASE_ECHELON);
    SGB_SCOPED(sgb_echelon) echelon = {0};
    SGB_SCOPED(sgb_map) projection = {0};
    SGB_TRY(sgb_echelonize(runtime, &echelon, rows, SGB_ECHELON_IMAGE));
    walk->guide.record =
        (sgb_step){"walk", 1, rows.rows, size, echelon.rank, rows.rows - echelon.rank, 0};
    SGB_TRY(sgb_guide_end(runtime, &walk->guide, echelon.nullity));
    if (echelon.rank > 0 && echelon.pivot_columns[echelon.rank - 1] == size - 1) {
        return sgb_matrix_init(runtime, forms, size, 1);
    }
    for (uint32_t i = 0; i < size; i++) {
        columns[i] = (uint32_t)size - 1 - i;
    }
    SGB_TRY(sgb_map_init_projection(runtime, &projection, &echelon));
    SGB_TRY(sgb_matrix_init(runtime, forms, size, echelon.nullity));
    return sgb_composite_write(runtime, *forms,
                               &(sgb_composite){&projection, columns, 0, size, NULL});
}

static sgb_status take_first_step(walker *walk)
{
    sgb_context *context = walk->runtime->context;
    SGB_SCOPED(sgb_matrix) forms = {0};
    SGB_TRY(solve_linearly(walk, &forms));
    const size_t rank = forms.rows - forms.columns;
    if (rank < walk->grading->equations && forms.columns > 1) {
        sgb_note(context, "only %zu equations are independent: planned again", rank);
        SGB_TRY(sgb_sparse_grading_init(context, &walk->independent, walk->grading->support,
                                        walk->semigroup->variables, rank, least_reserve, INFINITY));
        walk->grading = &walk->independent;
    }
    walk->guide.is_trusted = true;
    return walker_init(walk, forms);
}

/* Takes the open step, and then offers a relaxation or opens the next. */
static sgb_status advance(void *state, double work, sgb_yield *yield)
{
    walker *walk = state;
    const sgb_module *module = &walk->module;
    if (walk->guide.is_open) {
        sgb_guide_resume(&walk->guide, work);
        if (module->stage_count == 0) {
            SGB_TRY(take_first_step(walk));
        } else {
            SGB_TRY(take_step(walk));
        }
    }
    if (walk->guide.is_open) {
        return SGB_OK;
    }
    const bool may_have_ended = sgb_module_degree(module) >= walk->grading->last ||
                                sgb_module_top(module)->dimension <= 1 ||
                                sgb_steps_at_rest(module) > 0;
    if (may_have_ended && !walk->is_offered) {
        return offer(walk, &yield->relaxation);
    }
    withdraw_offer(walk);
    if (is_hopeless(walk)) {
        return sgb_fail(walk->runtime->context, SGB_LIMIT,
                        "the walk has not settled: there may be infinitely many solutions, "
                        "counting those at infinity");
    }
    return begin_step(walk);
}

static sgb_forecast forecast(const void *state)
{
    const walker *walk = state;
    return sgb_guide_forecast(&walk->guide);
}

static sgb_status make_run(sgb_runtime *runtime, sgb_runner *run, const sgb_embedding *embedding,
                           const sgb_sparse_grading *grading, sgb_guide guide)
{
    walker *walk = NULL;
    SGB_TRY(SGB_NEW(runtime->context, &walk, 1));
    guide.tolerance = tolerance;
    *walk = (walker){runtime, embedding, &embedding->semigroup, grading, .guide = guide};
    *run = (sgb_runner){advance, forecast, release, walk};
    return SGB_OK;
}

sgb_status sgb_sparse_walk_start(sgb_runtime *runtime, sgb_runner *run,
                                 const sgb_embedding *embedding, const sgb_sparse_grading *grading,
                                 uint32_t max_degree)
{
    const double equations = (double)embedding->system->count;
    const sgb_expectation first = {1, equations * equations * embedding->support.count / 2,
                                   .dimension = NAN};
    sgb_guide guide = {"walk", .max_degree = max_degree};
    SGB_TRY(sgb_guide_begin(runtime, &guide, first));
    return make_run(runtime, run, embedding, grading, guide);
}

sgb_status sgb_sparse_walk_take_over(sgb_runtime *runtime, sgb_runner *run,
                                     const sgb_embedding *embedding,
                                     const sgb_sparse_grading *grading, uint32_t max_degree,
                                     sgb_matrix forms)
{
    SGB_TRY(make_run(runtime, run, embedding, grading,
                     (sgb_guide){"staircase", max_degree, .is_trusted = true}));
    return walker_init(run->state, forms);
}
