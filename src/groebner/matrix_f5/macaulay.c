#include "groebner/matrix_f5/macaulay.h"

#include <string.h>

#include "base/memory.h"
#include "groebner/matrix_f5/matrix_f5.h"
#include "runtime/scheduler.h"

void sgb_macaulay_clear(sgb_macaulay *matrix)
{
    sgb_free(matrix->monomials);
    sgb_free(matrix->column_of);
    sgb_free(matrix->products);
    sgb_free(matrix->rows);
    *matrix = (sgb_macaulay){0};
}

static sgb_status order_columns(sgb_context *context, sgb_macaulay *matrix,
                                const sgb_inputs *inputs, uint32_t degree)
{
    const uint32_t count = inputs->layer_sizes[degree];
    matrix->column_count = count;
    SGB_TRY(SGB_NEW(context, &matrix->monomials, count));
    SGB_TRY(SGB_NEW(context, &matrix->column_of, count));
    for (uint32_t i = 0; i < count; i++) {
        matrix->monomials[i] = i;
    }
    SGB_TRY(sgb_order_sort(context, &inputs->embedding->order, &inputs->layers.monomials,
                           matrix->monomials, count));
    for (uint32_t column = 0; column < count; column++) {
        matrix->column_of[matrix->monomials[column]] = column;
    }
    return SGB_OK;
}

typedef struct multiples {
    const sgb_macaulay *matrix;
    const sgb_inputs *inputs;
    const sgb_input_class *kind;
    uint32_t *products; /* one line per multiplier */
} multiples;

static sgb_status multiply_class(void *argument, size_t t, sgb_worker *worker)
{
    const multiples *job = argument;
    const sgb_monomials *layers = &job->inputs->layers.monomials;
    const size_t width = sgb_input_class_width(job->kind);
    const sgb_monomial multiplier = sgb_monomials_at(layers, (uint32_t)t);
    SGB_SCRATCH sgb_factor *factors = NULL;
    SGB_TRY(SGB_NEW(worker->runtime->context, &factors, job->inputs->embedding->system->variables));
    for (size_t s = 0; s < width; s++) {
        /* The layers hold this product, so it does not overflow. */
        const size_t count = sgb_monomial_multiply(
            factors, multiplier, sgb_monomials_at(layers, job->kind->monomials[s]), 1);
        const uint32_t number = sgb_monomials_find(layers, (sgb_monomial){factors, count});
        job->products[t * width + s] = job->matrix->column_of[number];
    }
    return SGB_OK;
}

sgb_status sgb_macaulay_init(sgb_runtime *runtime, sgb_macaulay *matrix, const sgb_inputs *inputs,
                             const sgb_criterion *criterion, uint32_t degree)
{
    sgb_context *context = runtime->context;
    size_t classes = 0;
    double product_count = 0;
    double row_count = 0;
    for (; classes < inputs->class_count && inputs->classes[classes].degree <= degree; classes++) {
        const sgb_input_class *kind = &inputs->classes[classes];
        const double multipliers = inputs->layer_sizes[degree - kind->degree];
        product_count += multipliers * (double)sgb_input_class_width(kind);
        row_count += multipliers * (double)kind->tails.rows;
    }
    if (row_count > INT32_MAX) {
        return sgb_fail(context, SGB_LIMIT, "the Macaulay matrix has more than 2^31 rows");
    }
    SGB_TRY(sgb_require_memory(
        context, product_count * sizeof(uint32_t) + row_count * sizeof(sgb_macaulay_row),
        "listing the Macaulay matrix"));
    SGB_TRY(order_columns(context, matrix, inputs, degree));
    SGB_TRY(SGB_NEW(context, &matrix->products, (size_t)product_count));
    SGB_TRY(SGB_NEW(context, &matrix->rows, (size_t)row_count));

    uint32_t *products = matrix->products;
    for (size_t c = 0; c < classes; c++) {
        const sgb_input_class *kind = &inputs->classes[c];
        const size_t width = sgb_input_class_width(kind);
        const uint32_t multipliers = inputs->layer_sizes[degree - kind->degree];
        const uint32_t *leads = criterion->leads[degree - kind->degree];
        SGB_TRY(sgb_parallel_for(runtime, "multiples", multipliers,
                                 (double)(multipliers * width) * SGB_MONOMIAL_COST, multiply_class,
                                 &(multiples){matrix, inputs, kind, products}));
        for (uint32_t r = 0; r < kind->tails.rows; r++) {
            for (uint32_t t = 0; t < multipliers; t++) {
                if (leads[t] >= kind->first_index + r) {
                    matrix->rows[matrix->row_count++] =
                        (sgb_macaulay_row){kind, r, t, products + t * width};
                }
            }
        }
        products += multipliers * width;
    }
    return SGB_OK;
}

void sgb_criterion_clear(sgb_criterion *criterion)
{
    for (size_t degree = 0; degree < criterion->degrees; degree++) {
        sgb_free(criterion->leads[degree]);
    }
    sgb_free(criterion->leads);
    *criterion = (sgb_criterion){0};
}

typedef struct transcription {
    const sgb_macaulay *matrix;
    const sgb_block_matrix *dense;
} transcription;

static sgb_status write_area(void *argument, sgb_area area, sgb_worker *worker)
{
    const transcription *job = argument;
    const sgb_matrix target = sgb_area_of(job->dense, area);
    for (size_t i = 0; i < area.rows; i++) {
        const sgb_macaulay_row *row = &job->matrix->rows[area.row + i];
        const sgb_matrix *tails = &row->kind->tails;
        const uint32_t *columns = sgb_row_tail_columns(row);
        const size_t leading = sgb_row_leading_column(row) - area.column;
        if (leading < area.columns) {
            sgb_matrix_set(&target, i, leading, sgb_field_minus_one(&worker->runtime->field));
        }
        for (size_t s = sgb_count_below(columns, tails->columns, area.column);
             s < tails->columns && columns[s] - area.column < area.columns; s++) {
            sgb_matrix_set(&target, i, columns[s] - area.column,
                           sgb_matrix_get(tails, row->polynomial, s));
        }
    }
    return SGB_OK;
}

/* Reduction by known pivots mixes the polynomials' indices, so the leading monomials of each
 * (f_0, ..., f_i) come from a stable elimination of the whole matrix. The degree being solved,
 * which costs far more than those below it, never needs this. */
static sgb_status find_leads(sgb_runtime *runtime, uint32_t *leads, const sgb_macaulay *matrix)
{
    SGB_SCOPED(sgb_block_matrix) dense = {0};
    SGB_SCOPED(sgb_echelon) echelon = {0};
    SGB_TRY(sgb_block_matrix_deal(runtime, &dense, matrix->row_count, matrix->column_count,
                                  SGB_CUT_IF_SHARED));
    SGB_TRY(sgb_for_areas(runtime, "build", &dense, (double)dense.rows * (double)dense.columns,
                          write_area, &(transcription){matrix, &dense}));
    SGB_TRY(sgb_echelonize_blocks(runtime, &echelon, &dense, SGB_ECHELON_PROFILE));
    for (size_t k = 0; k < echelon.rank; k++) {
        const sgb_macaulay_row *row = &matrix->rows[echelon.pivot_rows[k]];
        leads[matrix->monomials[echelon.pivot_columns[k]]] =
            row->kind->first_index + row->polynomial;
    }
    return SGB_OK;
}

sgb_status sgb_criterion_update(sgb_runtime *runtime, sgb_criterion *criterion,
                                const sgb_inputs *inputs)
{
    sgb_context *context = runtime->context;
    while (inputs->class_count > 0 &&
           criterion->degrees + inputs->classes[0].degree <= inputs->layers.degree) {
        const uint32_t degree = (uint32_t)criterion->degrees;
        const size_t count = inputs->layer_sizes[degree];
        SGB_TRY(SGB_GROW(context, &criterion->leads, &criterion->capacity, criterion->degrees + 1));
        SGB_TRY(SGB_NEW(context, &criterion->leads[degree], count));
        criterion->degrees++;
        memset(criterion->leads[degree], 0xff, count * sizeof(uint32_t));
        if (degree >= inputs->classes[0].degree) {
            SGB_SCOPED(sgb_macaulay) matrix = {0};
            SGB_TRY(sgb_macaulay_init(runtime, &matrix, inputs, criterion, degree));
            SGB_TRY(find_leads(runtime, criterion->leads[degree], &matrix));
        }
    }
    return SGB_OK;
}
