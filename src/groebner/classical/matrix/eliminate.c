#include "groebner/classical/matrix/eliminate.h"

#include "base/memory.h"

enum {
    /* A part ends too early with a probability under 4 / 2^this, and a job has under 2^32 parts. */
    SECURITY_BITS = 98,
    /* From this many rows, a probe adds little to a part's cost. */
    PROBED_ROWS = 192,
    /* A combination meets the whole part, but about a quarter as many are needed as there are rows.
     * So they repay where the probe meets more than this fraction of the entries. */
    PROBE_SHARE = 6,
    /* A round has this many combinations for each four times as many of the rank so far. */
    ROUND_LANES = 64,
    /* A row costs less than a combination, so rows go on until one in this many adds nothing. */
    ROWS_PER_IDLE_ROW = 3,
};

uint32_t sgb_combinations_needed(const sgb_field *field)
{
    uint32_t count = 0;
    for (sgb_wide left = (sgb_wide)1 << SECURITY_BITS; left > 0; left /= field->size) {
        count++;
    }
    return count;
}

void sgb_elimination_clear(sgb_elimination *self)
{
    for (size_t i = 0; i < self->part_count; i++) {
        sgb_span_clear(&self->spans[i]);
    }
    sgb_free(self->spans);
    sgb_free(self->progress);
    sgb_bundles_clear(&self->round);
    sgb_substitution_clear(&self->plan);
    *self = (sgb_elimination){0};
}

static uint32_t free_count(const sgb_elimination *self, uint32_t part)
{
    return self->plan.matrix->parts[part].column_count - self->plan.sizes[part].pivot_count;
}

/* The most that a part's rank can still grow. */
static uint32_t rank_left(const sgb_elimination *self, uint32_t part)
{
    const uint32_t rows = self->plan.matrix->parts[part].row_count;
    return SGB_MIN(rows, free_count(self, part)) - (uint32_t)self->spans[part].echelon.rank;
}

static uint32_t next_combinations(const sgb_elimination *self, uint32_t part, uint32_t needed)
{
    const sgb_part_progress *own = &self->progress[part];
    const uint32_t rank = (uint32_t)self->spans[part].echelon.rank;
    const uint32_t usual = SGB_MAX(rank / (4 * ROUND_LANES), 1) * ROUND_LANES;
    /* Once combinations begin to add nothing, the rest will not either. */
    const bool is_saturated = own->idle > needed / 8 || rank < SGB_FEWEST_LANES / 2;
    const uint32_t lanes =
        is_saturated ? needed - own->idle : SGB_MIN(usual, rank_left(self, part) + needed / 8);
    return (uint32_t)sgb_divide_up(lanes, SGB_FEWEST_LANES) * SGB_FEWEST_LANES;
}

static sgb_status plan_round(sgb_elimination *self, uint32_t part, uint32_t needed)
{
    const sgb_part_progress *own = &self->progress[part];
    if (own->stage == SGB_COMBINING) {
        return sgb_bundles_add(&self->round, &self->plan,
                               (sgb_lanes){part, own->combinations,
                                           next_combinations(self, part, needed), true,
                                           .seed = sgb_random_next(self->random)});
    }
    const uint32_t left = self->plan.matrix->parts[part].row_count - own->rows;
    if (own->stage == SGB_HARVESTING) {
        const uint32_t done = own->rows - SGB_FEWEST_LANES;
        const uint32_t usual = done < ROUND_LANES
                                   ? SGB_MAX(done, SGB_FEWEST_LANES)
                                   : SGB_MAX(done / (2 * ROUND_LANES), 1) * ROUND_LANES;
        const uint32_t count =
            SGB_MIN(SGB_MIN(usual, left), rank_left(self, part) + SGB_FEWEST_LANES);
        return sgb_bundles_add(&self->round, &self->plan, (sgb_lanes){part, done, .count = count});
    }
    const uint32_t count = own->stage == SGB_PROBING ? SGB_FEWEST_LANES : left;
    return sgb_bundles_add(&self->round, &self->plan,
                           (sgb_lanes){part, left - count, .count = count});
}

sgb_status sgb_elimination_init(sgb_elimination *self, const sgb_symbolic *matrix, bool in_order,
                                sgb_random *random)
{
    *self = (sgb_elimination){.random = random, .proved = true};
    SGB_TRY(sgb_substitution_init(&self->plan, matrix));
    SGB_TRY(SGB_NEW(matrix->rules->context, &self->spans, matrix->part_count));
    SGB_TRY(SGB_NEW(matrix->rules->context, &self->progress, matrix->part_count));
    self->part_count = matrix->part_count;
    const uint32_t needed = sgb_combinations_needed(&matrix->rules->runtime->field);
    for (uint32_t part = 0; part < self->part_count; part++) {
        const sgb_part_size size = self->plan.sizes[part];
        const uint32_t rows = matrix->parts[part].row_count;
        /* Without pivots to speak of, combining rows costs more than reducing them. */
        const bool may_repay = random != NULL && rows > 2 * SGB_FEWEST_LANES + needed &&
                               4 * size.pivot_entries > size.row_entries;
        self->spans[part].is_in_order = in_order;
        self->progress[part].stage = !may_repay            ? SGB_TAKING_ROWS
                                     : rows >= PROBED_ROWS ? SGB_PROBING
                                                           : SGB_COMBINING;
        SGB_TRY(plan_round(self, part, needed));
    }
    return SGB_OK;
}

double sgb_elimination_next_work(const sgb_elimination *self)
{
    double work = sgb_bundles_work(&self->round, &self->plan);
    for (size_t i = 0; i < self->round.count; i++) {
        const sgb_lanes *lanes = &self->round.at[i];
        const double width = free_count(self, lanes->part);
        const double above = self->progress[lanes->part].stage != SGB_PROBING ? lanes->first : 0;
        work += lanes->count * width * SGB_MIN(width, above + lanes->count);
    }
    return work;
}

/* Takes in a part's bundles of this round, and plans its next ones if it needs any. */
static sgb_status take_round(sgb_elimination *self, sgb_lanes *bundles, size_t count,
                             uint32_t needed)
{
    const uint32_t part = bundles->part;
    const uint32_t lanes = bundles[count - 1].first + bundles[count - 1].count - bundles->first;
    const sgb_part_size size = self->plan.sizes[part];
    sgb_part_progress *own = &self->progress[part];
    sgb_span *span = &self->spans[part];
    if (own->stage == SGB_TAKING_ROWS) {
        own->rows += lanes;
        return sgb_span_init(span, &self->plan, bundles, count);
    }
    if (own->stage == SGB_PROBING &&
        bundles->entries * PROBE_SHARE < size.pivot_entries + size.row_entries) {
        own->stage = SGB_TAKING_ROWS;
        return plan_round(self, part, needed);
    }
    const size_t rank = span->echelon.rank;
    SGB_TRY(sgb_span_extend(span, &self->plan, bundles, count));
    const uint32_t idle = lanes - (uint32_t)(span->echelon.rank - rank);
    if (own->stage == SGB_COMBINING) {
        own->combinations += lanes;
        own->idle += idle;
    } else {
        own->rows += lanes;
        own->stage = idle * ROWS_PER_IDLE_ROW < lanes ? SGB_HARVESTING : SGB_COMBINING;
    }
    if (rank_left(self, part) == 0 || own->rows == self->plan.matrix->parts[part].row_count) {
        return SGB_OK;
    }
    self->proved &= own->idle < needed;
    return own->idle < needed ? plan_round(self, part, needed) : SGB_OK;
}

sgb_status sgb_elimination_advance(sgb_elimination *self)
{
    sgb_runtime *runtime = self->plan.matrix->rules->runtime;
    const uint32_t needed = sgb_combinations_needed(&runtime->field);
    SGB_SCOPED(sgb_bundles) round = self->round;
    self->round = (sgb_bundles){0};
    sgb_enter_phase(runtime->context, SGB_PHASE_REDUCE);
    SGB_TRY(sgb_bundles_reduce(&round, &self->plan));
    sgb_enter_phase(runtime->context, SGB_PHASE_ECHELON);
    for (size_t first = 0, end = 0; first < round.count; first = end) {
        while (end < round.count && round.at[end].part == round.at[first].part) {
            end++;
        }
        SGB_TRY(take_round(self, round.at + first, end - first, needed));
    }
    return SGB_OK;
}
