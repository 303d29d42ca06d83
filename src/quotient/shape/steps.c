/* The recurrence of sequences.h, one term at a time.
 *
 * The latest terms of all chains lie side by side, in a window that slides along a tape. When it
 * moves by one place, each chain's oldest term makes room for the newest of the chain before it. */
#include "base/memory.h"
#include "quotient/shape/sequences.h"
#include "runtime/scheduler.h"

enum {
    ROW_NANOSECONDS = 2, /* besides one for each entry */
    TASK_ROWS = 256,
};

typedef struct weight {
    uint32_t position; /* in the window */
    sgb_residue value;
} weight;

/* A row of weights for each chain's end, and then for each vector. */
typedef struct recurrence {
    const sgb_field *field;
    size_t rows;
    size_t *starts;
    weight *weights; /* NULL while they are counted */
    const sgb_residue *window;
    sgb_residue *sums;
} recurrence;

static void recurrence_clear(recurrence *self)
{
    sgb_free(self->starts);
    sgb_free(self->weights);
    sgb_free(self->sums);
}

/* The first pass counts each row's weights, and the second places them from the row's end down. */
static void add_weight(const recurrence *self, size_t row, uint32_t position, sgb_residue value)
{
    if (row == SGB_ABSENT || value == 0) {
        return;
    }
    if (self->weights == NULL) {
        self->starts[row]++;
    } else {
        self->weights[--self->starts[row]] = (weight){position, value};
    }
}

static void add_weights(const recurrence *self, const sgb_chains *chains, sgb_matrix vectors)
{
    const sgb_multiplication *map = chains->map;
    const uint32_t *ended = chains->ended, *positions = chains->positions;
    for (size_t k = 0; k < map->unit_count; k++) {
        add_weight(self, ended[map->sources[k]], positions[map->targets[k]], 1);
    }
    for (size_t k = 0; k < map->entry_count; k++) {
        const sgb_map_entry entry = map->entries[k];
        add_weight(self, ended[entry.row], positions[entry.column], entry.value);
    }
    for (size_t j = 0; j < map->dimension; j++) {
        for (size_t k = 0; k < map->dense.rows; k++) {
            add_weight(self, ended[map->dense_rows[k]], positions[j],
                       sgb_matrix_get(&map->dense, k, j));
        }
        for (size_t k = 0; k < vectors.rows; k++) {
            add_weight(self, chains->count + k, positions[j], sgb_matrix_get(&vectors, k, j));
        }
    }
}

static sgb_status recurrence_init(sgb_context *context, recurrence *self, const sgb_chains *chains,
                                  sgb_matrix vectors)
{
    *self = (recurrence){vectors.field, .rows = chains->count + vectors.rows};
    SGB_TRY(SGB_NEW(context, &self->sums, self->rows));
    SGB_TRY(SGB_NEW(context, &self->starts, self->rows + 1));
    add_weights(self, chains, vectors);
    for (size_t i = 0; i < self->rows; i++) {
        self->starts[i + 1] += self->starts[i];
    }
    SGB_TRY(SGB_NEW(context, &self->weights, self->starts[self->rows]));
    add_weights(self, chains, vectors);
    return SGB_OK;
}

static sgb_status sum_rows(void *argument, size_t index, sgb_worker *worker)
{
    (void)worker;
    const recurrence self = *(const recurrence *)argument;
    const sgb_field field = *self.field; /* a copy, which no store can change */
    for (size_t i = index * TASK_ROWS; i < SGB_MIN((index + 1) * TASK_ROWS, self.rows); i++) {
        sgb_residue sum = 0;
        for (size_t k = self.starts[i]; k < self.starts[i + 1]; k++) {
            const weight own = self.weights[k];
            sum = sgb_field_add(&field, sum,
                                sgb_field_multiply(&field, own.value, self.window[own.position]));
        }
        self.sums[i] = sum;
    }
    return SGB_OK;
}

static double step_work(const sgb_field *field, size_t rows, size_t weights)
{
    return sgb_scalar_work(field) * (ROW_NANOSECONDS * (double)rows + (double)weights);
}

double sgb_work_by_steps(const sgb_chains *chains, sgb_matrix vectors, size_t length)
{
    const sgb_multiplication *map = chains->map;
    size_t weights = map->entry_count + map->dense.rows * map->dimension;
    for (size_t k = 0; k < vectors.rows; k++) {
        for (size_t j = 0; j < vectors.columns; j++) {
            weights += sgb_matrix_get(&vectors, k, j) != 0;
        }
    }
    return (double)length * step_work(vectors.field, chains->count + vectors.rows, weights);
}

sgb_status sgb_sequences_by_steps(sgb_runtime *runtime, sgb_matrix terms, const sgb_chains *chains,
                                  sgb_matrix vectors, sgb_random *random)
{
    const sgb_field *field = &runtime->field;
    SGB_SCOPED(recurrence) self = {0};
    SGB_SCRATCH sgb_residue *tape = NULL;
    SGB_TRY(recurrence_init(runtime->context, &self, chains, vectors));
    SGB_TRY(SGB_NEW(runtime->context, &tape, vectors.columns + terms.rows));
    for (size_t j = 0; j < vectors.columns; j++) {
        tape[j] = sgb_field_random(field, random);
    }
    const double work = step_work(field, self.rows, self.starts[self.rows]);
    for (size_t k = 0; k < terms.rows; k++) {
        self.window = tape + k;
        SGB_TRY(sgb_parallel_for(runtime, "terms", sgb_divide_up(self.rows, TASK_ROWS), work,
                                 sum_rows, &self));
        for (size_t j = 0; j < chains->count; j++) {
            tape[k + chains->starts[j + 1]] = self.sums[j];
        }
        sgb_row_load(field, sgb_matrix_at(&terms, k, 0), self.sums + chains->count, vectors.rows);
        sgb_count_work(runtime, (uint64_t)work);
    }
    return SGB_OK;
}

/* Horner's rule is the same recurrence, transposed: the window slides the other way, and each row's
 * weights are added to it. */
sgb_status sgb_annihilates(sgb_runtime *runtime, bool *is_zero, const sgb_poly *f,
                           const sgb_chains *chains, sgb_matrix vector)
{
    const sgb_field field = runtime->field; /* a copy, which no store can change */
    SGB_SCOPED(recurrence) self = {0};
    SGB_SCRATCH sgb_residue *tape = NULL;
    SGB_TRY(recurrence_init(runtime->context, &self, chains, vector));
    SGB_TRY(SGB_NEW(runtime->context, &tape, vector.columns + sgb_poly_length(f)));
    for (size_t k = sgb_poly_length(f); k-- > 0;) {
        sgb_residue *window = tape + k;
        for (size_t j = 0; j < chains->count; j++) {
            self.sums[j] = window[chains->starts[j + 1]];
            window[chains->starts[j + 1]] = 0;
        }
        self.sums[chains->count] = sgb_poly_get(f, k);
        for (size_t i = 0; i < self.rows; i++) {
            for (size_t at = self.starts[i]; at < self.starts[i + 1]; at++) {
                const weight own = self.weights[at];
                window[own.position] =
                    sgb_field_multiply_add(&field, window[own.position], own.value, self.sums[i]);
            }
        }
        sgb_count_work(runtime, (uint64_t)step_work(&field, self.rows, self.starts[self.rows]));
        SGB_TRY(sgb_poll(runtime->context));
    }
    *is_zero = true;
    for (size_t j = 0; j < vector.columns; j++) {
        *is_zero &= tape[j] == 0;
    }
    return SGB_OK;
}
