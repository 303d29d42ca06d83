#include "groebner/classical/replay/replay.h"

#include <string.h>

#include "base/memory.h"
#include "groebner/classical/export.h"

typedef struct player {
    const sgb_recording *recording;
    sgb_rules rules; /* only what a substitution and an export read */
    sgb_weight *weights;
    sgb_residue *tail; /* of the next rule, by monomial; zero between rules */
    uint32_t *rule_of; /* of each monomial: the last rule that it leads */
    sgb_entry *entries;
    bool fits;
} player;

static void player_clear(player *self)
{
    sgb_free(self->rules.at);
    sgb_free(self->weights);
    sgb_free(self->tail);
    sgb_free(self->rule_of);
    sgb_free(self->entries);
}

static sgb_status player_init(sgb_runtime *runtime, player *self, const sgb_recording *recording)
{
    sgb_context *context = runtime->context;
    *self = (player){recording, {runtime, .context = context}, .fits = true};
    self->rules.monomials = recording->monomials;
    self->rules.patterns = recording->patterns;
    SGB_TRY(SGB_NEW(context, &self->rules.at, recording->rule_count));
    const size_t words = sgb_weight_words(&runtime->field);
    SGB_TRY(SGB_NEW(context, &self->weights, words * recording->weight_count));
    SGB_TRY(SGB_NEW(context, &self->tail, recording->monomials.count));
    SGB_TRY(SGB_NEW(context, &self->rule_of, recording->monomials.count));
    SGB_TRY(SGB_NEW(context, &self->entries, recording->monomials.count));
    sgb_weight *weights = self->weights;
    for (uint32_t i = 0; i < recording->rule_count; i++) {
        self->rules.at[i] = recording->rules[i];
        self->rules.at[i].weights = weights;
        weights += words * recording->rules[i].length;
    }
    return SGB_OK;
}

/* Moves the next rule's tail, which has so many terms, to its pattern. */
static void store_tail(player *self, uint32_t number, size_t terms)
{
    const sgb_field field = self->rules.runtime->field;
    const sgb_rule *rule = &self->rules.at[number];
    const uint32_t *monomials = self->recording->patterns[rule->pattern].monomials;
    for (uint32_t k = 0; k < rule->length; k++) {
        const sgb_residue value = self->tail[monomials[k]];
        sgb_weights_set(&field, rule->weights, k, value);
        terms -= value != 0;
        self->tail[monomials[k]] = 0;
    }
    self->fits &= terms == 0;
}

static void load_input(player *self, uint32_t number, sgb_polynomial f)
{
    const sgb_field *field = &self->rules.runtime->field;
    const uint32_t lead = self->rules.at[number].lead;
    sgb_residue scale = 0;
    for (size_t k = 0; k < f.count; k++) {
        if (f.terms[k].monomial == lead) {
            scale = sgb_field_negate(field, sgb_field_invert(field, f.terms[k].coefficient));
        }
    }
    for (size_t k = 0; k < f.count; k++) {
        self->tail[f.terms[k].monomial] = sgb_field_multiply(field, f.terms[k].coefficient, scale);
    }
    self->tail[lead] = 0;
    store_tail(self, number, f.count - 1);
}

/* Each row of the span must lead as one of the rules that this matrix made. */
static void take_span(player *self, const sgb_recorded_matrix *recorded, const sgb_span *span)
{
    for (size_t k = 0; k < span->echelon.rank && self->fits; k++) {
        const uint32_t rule = self->rule_of[recorded->monomials[sgb_span_lead(span, k)]];
        if (rule < recorded->first_rule) {
            self->fits = false;
            return;
        }
        const size_t terms = sgb_span_tail(span, k, self->entries);
        for (size_t j = 0; j < terms; j++) {
            self->tail[recorded->monomials[self->entries[j].column]] = self->entries[j].value;
        }
        store_tail(self, rule, terms);
    }
}

static sgb_status play_matrix(player *self, const sgb_recorded_matrix *recorded)
{
    sgb_symbolic matrix = recorded->matrix;
    matrix.rules = &self->rules;
    for (uint32_t rule = recorded->first_rule; rule < recorded->first_rule + matrix.row_count;
         rule++) {
        self->rule_of[self->rules.at[rule].lead] = rule;
    }
    SGB_SCOPED(sgb_substitution) plan = {0};
    SGB_TRY(sgb_substitution_init(&plan, &matrix));
    for (uint32_t part = 0; part < matrix.part_count && self->fits; part++) {
        const uint32_t rows = matrix.parts[part].row_count;
        SGB_SCOPED(sgb_bundles) bundles = {0};
        SGB_SCOPED(sgb_span) span = {0};
        SGB_TRY(sgb_bundles_add(&bundles, &plan, (sgb_lanes){part, .count = rows}));
        SGB_TRY(sgb_bundles_reduce(&bundles, &plan));
        SGB_TRY(sgb_span_init(&span, &plan, bundles.at, bundles.count));
        self->fits = span.echelon.rank == rows;
        take_span(self, recorded, &span);
    }
    return SGB_OK;
}

sgb_status sgb_replay_classical(sgb_runtime *runtime, sgb_system *basis, bool *fits,
                                const sgb_recording *recording, const sgb_system *system)
{
    SGB_SCOPED(player) self = {0};
    SGB_TRY(player_init(runtime, &self, recording));
    for (uint32_t i = 0; i < system->count && self.fits; i++) {
        load_input(&self, i, sgb_system_at(system, i));
    }
    for (size_t i = 0; i < recording->matrix_count && self.fits; i++) {
        SGB_TRY(play_matrix(&self, &recording->matrices[i]));
    }
    *fits = self.fits;
    if (!*fits) {
        return SGB_OK;
    }
    SGB_TRY(sgb_system_init_like(runtime->context, basis, system));
    return sgb_export_rules(&self.rules, basis, &recording->basis, false);
}
