#include "bench/kernels/flint.h"

#include <flint/fq_zech.h>
#include <flint/fq_zech_mat.h>
#include <flint/fq_zech_vec.h>
#include <flint/nmod.h>
#include <flint/nmod_mat.h>
#include <flint/nmod_poly.h>
#include <flint/nmod_vec.h>

#include "base/memory.h"

enum {
    /* Random vectors that a result is checked on. A wrong one passes each once in the field's size.
     */
    PROBES = 4,
    /* Bytes for an entry of a square: three matrices, and as much again for temporaries. Over
     * GF(2^k) those hold long integers. */
    ENTRY_BYTES = 6 * sizeof(ulong),
    BINARY_ENTRY_BYTES = 400,
    BINARY_SIZE = 1 << SGB_MAX_EXTENSION_DEGREE,
};

static void time_modulo_prime(const sgb_operands *operands, sgb_timing *timing, slong *order)
{
    const sgb_operation operation = operands->operation;
    const slong n = (slong)operands->b.rows;
    nmod_mat_t a, b, c;
    sgb_matrix_to_flint(a, operands->a);
    sgb_matrix_to_flint(b, operands->b);
    nmod_mat_init_set(c, b);
    while (timing->seconds < SGB_LEAST_SECONDS) {
        if (operation == SGB_OPERATION_ECHELON) {
            nmod_mat_set(c, b);
        }
        sgb_start_iteration(timing);
        if (operation == SGB_OPERATION_PRODUCT) {
            nmod_mat_mul(c, a, b);
        } else if (operation == SGB_OPERATION_TRIANGULAR) {
            nmod_mat_solve_triu(c, a, b, 0);
        } else if (operation == SGB_OPERATION_ECHELON) {
            nmod_mat_lu(order, c, 0);
        } else {
            nmod_mat_nmod_vec_mul(&nmod_mat_entry(c, 0, 0), &nmod_mat_entry(a, 0, 0), n, b);
        }
        sgb_end_iteration(timing);
    }
    nmod_mat_clear(a);
    nmod_mat_clear(b);
    nmod_mat_clear(c);
}

/* An entry is read as a logarithm, which leaves a random matrix random and keeps its zeros. */
static void matrix_to_logarithms(fq_zech_mat_t copy, sgb_matrix matrix, const fq_zech_ctx_t field)
{
    fq_zech_mat_init(copy, (slong)matrix.rows, (slong)matrix.columns, field);
    for (size_t i = 0; i < matrix.rows; i++) {
        for (size_t j = 0; j < matrix.columns; j++) {
            const sgb_residue x = sgb_matrix_get(&matrix, i, j);
            if (x != 0) {
                fq_zech_mat_entry(copy, (slong)i, (slong)j)->value = x - 1;
            }
        }
    }
}

/* Zech's logarithms are FLINT's fastest form of a small field. It chooses their modulus. */
static void time_in_binary_field(const sgb_operands *operands, sgb_timing *timing, slong *order)
{
    const sgb_operation operation = operands->operation;
    fmpz two = 2;
    fq_zech_ctx_t field;
    fq_zech_ctx_init(field, &two, __builtin_ctzll(operands->runtime->field.size), "a");
    fq_zech_mat_t a, b, c;
    matrix_to_logarithms(a, operands->a, field);
    matrix_to_logarithms(b, operands->b, field);
    fq_zech_mat_init_set(c, b, field);
    while (timing->seconds < SGB_LEAST_SECONDS) {
        if (operation == SGB_OPERATION_ECHELON) {
            fq_zech_mat_set(c, b, field);
        }
        sgb_start_iteration(timing);
        if (operation == SGB_OPERATION_PRODUCT) {
            fq_zech_mat_mul(c, a, b, field);
        } else if (operation == SGB_OPERATION_TRIANGULAR) {
            fq_zech_mat_solve_triu(c, a, b, 0, field);
        } else if (operation == SGB_OPERATION_ECHELON) {
            fq_zech_mat_lu(order, c, 0, field);
        } else {
            fq_zech_mat_vec_mul(fq_zech_mat_entry(c, 0, 0), fq_zech_mat_entry(a, 0, 0),
                                (slong)operands->b.rows, b, field);
        }
        sgb_end_iteration(timing);
    }
    fq_zech_mat_clear(a, field);
    fq_zech_mat_clear(b, field);
    fq_zech_mat_clear(c, field);
    fq_zech_ctx_clear(field);
}

sgb_status sgb_time_flint(const sgb_operands *operands, sgb_timing *timing)
{
    sgb_context *context = operands->runtime->context;
    const bool is_binary = operands->runtime->field.kind == SGB_BINARY;
    const double entries = (double)operands->b.rows * (double)operands->b.rows;
    SGB_TRY(sgb_require_memory(context, entries * (is_binary ? BINARY_ENTRY_BYTES : ENTRY_BYTES),
                               "FLINT"));
    SGB_SCRATCH slong *order = NULL;
    SGB_TRY(SGB_NEW(context, &order, operands->b.rows));
    if (is_binary) {
        time_in_binary_field(operands, timing, order);
    } else {
        time_modulo_prime(operands, timing, order);
    }
    return sgb_poll(context);
}

static void set_bits(nmod_poly_t f, uint64_t bits)
{
    for (slong i = 0; i <= SGB_MAX_EXTENSION_DEGREE; i++) {
        nmod_poly_set_coeff_ui(f, i, bits >> i & 1);
    }
}

/* The multiplication table of GF(2^k), from FLINT's polynomials. */
static void tabulate_products(uint8_t *products, const sgb_field *field)
{
    nmod_poly_t modulus, x, y, product;
    nmod_poly_init(modulus, 2);
    nmod_poly_init(x, 2);
    nmod_poly_init(y, 2);
    nmod_poly_init(product, 2);
    set_bits(modulus, field->modulus);
    for (uint64_t i = 0; i < field->size; i++) {
        set_bits(x, i);
        for (uint64_t j = 0; j < field->size; j++) {
            set_bits(y, j);
            nmod_poly_mulmod(product, x, y, modulus);
            for (slong bit = 0; bit < product->length; bit++) {
                products[i * BINARY_SIZE + j] |= (uint8_t)(product->coeffs[bit] << bit);
            }
        }
    }
    nmod_poly_clear(modulus);
    nmod_poly_clear(x);
    nmod_poly_clear(y);
    nmod_poly_clear(product);
}

/* A field's arithmetic that owes nothing to the kernels. */
typedef struct oracle {
    nmod_t prime;
    const uint8_t *products; /* of GF(2^k), or NULL */
} oracle;

/* image = matrix * vector. */
static void apply(const oracle *by, ulong *image, sgb_matrix matrix, const ulong *vector)
{
    for (size_t i = 0; i < matrix.rows; i++) {
        ulong sum = 0;
        for (size_t j = 0; j < matrix.columns; j++) {
            const ulong x = sgb_matrix_get(&matrix, i, j);
            sum = by->products != NULL
                      ? sum ^ by->products[x * BINARY_SIZE + vector[j]]
                      : nmod_add(sum, nmod_mul(x, vector[j], by->prime), by->prime);
        }
        image[i] = sum;
    }
}

sgb_status sgb_check_product(sgb_runtime *runtime, sgb_matrix a, sgb_matrix b, sgb_matrix c)
{
    sgb_context *context = runtime->context;
    const sgb_field *field = &runtime->field;
    SGB_SCRATCH uint8_t *products = NULL;
    if (field->kind == SGB_BINARY) {
        SGB_TRY(SGB_NEW(context, &products, (size_t)BINARY_SIZE * BINARY_SIZE));
        tabulate_products(products, field);
    }
    oracle by = {.products = products};
    nmod_init(&by.prime, field->prime);
    SGB_SCRATCH ulong *probe = NULL;
    SGB_TRY(SGB_NEW(context, &probe, b.columns + b.rows + 2 * c.rows));
    ulong *middle = probe + b.columns, *left = middle + b.rows, *right = left + c.rows;
    sgb_random random = {1};
    for (size_t trial = 0; trial < PROBES; trial++) {
        for (size_t j = 0; j < b.columns; j++) {
            probe[j] = sgb_field_random(field, &random);
        }
        apply(&by, middle, b, probe);
        apply(&by, left, a, middle);
        apply(&by, right, c, probe);
        if (!_nmod_vec_equal(left, right, (slong)c.rows)) {
            return sgb_fail(context, SGB_FAILED, "FLINT finds the result wrong");
        }
    }
    return SGB_OK;
}
