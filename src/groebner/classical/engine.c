#include "groebner/classical/engine.h"

#include <inttypes.h>

#include "base/memory.h"
#include "groebner/classical/signatures/signed_matrix.h"

enum {
    /* The rows of a matrix for an overdetermined system. Measured from 512 to 4096 on the paper's:
     * fewer repeat the symbolic preprocessing, and more go on after the degree falls are in. */
    ROW_LIMIT = 2048,
    /* For other systems, measured from 128 up. Cyclic gains from fewer, and eco from more. */
    FIRST_ROWS = 384,
    MOST_ROWS = 1 << 14,
    HOMOGENEOUS_ROWS = 1 << 17, /* nothing falls, so this only bounds the memory */
    /* A guard against signed bases that outgrow the basis. Katsura and dense quadrics stay below.
     */
    SIGNED_RULES_PER_RULE = 4,
    /* Signatures turn some pivots into rows: almost none on Katsura and dense systems, but more in
     * each degree on cyclic 8, where past this share they cost more than they save. */
    ROWS_PER_PAIR = 2,
    FEW_ROWS = 16,
    /* Where they are kept all the same, a matrix has at most this many rows. Measured from 384 to
     * 2048 on the paper's systems: fewer repeat the criteria, and more are eliminated dense. */
    SIGNED_ROWS = 1024,
};

static void step_clear(sgb_engine_step *step)
{
    sgb_elimination_clear(&step->elimination);
    sgb_symbolic_clear(&step->matrix);
    *step = (sgb_engine_step){0};
}

void sgb_engine_clear(sgb_engine *state)
{
    step_clear(&state->step);
    sgb_pairs_clear(&state->pairs);
    sgb_signatures_clear(&state->signatures);
    sgb_rules_clear(&state->rules);
    sgb_system_clear(&state->ring);
}

sgb_status sgb_engine_start(sgb_classical *run)
{
    sgb_engine *state = run->engine;
    sgb_rules *rules = &state->rules;
    const bool may_be_regular = !run->options.allow_zero_reductions && !state->is_homogenised &&
                                rules->count <= rules->variables && rules->is_homogeneous;
    state->is_overdetermined = rules->count > rules->variables;
    state->pairs.rules = rules;
    /* A pair of binomials costs less to reduce than to test. */
    state->keeps_signatures = run->options.keep_signatures;
    state->is_signed = may_be_regular || state->keeps_signatures ||
                       (run->options.observe == NULL && sgb_rules_are_graded(rules) &&
                        !sgb_rules_are_binomials(rules));
    SGB_TRY(sgb_signatures_init(&state->signatures, rules,
                                may_be_regular ? SGB_GENERATOR_FIRST : SGB_MONOMIAL_FIRST));
    if (state->keeps_signatures) {
        state->signatures.row_limit = SIGNED_ROWS;
    }
    return sgb_pairs_start(&state->pairs);
}

static void drop_signatures(sgb_engine *state, const char *reason)
{
    sgb_note(state->rules.context, "signatures end in degree %" PRId64 ": %s",
             state->signatures.degree, reason);
    sgb_signatures_clear(&state->signatures);
    state->is_signed = false;
}

/* Takes every signature of the next degree, which is at most `degree`. That settles the basis's
 * pairs of the same degree too. */
static sgb_status begin_signed_step(sgb_engine *state, int64_t degree)
{
    sgb_signatures *signatures = &state->signatures;
    SGB_TRY(sgb_signatures_advance(signatures, degree));
    /* A degree with signatures is one matrix, but with more equations than unknowns a small part
     * of a large one tends to give degree falls already. */
    if (!state->keeps_signatures && signatures->generator_count > state->rules.variables &&
        signatures->halves.count > ROW_LIMIT) {
        drop_signatures(state, "the system is overdetermined and the matrix large");
        return SGB_OK;
    }
    state->step.degree = degree = signatures->degree;
    state->step.is_signed = true;
    SGB_TRY(sgb_pairs_drop(&state->pairs, degree, degree, NULL));
    SGB_TRY(sgb_symbolic_init(&state->step.matrix, &state->rules, degree));
    return sgb_signatures_fill(signatures, &state->step.matrix);
}

/* The smallest pairs of a degree give its falls from a small matrix, and after those most of the
 * others are not needed. So a degree begins with few rows, and doubles them while it lasts. */
static size_t limit_rows(sgb_engine *state, int64_t degree)
{
    const bool goes_on = degree == state->last_degree && state->row_limit > 0;
    state->last_degree = degree;
    state->row_limit = state->rules.is_homogeneous ? HOMOGENEOUS_ROWS
                       : state->is_overdetermined  ? ROW_LIMIT
                       : goes_on                   ? SGB_MIN(2 * state->row_limit, MOST_ROWS)
                                                   : FIRST_ROWS;
    return state->row_limit;
}

/* Takes pairs and waiting polynomials of one degree, to reduce by the whole basis. While there are
 * signatures only input polynomials come here, and what is left of them are new generators. */
static sgb_status begin_plain_step(sgb_engine *state, int64_t degree)
{
    sgb_engine_step *step = &state->step;
    step->degree = degree;
    /* Faugere's order finds a basis for each prefix of the generators. Reduction by the later ones
     * would take a prefix out of generic position, and make its basis far larger. */
    step->is_signed = state->is_signed && state->signatures.order == SGB_GENERATOR_FIRST;
    SGB_TRY(sgb_symbolic_init(&step->matrix, &state->rules, degree));
    step->matrix.is_one_part = step->is_signed;
    return sgb_pairs_select(&state->pairs, &step->matrix, degree, limit_rows(state, degree));
}

/* Falls are used once their degree is done. The rest of it gives many more for little work, and
 * each early return would repeat its beginning. */
static bool are_falls_due(const sgb_engine *state)
{
    return state->falls > 0 && state->is_signed && !state->signatures.is_cut_short &&
           sgb_pairs_lowest_degree(&state->pairs) > state->signatures.degree;
}

/* Chooses the next rows. There may turn out to be none. */
static sgb_status begin_step(sgb_classical *run)
{
    sgb_engine *state = run->engine;
    if (are_falls_due(state)) {
        SGB_TRY(sgb_engine_use_falls(state));
    }
    int64_t degree = sgb_pairs_lowest_degree(&state->pairs);
    if (sgb_pairs_count(&state->pairs, 0, state->fertile_degree - 1) > ROW_LIMIT) {
        degree = state->fertile_degree;
    }
    state->fertile_degree = 0;
    degree = state->signatures.is_cut_short ? state->signatures.degree : degree;
    if (run->options.max_degree > 0 && degree > run->options.max_degree) {
        bool truncated = run->outcome == SGB_BASIS_TRUNCATED;
        state->is_signed = false;
        SGB_TRY(sgb_pairs_drop(&state->pairs, degree, INT64_MAX, &truncated));
        run->outcome = truncated ? SGB_BASIS_TRUNCATED : SGB_BASIS_COMPLETE;
    }
    return state->is_signed && (state->signatures.degree < degree || state->signatures.is_cut_short)
               ? begin_signed_step(state, degree)
               : begin_plain_step(state, degree);
}

/* Whether the step's smallest new lead is below this degree. */
static bool has_fallen(const sgb_engine_step *step, int64_t degree)
{
    for (size_t i = 0; i < step->elimination.part_count; i++) {
        const sgb_span *span = &step->elimination.spans[i];
        if (span->echelon.rank > 0) {
            const uint32_t column = sgb_span_lead(span, span->echelon.rank - 1);
            if (sgb_rules_degree(step->matrix.rules, sgb_column_monomial(&step->matrix, column)) <
                degree) {
                return true;
            }
        }
    }
    return false;
}

/* Why the signatures cannot go past this step, or would not repay it; NULL if they go on. */
static const char *end_of_signatures(const sgb_engine *state)
{
    const sgb_signatures *signatures = &state->signatures;
    const size_t rows = state->step.matrix.row_count;
    if (has_fallen(&state->step, signatures->degree)) {
        return "a degree fall";
    }
    if (signatures->order == SGB_GENERATOR_FIRST) {
        return state->step.elimination.spans->echelon.rank < rows ? "the input is not regular"
                                                                  : NULL;
    }
    /* Such ideals tend to have finer gradings, and only without signatures are matrices taken
     * apart. */
    if (state->rules.is_homogeneous && state->step.elimination.spans->is_sparse) {
        return "the system is homogeneous and sparse";
    }
    if (rows > ROWS_PER_PAIR * signatures->halves.count + FEW_ROWS) {
        return "too many pivots are out of order";
    }
    const size_t signed_rules = signatures->count - signatures->syzygy_count;
    return signed_rules > SIGNED_RULES_PER_RULE * sgb_basis_size(&state->rules)
               ? "they need too many polynomials"
               : NULL;
}

/* The signatures learn from rows that no later row has reduced. The basis needs them fully reduced.
 */
static sgb_status learn_signatures(sgb_engine *state)
{
    sgb_span *whole = state->step.elimination.spans;
    const char *reason = state->keeps_signatures ? NULL : end_of_signatures(state);
    if (reason != NULL) {
        drop_signatures(state, reason);
    } else {
        SGB_TRY(sgb_signatures_update(&state->signatures, &state->step.matrix, whole));
    }
    return sgb_span_reduce(state->rules.runtime, whole);
}

/* Makes a rule of each row of the reduced spans whose lead is irreducible. */
static sgb_status add_new_leads(sgb_engine_step *step)
{
    const sgb_symbolic *matrix = &step->matrix;
    sgb_rules *rules = matrix->rules;
    SGB_SCOPED(sgb_rule_maker) maker = {0};
    SGB_SCOPED(sgb_numbers) chosen = {0};
    SGB_TRY(sgb_rule_maker_init(&maker, rules, matrix->columns.keys, matrix->columns.count));
    for (size_t i = 0; i < step->elimination.part_count; i++) {
        sgb_span *span = &step->elimination.spans[i];
        chosen.count = 0;
        for (size_t k = span->echelon.rank; k-- > 0;) {
            const uint32_t lead = sgb_span_lead(span, k);
            if (!step->is_signed ||
                !sgb_divisors_any(&rules->leads, sgb_column_monomial(matrix, lead))) {
                SGB_TRY(sgb_numbers_push(rules->context, &chosen, (uint32_t)k));
            }
        }
        SGB_TRY(sgb_span_make_rules(&maker, span, &chosen));
        sgb_span_clear(span);
    }
    return SGB_OK;
}

static sgb_step describe_step(const sgb_engine *state)
{
    const sgb_engine_step *step = &state->step;
    sgb_step record = {.method = state->keeps_signatures ? "pure-f5" : "classical-f5",
                       .degree = (uint32_t)SGB_MIN(step->degree, UINT32_MAX),
                       .columns = step->matrix.columns.count};
    for (size_t i = 0; i < step->elimination.part_count; i++) {
        const sgb_part_progress *part = &step->elimination.progress[i];
        const size_t pivots = step->elimination.plan.sizes[i].pivot_count;
        record.rows += pivots + part->rows + part->combinations;
        record.rank += pivots + step->elimination.spans[i].echelon.rank;
    }
    record.zero_reductions = record.rows - record.rank;
    return record;
}

/* Turns the echelon form into rules and pairs. */
static sgb_status end_step(sgb_engine *state, sgb_step *record)
{
    sgb_engine_step *step = &state->step;
    sgb_rules *rules = &state->rules;
    const bool was_signed = step->is_signed, fell = has_fallen(step, step->degree);
    *record = describe_step(state);
    if (!was_signed && fell && sgb_pairs_count(&state->pairs, step->degree, step->degree) > 0) {
        state->fertile_degree = step->degree;
    }
    if (was_signed) {
        SGB_TRY(learn_signatures(state));
    }
    sgb_enter_phase(rules->context, SGB_PHASE_BUILD);
    const uint32_t first = rules->count;
    SGB_TRY(add_new_leads(step));
    step_clear(step);
    sgb_rules_order_by_lead(rules, first);
    if (state->is_homogenised) {
        sgb_engine_count_falls(state, first);
    }
    if (state->is_signed && !was_signed && fell) {
        drop_signatures(state, "a degree fall");
    }
    for (uint32_t rule = first; state->is_signed && !was_signed && rule < rules->count; rule++) {
        SGB_TRY(sgb_signatures_add_generator(&state->signatures, rule));
    }
    return sgb_pairs_update(&state->pairs, first);
}

/* Works on the current matrix until it is eliminated, or the next round would pass the limit. */
static sgb_status eliminate(sgb_classical *run, double limit, bool *eliminated)
{
    sgb_engine *state = run->engine;
    sgb_engine_step *step = &state->step;
    sgb_elimination *elimination = &step->elimination;
    SGB_TRY(sgb_symbolic_close(&step->matrix, limit));
    if (!step->matrix.is_closed) {
        return SGB_OK;
    }
    if (elimination->spans == NULL) {
        if (step->matrix.choose != NULL) {
            SGB_TRY(sgb_signatures_order_rows(&state->signatures, &step->matrix));
        }
        SGB_TRY(sgb_elimination_init(elimination, &step->matrix, step->is_signed,
                                     run->options.allow_random && !step->is_signed ? &state->random
                                                                                   : NULL));
    }
    while (elimination->round.count > 0 &&
           sgb_work_done(state->rules.runtime) + sgb_elimination_next_work(elimination) <= limit) {
        SGB_TRY(sgb_elimination_advance(elimination));
    }
    *eliminated = elimination->round.count == 0;
    run->proved &= elimination->proved;
    return SGB_OK;
}

/* Begins a step or goes on with one, and sets `waits` if it needs more work than the limit leaves.
 */
static sgb_status advance_step(sgb_classical *run, double limit, bool *waits)
{
    sgb_engine *state = run->engine;
    sgb_rules *rules = &state->rules;
    const double start = sgb_clock() - state->step.seconds;
    sgb_enter_phase(rules->context, SGB_PHASE_BUILD);
    if (state->step.matrix.rules == NULL) {
        SGB_TRY(begin_step(run));
    }
    if (state->step.matrix.row_count == 0) {
        step_clear(&state->step);
        return SGB_OK;
    }
    bool eliminated = false;
    SGB_TRY(eliminate(run, limit, &eliminated));
    *waits = !eliminated;
    if (*waits) {
        state->step.seconds = sgb_clock() - start;
        return SGB_OK;
    }
    const uint32_t known = rules->count;
    sgb_step record = {0};
    if (run->options.observe != NULL) {
        SGB_TRY(run->options.observe(run->options.observer, &state->step));
    }
    SGB_TRY(end_step(state, &record));
    record.seconds = sgb_clock() - start;
    SGB_TRY(sgb_record_step(rules->context, record));
    if (sgb_engine_has_unit(state)) {
        run->outcome = SGB_BASIS_COMPLETE;
        run->done = true;
    } else if (run->options.semigroup != NULL && rules->count > known) {
        SGB_TRY(sgb_engine_find_point(state, &run->point, run->options.semigroup, record.degree));
        *waits = run->point.semigroup != NULL;
    }
    return SGB_OK;
}

sgb_status sgb_classical_advance(sgb_classical *run, double work)
{
    sgb_engine *state = run->engine;
    sgb_runtime *runtime = state->rules.runtime;
    const double limit = sgb_work_done(runtime) + state->savings + work;
    for (bool waits = false; !run->done && !waits && sgb_work_done(runtime) < limit;) {
        SGB_TRY(sgb_poll(runtime->context));
        run->done = state->step.matrix.rules == NULL && state->pairs.list_count == 0 &&
                    !state->signatures.is_cut_short;
        if (!run->done) {
            SGB_TRY(advance_step(run, limit, &waits));
        }
    }
    state->savings = SGB_MAX(limit - sgb_work_done(runtime), 0);
    return SGB_OK;
}
