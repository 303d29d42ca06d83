#include "groebner/classical/replay/recording.h"

#include <string.h>

#include "base/memory.h"

void sgb_recording_clear(sgb_recording *recording)
{
    for (size_t i = 0; i < recording->matrix_count; i++) {
        sgb_symbolic_clear(&recording->matrices[i].matrix);
        sgb_free(recording->matrices[i].tails);
        sgb_free(recording->matrices[i].monomials);
    }
    for (uint32_t i = 0; i < recording->pattern_count; i++) {
        sgb_free(recording->patterns[i].monomials);
    }
    sgb_free(recording->matrices);
    sgb_free(recording->patterns);
    sgb_free(recording->rules);
    sgb_numbers_clear(&recording->basis);
    sgb_monomials_clear(&recording->monomials);
    *recording = (sgb_recording){0};
}

/* The part of a matrix that its useful rows reach. */
typedef struct pruning {
    const sgb_symbolic *source;
    bool *is_useful; /* of each place in `row_order` */
    bool *is_reached;
    uint32_t *lengths;              /* of each footprint: the columns that are needed */
    uint32_t *columns, *footprints; /* the new number of each */
    size_t row_count, column_count, footprint_count, tail_count;
} pruning;

static void pruning_clear(pruning *self)
{
    sgb_free(self->is_useful);
    sgb_free(self->is_reached);
    sgb_free(self->lengths);
    sgb_free(self->columns);
    sgb_free(self->footprints);
}

static void reach(pruning *self, sgb_multiple multiple)
{
    const uint32_t length = sgb_multiple_length(self->source, multiple);
    const uint32_t *tail = sgb_multiple_tail(self->source, multiple);
    self->is_reached[multiple.lead] = true;
    if (length == 0) {
        return;
    }
    uint32_t *known = &self->lengths[multiple.footprint];
    self->footprint_count += *known == 0;
    for (; *known < length; ++*known) {
        self->is_reached[tail[*known]] = true;
        self->tail_count++;
    }
}

static sgb_status pruning_init(sgb_context *context, pruning *self, const sgb_engine_step *step)
{
    const sgb_symbolic *source = self->source = &step->matrix;
    SGB_TRY(SGB_NEW(context, &self->is_useful, source->row_count));
    SGB_TRY(SGB_NEW(context, &self->is_reached, source->columns.count));
    SGB_TRY(SGB_NEW(context, &self->columns, source->columns.count));
    SGB_TRY(SGB_NEW(context, &self->lengths, source->footprint_count));
    SGB_TRY(SGB_NEW(context, &self->footprints, source->footprint_count));
    for (size_t p = 0; p < source->part_count; p++) {
        const sgb_echelon *echelon = &step->elimination.spans[p].echelon;
        for (size_t k = 0; k < echelon->rank; k++) {
            const uint32_t place = source->parts[p].first_row + echelon->pivot_rows[k];
            self->is_useful[place] = true;
            reach(self, source->rows[source->row_order[place]]);
        }
        self->row_count += echelon->rank;
    }
    for (uint32_t c = 0; c < source->columns.count; c++) { /* a tail lies after its lead */
        self->columns[c] = (uint32_t)self->column_count;
        self->column_count += self->is_reached[c];
        if (self->is_reached[c] && source->pivots[c].rule != SGB_ABSENT) {
            reach(self, source->pivots[c]);
        }
    }
    return sgb_poll(context);
}

static sgb_multiple renumber(const pruning *self, sgb_multiple multiple)
{
    const bool has_tail = sgb_multiple_length(self->source, multiple) > 0;
    return (sgb_multiple){multiple.rule, self->columns[multiple.lead],
                          .footprint =
                              has_tail ? self->footprints[multiple.footprint] : SGB_ABSENT};
}

static sgb_status keep_footprints(sgb_context *context, sgb_recorded_matrix *kept, pruning *self)
{
    sgb_symbolic *matrix = &kept->matrix;
    SGB_TRY(SGB_NEW(context, &matrix->footprints, self->footprint_count));
    SGB_TRY(SGB_NEW(context, &kept->tails, self->tail_count));
    uint32_t *tail = kept->tails;
    for (size_t f = 0; f < self->source->footprint_count; f++) {
        if (self->lengths[f] > 0) {
            self->footprints[f] = (uint32_t)matrix->footprint_count++;
            matrix->footprints[self->footprints[f]] =
                (sgb_footprint){tail, .count = self->lengths[f]};
        }
        for (uint32_t k = 0; k < self->lengths[f]; k++) {
            *tail++ = self->columns[self->source->footprints[f].columns[k]];
        }
    }
    return SGB_OK;
}

static sgb_status keep_part(sgb_recording *recording, sgb_recorded_matrix *kept,
                            const pruning *self, sgb_part part)
{
    const sgb_symbolic *source = self->source;
    sgb_symbolic *matrix = &kept->matrix;
    sgb_part own = {.first_column = self->columns[part.first_column],
                    .first_row = (uint32_t)matrix->row_count};
    for (uint32_t place = part.first_row; place < part.first_row + part.row_count; place++) {
        if (self->is_useful[place]) {
            matrix->row_order[matrix->row_count] = (uint32_t)matrix->row_count;
            matrix->rows[matrix->row_count++] =
                renumber(self, source->rows[source->row_order[place]]);
            own.row_count++;
        }
    }
    for (uint32_t c = part.first_column; c < part.first_column + part.column_count; c++) {
        if (!self->is_reached[c]) {
            continue;
        }
        const uint32_t column = own.first_column + own.column_count++;
        sgb_multiple pivot = source->pivots[c];
        pivot.lead = c;
        matrix->pivots[column] = renumber(self, pivot);
        if (pivot.rule == SGB_ABSENT) {
            SGB_TRY(sgb_monomials_insert(recording->context, &recording->monomials,
                                         sgb_column_monomial(source, c), &kept->monomials[column]));
        }
    }
    if (own.row_count > 0) {
        matrix->parts[matrix->part_count++] = own;
    }
    return SGB_OK;
}

/* An sgb_classical_options' `observe`. */
static sgb_status record_matrix(void *state, const sgb_engine_step *step)
{
    sgb_recording *recording = state;
    sgb_context *context = recording->context;
    SGB_SCOPED(pruning) self = {0};
    SGB_TRY(pruning_init(context, &self, step));
    if (self.row_count == 0) {
        return SGB_OK;
    }
    SGB_TRY(SGB_GROW(context, &recording->matrices, &recording->matrix_capacity,
                     recording->matrix_count + 1));
    sgb_recorded_matrix *kept = &recording->matrices[recording->matrix_count++];
    *kept = (sgb_recorded_matrix){
        .matrix = {.columns.count = (uint32_t)self.column_count, .is_closed = true},
        .first_rule = step->matrix.rules->count};
    SGB_TRY(SGB_NEW(context, &kept->monomials, self.column_count));
    SGB_TRY(SGB_NEW(context, &kept->matrix.pivots, self.column_count));
    SGB_TRY(SGB_NEW(context, &kept->matrix.rows, self.row_count));
    SGB_TRY(SGB_NEW(context, &kept->matrix.row_order, self.row_count));
    SGB_TRY(SGB_NEW(context, &kept->matrix.parts, step->matrix.part_count));
    SGB_TRY(keep_footprints(context, kept, &self));
    for (size_t p = 0; p < step->matrix.part_count; p++) {
        SGB_TRY(keep_part(recording, kept, &self, step->matrix.parts[p]));
    }
    return SGB_OK;
}

/* Copies the rules and their patterns, in the recording's numbers for the monomials. */
static sgb_status record_rules(sgb_recording *recording, const sgb_rules *rules)
{
    sgb_context *context = recording->context;
    SGB_SCRATCH uint32_t *numbers = NULL;
    SGB_TRY(SGB_NEW(context, &numbers, rules->monomials.count));
    for (uint32_t i = 0; i < rules->monomials.count; i++) {
        SGB_TRY(sgb_monomials_insert(context, &recording->monomials,
                                     sgb_monomials_at(&rules->monomials, i), &numbers[i]));
    }
    SGB_TRY(SGB_NEW(context, &recording->patterns, rules->pattern_count));
    recording->pattern_count = rules->pattern_count;
    for (uint32_t i = 0; i < rules->pattern_count; i++) {
        SGB_TRY(SGB_NEW(context, &recording->patterns[i].monomials, rules->patterns[i].count));
        for (uint32_t k = 0; k < rules->patterns[i].count; k++) {
            recording->patterns[i].monomials[k] = numbers[rules->patterns[i].monomials[k]];
        }
    }
    SGB_TRY(SGB_NEW(context, &recording->rules, rules->count));
    recording->rule_count = rules->count;
    for (uint32_t i = 0; i < rules->count; i++) {
        const sgb_rule rule = rules->at[i];
        recording->rules[i] = (sgb_rule){numbers[rule.lead], rule.pattern, .length = rule.length};
        recording->weight_count += rule.length;
    }
    for (size_t i = 0; i < rules->leads.count; i++) {
        const uint32_t rule = rules->leads.entries[i].label;
        if (!sgb_rule_is_replaced(rules, rule)) {
            SGB_TRY(sgb_numbers_push(context, &recording->basis, rule));
        }
    }
    return SGB_OK;
}

sgb_status sgb_record_classical(sgb_runtime *runtime, sgb_recording *recording, bool *done,
                                const sgb_system *system, double work)
{
    *recording = (sgb_recording){.context = runtime->context};
    SGB_TRY(sgb_monomials_copy(runtime->context, &recording->monomials, &system->monomials));
    const sgb_classical_options options = {
        .allow_zero_reductions = true, .observe = record_matrix, .observer = recording};
    SGB_SCOPED(sgb_classical) run = {0};
    SGB_TRY(sgb_classical_start(runtime, &run, system, &options));
    SGB_TRY(sgb_classical_advance(&run, work));
    *done = run.done;
    return *done ? record_rules(recording, &run.engine->rules) : SGB_OK;
}
