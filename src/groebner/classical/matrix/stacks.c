/* The plan of a substitution: the multiples of each part, gathered into stacks. */
#include "base/memory.h"
#include "groebner/classical/matrix/pass.h"

void sgb_substitution_clear(sgb_substitution *plan)
{
    sgb_free(plan->sizes);
    sgb_free(plan->stacked);
    sgb_free(plan->place_of);
    *plan = (sgb_substitution){0};
}

typedef struct stack {
    uint32_t first, count, placed, length; /* `length` is the latest member's */
} stack;

/* What stacking needs, with room for any part. */
typedef struct stacker {
    sgb_multiple *multiples;
    uint32_t *places; /* of each multiple: its stack, and then its own place */
    stack *stacks;
    uint32_t *open; /* each footprint's latest stack, plus 1; zero between uses */
} stacker;

static void stacker_clear(stacker *self)
{
    sgb_free(self->multiples);
    sgb_free(self->places);
    sgb_free(self->stacks);
    sgb_free(self->open);
}

/* Writes the first multiples stack by stack, and sets each one's place. Returns their entries. */
static uint64_t stack_up(const stacker *self, const sgb_symbolic *matrix, stacked_row *stacked,
                         uint32_t count)
{
    stack *stacks = self->stacks;
    uint32_t stack_count = 0;
    uint64_t entries = count;
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t length = sgb_multiple_length(matrix, self->multiples[i]);
        uint32_t alone = 0;
        uint32_t *latest = length > 0 ? &self->open[self->multiples[i].footprint] : &alone;
        if (*latest == 0 || stacks[*latest - 1].count == SGB_BUNDLE_DEPTH ||
            stacks[*latest - 1].length < length) {
            stacks[stack_count++] = (stack){0};
            *latest = stack_count;
        }
        self->places[i] = *latest - 1;
        stacks[*latest - 1].count++;
        stacks[*latest - 1].length = length;
        entries += length;
    }
    for (uint32_t s = 0, total = 0; s < stack_count; total += stacks[s++].count) {
        stacks[s].first = total;
    }
    for (uint32_t i = 0; i < count; i++) {
        stack *own = &stacks[self->places[i]];
        const sgb_multiple multiple = self->multiples[i];
        const bool has_rule = multiple.rule != SGB_ABSENT;
        self->places[i] = own->first + own->placed;
        stacked[self->places[i]] =
            (stacked_row){has_rule ? matrix->rules->at[multiple.rule].weights : NULL,
                          sgb_multiple_tail(matrix, multiple),
                          sgb_multiple_length(matrix, multiple),
                          multiple.lead,
                          (uint8_t)own->placed++,
                          (uint8_t)(own->count - 1),
                          has_rule};
        if (multiple.footprint != SGB_ABSENT) {
            self->open[multiple.footprint] = 0;
        }
    }
    return entries;
}

static void stack_part(sgb_substitution *plan, const stacker *self, sgb_part part,
                       sgb_part_size *size)
{
    const sgb_symbolic *matrix = plan->matrix;
    stacked_row *stacked = plan->stacked + size->first_stacked;
    for (uint32_t c = part.first_column; c < part.first_column + part.column_count; c++) {
        plan->place_of[c] = SGB_ABSENT;
        if (matrix->pivots[c].rule != SGB_ABSENT) {
            self->multiples[size->pivot_count++] = matrix->pivots[c];
        }
    }
    size->pivot_entries = stack_up(self, matrix, stacked, size->pivot_count);
    for (uint32_t i = 0; i < size->pivot_count; i++) {
        plan->place_of[self->multiples[i].lead] = self->places[i];
    }
    /* Pairs come by increasing lead, so backwards they stack best. */
    for (uint32_t i = 0; i < part.row_count; i++) {
        self->multiples[part.row_count - 1 - i] =
            matrix->rows[matrix->row_order[part.first_row + i]];
    }
    size->row_entries = stack_up(self, matrix, stacked + size->pivot_count, part.row_count);
}

sgb_status sgb_substitution_init(sgb_substitution *plan, const sgb_symbolic *matrix)
{
    sgb_context *context = matrix->rules->context;
    size_t most = 0, total = matrix->row_count;
    for (size_t p = 0; p < matrix->part_count; p++) {
        most = SGB_MAX(most, SGB_MAX(matrix->parts[p].column_count, matrix->parts[p].row_count));
    }
    for (uint32_t column = 0; column < matrix->columns.count; column++) {
        total += matrix->pivots[column].rule != SGB_ABSENT;
    }
    SGB_SCOPED(stacker) self = {0};
    *plan = (sgb_substitution){.matrix = matrix};
    SGB_TRY(SGB_NEW(context, &plan->sizes, matrix->part_count));
    SGB_TRY(SGB_NEW(context, &plan->place_of, matrix->columns.count));
    plan->stacked =
        sgb_allocate_block(matrix->rules->runtime, SGB_ANY_BLOCK, total, sizeof *plan->stacked);
    if (plan->stacked == NULL) {
        return SGB_OUT_OF_MEMORY;
    }
    SGB_TRY(SGB_NEW(context, &self.multiples, most));
    SGB_TRY(SGB_NEW(context, &self.places, most));
    SGB_TRY(SGB_NEW(context, &self.stacks, most));
    SGB_TRY(SGB_NEW(context, &self.open, matrix->footprint_count));
    for (size_t p = 0, first = 0; p < matrix->part_count; p++) {
        plan->sizes[p].first_stacked = first;
        stack_part(plan, &self, matrix->parts[p], &plan->sizes[p]);
        first += plan->sizes[p].pivot_count + matrix->parts[p].row_count;
    }
    return sgb_poll(context);
}
