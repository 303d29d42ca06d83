#include "groebner/classical/engine.h"

#include <inttypes.h>

#include "base/memory.h"
#include "groebner/classical/matrix/reduce.h"
#include "groebner/classical/pairs.h"
#include "groebner/classical/signed_matrix.h"

enum {
    /* The rows of a matrix without signatures. Measured from 512 to 4096 on the paper's systems:
     * fewer repeat the symbolic preprocessing, and more go on after the degree falls are in. */
    ROW_LIMIT = 2048,
    /* A guard against signed bases that outgrow the basis. Katsura and dense quadrics stay below.
     */
    SIGNED_RULES_PER_RULE = 4,
    /* Signatures turn some pivots into rows: almost none on Katsura and dense systems, but more in
     * each degree on cyclic 8, where past this share they cost more than they save. */
    ROWS_PER_PAIR = 2,
    FEW_ROWS = 16,
};

typedef sgb_engine engine;

void sgb_engine_clear(sgb_engine *state)
{
    sgb_pairs_clear(&state->pairs);
    sgb_signatures_clear(&state->signatures);
    sgb_rules_clear(&state->rules);
    sgb_system_clear(&state->ring);
}

/* One matrix, from its rows to its echelon form. */
typedef struct step {
    sgb_symbolic matrix;
    sgb_remainders remainders;
    sgb_echelon echelon;
    double start;
} step;

static void step_clear(step *current)
{
    sgb_symbolic_clear(&current->matrix);
    sgb_remainders_clear(&current->remainders);
    sgb_echelon_clear(&current->echelon);
}

static step begin_step(sgb_rules *rules)
{
    sgb_enter_phase(rules->context, SGB_PHASE_BUILD);
    return (step){.matrix.rules = rules, .start = sgb_clock()};
}

static sgb_status eliminate(step *current, sgb_echelon_output output)
{
    const sgb_rules *rules = current->matrix.rules;
    sgb_enter_phase(rules->context, SGB_PHASE_REDUCE);
    SGB_TRY(sgb_reduce(&current->remainders, &current->matrix));
    sgb_enter_phase(rules->context, SGB_PHASE_ECHELON);
    SGB_TRY(sgb_echelonize(rules->runtime, &current->echelon, current->remainders.matrix, output));
    sgb_matrix_clear(&current->remainders.matrix);
    return SGB_OK;
}

static sgb_status end_step(const step *current, int64_t degree)
{
    const sgb_symbolic *matrix = &current->matrix;
    const size_t rank = current->echelon.rank;
    const size_t pivots = matrix->columns.count - rank - current->echelon.nullity;
    size_t terms = 0;
    for (size_t i = 0; i < matrix->columns.count; i++) {
        terms += sgb_multiple_length(matrix, matrix->pivots[i]);
    }
    sgb_count_work(matrix->rules->runtime,
                   200 * terms + 20000 * (matrix->columns.count + matrix->row_count));
    return sgb_record_step(matrix->rules->context,
                           (sgb_step){.method = "classical-f5",
                                      .degree = (uint32_t)SGB_MIN(degree, UINT32_MAX),
                                      .rows = pivots + matrix->row_count,
                                      .columns = matrix->columns.count,
                                      .rank = pivots + rank,
                                      .zero_reductions = matrix->row_count - rank,
                                      .seconds = sgb_clock() - current->start});
}

/* Whether the step's smallest new lead is below this degree. */
static bool has_fallen(const step *current, int64_t degree)
{
    const sgb_echelon *echelon = &current->echelon;
    if (echelon->rank == 0) {
        return false;
    }
    const uint32_t column = current->remainders.columns[echelon->pivot_columns[echelon->rank - 1]];
    return sgb_rules_degree(current->matrix.rules,
                            sgb_monomials_at(&current->matrix.columns, column)) < degree;
}

/* Makes a rule of each row of a reduced echelon form whose lead is irreducible. */
static sgb_status add_new_leads(engine *state, const step *current, const sgb_echelon *reduced)
{
    sgb_rules *rules = &state->rules;
    const sgb_monomials *set = &current->matrix.columns;
    const uint32_t *columns = current->remainders.columns;
    SGB_SCOPED(sgb_numbers) rows = {0};
    SGB_SCOPED(sgb_numbers) leads = {0};
    SGB_SCRATCH uint32_t *free_columns = NULL;
    sgb_enter_phase(rules->context, SGB_PHASE_BUILD);
    for (uint32_t k = 0; k < reduced->rank; k++) {
        const uint32_t lead = columns[reduced->pivot_columns[k]];
        if (!sgb_divisors_any(&rules->divisors, sgb_monomials_at(set, lead))) {
            SGB_TRY(sgb_numbers_push(rules->context, &rows, k));
            SGB_TRY(sgb_numbers_push(rules->context, &leads, lead));
        }
    }
    SGB_TRY(SGB_NEW(rules->context, &free_columns, reduced->nullity));
    for (size_t j = 0; j < reduced->nullity; j++) {
        free_columns[j] = columns[reduced->free_columns[j]];
    }
    const uint32_t first = rules->count;
    SGB_TRY(sgb_rules_add(rules, set, leads.at, free_columns,
                          sgb_matrix_select_rows(reduced->image, rows.at, rows.count)));
    return sgb_pairs_update(&state->pairs, first);
}

static sgb_status start_signatures(engine *state, bool allow_zero_reductions)
{
    sgb_rules *rules = &state->rules;
    const bool may_be_regular = !allow_zero_reductions && rules->count <= rules->variables &&
                                sgb_rules_are_homogeneous(rules);
    /* A pair of binomials costs less to reduce than to test. */
    state->is_signed =
        may_be_regular || (sgb_rules_are_graded(rules) && !sgb_rules_are_binomials(rules));
    return sgb_signatures_init(&state->signatures, rules,
                               may_be_regular ? SGB_GENERATOR_FIRST : SGB_MONOMIAL_FIRST);
}

static void drop_signatures(engine *state, const char *reason)
{
    sgb_note(state->rules.context, "signatures end in degree %" PRId64 ": %s",
             state->signatures.degree, reason);
    sgb_signatures_clear(&state->signatures);
    state->is_signed = false;
}

/* Why the signatures cannot go past this step, or would not repay it; NULL if they go on. */
static const char *end_of_signatures(const engine *state, const step *current)
{
    const sgb_signatures *signatures = &state->signatures;
    if (has_fallen(current, signatures->degree)) {
        return "a degree fall";
    }
    if (signatures->order == SGB_GENERATOR_FIRST) {
        return current->echelon.rank < current->matrix.row_count ? "the input is not regular"
                                                                 : NULL;
    }
    if (current->matrix.row_count > ROWS_PER_PAIR * signatures->halves.count + FEW_ROWS) {
        return "too many pivots are out of order";
    }
    const size_t signed_rules = signatures->count - signatures->syzygy_count;
    return signed_rules > SIGNED_RULES_PER_RULE * state->rules.basis.count
               ? "they need too many polynomials"
               : NULL;
}

/* Eliminates without reducing any row by a later one, for the signatures, and then fully, for the
 * basis. */
static sgb_status eliminate_in_order(engine *state, step *current)
{
    SGB_TRY(eliminate(current, SGB_ECHELON_ROWS));
    const char *reason = end_of_signatures(state, current);
    if (reason != NULL) {
        drop_signatures(state, reason);
    } else {
        SGB_TRY(sgb_signatures_update(&state->signatures, &current->matrix,
                                      current->remainders.columns, &current->echelon));
    }
    SGB_SCOPED(sgb_echelon) reduced = {0};
    SGB_TRY(
        sgb_echelonize(state->rules.runtime, &reduced, current->echelon.rows, SGB_ECHELON_IMAGE));
    sgb_matrix_clear(&current->echelon.rows);
    return add_new_leads(state, current, &reduced);
}

/* Does every signature of the next degree, which is at most `degree`. That settles the basis's
 * pairs of the same degree too. */
static sgb_status signed_step(engine *state, int64_t degree)
{
    sgb_signatures *signatures = &state->signatures;
    SGB_SCOPED(step) current = begin_step(&state->rules);
    SGB_TRY(sgb_signatures_advance(signatures, degree));
    /* A degree with signatures is one matrix, but with more equations than unknowns a small part
     * of a large one tends to give degree falls already. */
    if (signatures->generator_count > state->rules.variables &&
        signatures->halves.count > ROW_LIMIT) {
        drop_signatures(state, "the system is overdetermined and the matrix large");
        return SGB_OK;
    }
    degree = signatures->degree;
    sgb_pairs_drop(&state->pairs, degree, degree, NULL);
    if (signatures->halves.count == 0) {
        return SGB_OK;
    }
    SGB_TRY(sgb_signatures_build(signatures, &current.matrix));
    SGB_TRY(eliminate_in_order(state, &current));
    return end_step(&current, degree);
}

/* Reduces pairs and waiting polynomials of one degree by the whole basis. While there are
 * signatures only input polynomials come here, and what is left of them are new generators. */
static sgb_status plain_step(engine *state, int64_t degree)
{
    sgb_rules *rules = &state->rules;
    SGB_SCOPED(step) current = begin_step(rules);
    state->fertile_degree = 0;
    SGB_TRY(sgb_pairs_select(&state->pairs, &current.matrix, degree, ROW_LIMIT));
    if (current.matrix.row_count == 0) {
        return SGB_OK;
    }
    SGB_TRY(sgb_symbolic_close(&current.matrix, NULL, NULL));
    if (state->is_signed && state->signatures.order == SGB_GENERATOR_FIRST) {
        /* This order finds a basis for each prefix of the generators. Reduction by the later ones
         * would take a prefix out of generic position, and make its basis far larger. */
        SGB_TRY(eliminate_in_order(state, &current));
        return end_step(&current, degree);
    }
    SGB_TRY(eliminate(&current, SGB_ECHELON_IMAGE));
    if (sgb_pairs_count(&state->pairs, degree, degree) > 0 && has_fallen(&current, degree)) {
        state->fertile_degree = degree;
    }
    const uint32_t first = rules->count;
    SGB_TRY(add_new_leads(state, &current, &current.echelon));
    if (state->is_signed && has_fallen(&current, degree)) {
        drop_signatures(state, "a degree fall");
    }
    for (uint32_t rule = first; state->is_signed && rule < rules->count; rule++) {
        SGB_TRY(sgb_signatures_add_generator(&state->signatures, rule));
    }
    return end_step(&current, degree);
}

/* Offers the stopping test the one point that the semigroup's generators allow, if they are
 * constants. */
static sgb_status try_to_stop(engine *state, const sgb_semigroup *semigroup, bool *accepted)
{
    sgb_rules *rules = &state->rules;
    const sgb_monomials *generators = &semigroup->generators;
    for (uint32_t i = generators->count; i-- > 0;) {
        if (!sgb_divisors_any(&rules->divisors, sgb_monomials_at(generators, i))) {
            return SGB_OK;
        }
    }
    SGB_SCOPED(sgb_symbolic) matrix = {.rules = rules};
    SGB_SCOPED(sgb_remainders) forms = {0};
    sgb_enter_phase(rules->context, SGB_PHASE_MAPS);
    SGB_TRY(sgb_normal_forms(&forms, &matrix, generators, NULL, generators->count));
    const size_t width = forms.matrix.columns;
    const bool has_one =
        width > 0 && sgb_monomials_at(&matrix.columns, forms.columns[width - 1]).count == 0;
    if (!sgb_matrix_is_zero(sgb_matrix_column_range(forms.matrix, 0, width - has_one))) {
        return SGB_OK;
    }
    SGB_SCOPED(sgb_quotient) quotient = {.semigroup = semigroup, .dimension = 1};
    SGB_TRY(sgb_matrix_init(rules->runtime, &quotient.coordinates, generators->count + 1, 1));
    sgb_matrix_set(&quotient.coordinates, 0, 0, 1);
    for (uint32_t i = 0; has_one && i < generators->count; i++) {
        sgb_matrix_set(&quotient.coordinates, i + 1, 0,
                       sgb_matrix_get(&forms.matrix, i, width - 1));
    }
    const sgb_stop_test *stop = state->stop;
    state->stop = NULL;
    return stop->decide(stop->state, &quotient, accepted);
}

sgb_status sgb_engine_start(sgb_classical *run)
{
    engine *state = run->engine;
    state->stop = run->options.stop;
    SGB_TRY(sgb_pairs_init(&state->pairs, &state->rules));
    return start_signatures(state, run->options.allow_zero_reductions);
}

static sgb_status next_step(sgb_classical *run)
{
    engine *state = run->engine;
    sgb_rules *rules = &state->rules;
    int64_t degree = sgb_pairs_lowest_degree(&state->pairs);
    run->done = degree == INT64_MAX;
    if (run->done) {
        return SGB_OK;
    }
    const uint32_t known = rules->count;
    if (sgb_pairs_count(&state->pairs, 0, state->fertile_degree - 1) > ROW_LIMIT) {
        degree = state->fertile_degree;
    }
    if (run->options.max_degree > 0 && degree > run->options.max_degree) {
        bool truncated = run->outcome == SGB_BASIS_TRUNCATED;
        state->is_signed = false;
        sgb_pairs_drop(&state->pairs, degree, INT64_MAX, &truncated);
        run->outcome = truncated ? SGB_BASIS_TRUNCATED : SGB_BASIS_COMPLETE;
    }
    SGB_TRY(state->is_signed && state->signatures.degree < degree ? signed_step(state, degree)
                                                                  : plain_step(state, degree));
    if (sgb_divisors_any(&rules->divisors, (sgb_monomial){0})) {
        run->outcome = SGB_BASIS_COMPLETE;
        run->done = true;
    } else if (state->stop != NULL && rules->count > known) {
        SGB_TRY(try_to_stop(state, run->options.semigroup, &run->done));
        run->outcome = run->done ? SGB_STOPPED_EARLY : run->outcome;
    }
    return sgb_poll(rules->context);
}

sgb_status sgb_classical_advance(sgb_classical *run, double work)
{
    sgb_runtime *runtime = run->engine->rules.runtime;
    const double limit = sgb_work_done(runtime) + work;
    while (!run->done && sgb_work_done(runtime) < limit) {
        SGB_TRY(next_step(run));
    }
    return SGB_OK;
}
