/* Independent parts. The solutions are the product of theirs, so counts and degrees multiply and
 * dimensions add. */
#include <inttypes.h>

#include "solve/simplify/rules.h"

typedef struct product {
    sgb_parts parts;
    sgb_answer *answers;
} product;

static void product_clear(product *self)
{
    for (uint32_t k = 0; self->answers != NULL && k < self->parts.count; k++) {
        sgb_answer_clear(&self->answers[k]);
    }
    sgb_free(self->answers);
    sgb_parts_clear(&self->parts);
}

/* One digit of the odometer that lists the product: the points of a variable's part that agree with
 * the current point up to that variable. They are sorted, so they form a range. */
typedef struct digit {
    const sgb_answer *answer;
    const struct digit *parent; /* that of the part's previous variable, or NULL */
    uint32_t column, width;
    size_t begin, end;
} digit;

static sgb_residue value_at(const digit *self, size_t row)
{
    return self->answer->points[row * self->width + self->column];
}

/* Moves to the points that agree with point `row`. Returns false if the parent's range has ended.
 */
static bool move_to(digit *self, size_t row)
{
    const size_t last = self->parent != NULL ? self->parent->end : self->answer->listed;
    self->begin = self->end = row;
    while (self->end < last && value_at(self, self->end) == value_at(self, row)) {
        self->end++;
    }
    return row < last;
}

/* The first points of the product take only the first points of each part. */
static sgb_status list_points(sgb_context *context, sgb_answer *answer, const product *self,
                              uint32_t variables)
{
    SGB_SCRATCH digit *digits = NULL;
    SGB_SCRATCH uint32_t *latest = NULL; /* per part: its variable that was met last */
    SGB_TRY(SGB_NEW(context, &digits, variables));
    SGB_TRY(SGB_NEW(context, &latest, self->parts.count));
    answer->points = sgb_allocate(context, answer->listed, variables * sizeof *answer->points);
    if (answer->points == NULL) {
        return SGB_OUT_OF_MEMORY;
    }
    for (uint32_t v = 0; v < variables; v++) {
        const uint32_t part = self->parts.part_of[v];
        const uint32_t column = self->parts.images[v].variable;
        digits[v] = (digit){&self->answers[part], column > 0 ? &digits[latest[part]] : NULL, column,
                            .width = self->parts.parts[part].variables};
        latest[part] = v;
    }
    for (size_t i = 0, level = 0; i < answer->listed; i++) {
        for (; level < variables; level++) {
            const digit *parent = digits[level].parent;
            move_to(&digits[level], parent != NULL ? parent->begin : 0);
        }
        for (uint32_t v = 0; v < variables; v++) {
            answer->points[i * variables + v] = value_at(&digits[v], digits[v].begin);
        }
        while (level > 0 && !move_to(&digits[level - 1], digits[level - 1].end)) {
            level--;
        }
        SGB_TRY(sgb_poll(context));
    }
    return SGB_OK;
}

static sgb_status multiply_answers(const sgb_subproblem *problem, sgb_answer *answer,
                                   const product *self)
{
    sgb_context *context = problem->runtime->context;
    SGB_SCOPED(sgb_integer) count = 1;
    SGB_SCOPED(sgb_integer) factor = 0;
    double degree = 1;
    *answer = sgb_empty_answer(problem);
    answer->algorithm = self->answers[self->parts.by_size[self->parts.count - 1]].algorithm;
    answer->dimension = 0;
    for (uint32_t k = 0; k < self->parts.count; k++) {
        const sgb_answer *part = &self->answers[k];
        answer->verdict = SGB_MAX(answer->verdict, part->verdict);
        answer->dimension += part->dimension;
        answer->certified = answer->certified && part->certified;
        degree *= sgb_answer_degree(part);
        fmpz_set_str(&factor, part->count != NULL ? part->count : "0", 10);
        fmpz_mul(&count, &count, &factor);
    }
    sgb_answer_set_degree(answer, degree);
    if (answer->verdict == SGB_INFINITELY_MANY) {
        return SGB_OK;
    }
    const size_t limit = problem->options.max_solutions;
    answer->listed = fmpz_cmp_ui(&count, limit) < 0 ? fmpz_get_ui(&count) : limit;
    SGB_TRY(sgb_answer_set_count(context, answer, &count));
    return list_points(context, answer, self, problem->system->variables);
}

sgb_status sgb_solve_by_parts(const sgb_subproblem *problem, sgb_answer *answer, bool *solved)
{
    sgb_context *context = problem->runtime->context;
    SGB_SCOPED(product) self = {0};
    SGB_TRY(sgb_parts_init(context, &self.parts, problem->system));
    if (self.parts.count < 2) {
        return SGB_OK;
    }
    sgb_note(context, "simplified: %" PRIu32 " independent parts", self.parts.count);
    SGB_TRY(SGB_NEW(context, &self.answers, self.parts.count));
    *solved = true;

    /* The small ones go first, since one without solutions settles all. */
    for (uint32_t i = 0; i < self.parts.count; i++) {
        const uint32_t k = self.parts.by_size[i];
        SGB_SCOPED(sgb_system) part = {0};
        SGB_TRY(sgb_parts_extract(context, &part, &self.parts, k, problem->system));
        SGB_TRY(
            sgb_solve_smaller(problem, &self.answers[k], &part, problem->options.max_solutions));
        if (self.answers[k].verdict == SGB_NO_SOLUTION) {
            *answer = self.answers[k];
            self.answers[k] = (sgb_answer){0};
            return SGB_OK;
        }
    }
    return multiply_answers(problem, answer, &self);
}
