/* M4RIE's side of `bench kernels`. It is a program of its own, so that sparsegb does not need it.
 *
 *     sparsegb-m4rie product|vector|triangular|echelon MODULUS SIZE SECONDS
 *
 * The modulus is the integer whose bit i is the coefficient of a^i. It repeats the operation until
 * that has taken SECONDS, and prints the iterations, their total wall and processor time, and the
 * layout. M4RIE has two layouts, packed and sliced, so this times both and prints the faster. */
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include <m4rie/m4rie.h>

enum {
    MOST_CORANK = 8 /* of a random matrix. A lower rank would make elimination look fast */
};

typedef struct timing {
    long iterations;
    double seconds, cpu_seconds;
} timing;

/* The same matrix in both layouts. */
typedef struct matrix {
    mzed_t *packed;
    mzd_slice_t *sliced;
} matrix;

static matrix random_matrix(const gf2e *field, rci_t rows, rci_t columns, bool is_triangular)
{
    mzed_t *packed = mzed_init(field, rows, columns);
    mzed_randomize(packed);
    for (rci_t i = 0; is_triangular && i < rows; i++) {
        for (rci_t j = 0; j <= i; j++) {
            mzed_write_elem(packed, i, j, j < i ? 0 : mzed_read_elem(packed, i, j) | 1);
        }
    }
    return (matrix){packed, mzed_slice(NULL, packed)};
}

static double seconds_of(clockid_t clock)
{
    struct timespec now;
    clock_gettime(clock, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static void eliminate(matrix c, bool sliced)
{
    const rci_t n = c.packed->nrows;
    mzp_t *rows = mzp_init(n), *columns = mzp_init(n);
    const rci_t rank =
        sliced ? mzd_slice_ple(c.sliced, rows, columns) : mzed_ple(c.packed, rows, columns);
    if (rank + MOST_CORANK < n) {
        fputs("sparsegb-m4rie: the matrix is far from full rank\n", stderr);
        exit(1);
    }
    mzp_free(rows);
    mzp_free(columns);
}

static void operate(const char *operation, matrix a, matrix b, matrix c, bool sliced)
{
    const bool is_triangular = strcmp(operation, "triangular") == 0;
    if (strcmp(operation, "echelon") == 0) {
        eliminate(c, sliced);
    } else if (is_triangular && sliced) {
        mzd_slice_trsm_upper_left(a.sliced, c.sliced);
    } else if (is_triangular) {
        mzed_trsm_upper_left(a.packed, c.packed);
    } else if (sliced) {
        mzd_slice_mul(c.sliced, a.sliced, b.sliced);
    } else {
        mzed_mul(c.packed, a.packed, b.packed);
    }
}

static timing measure(const char *operation, matrix a, matrix b, matrix c, bool sliced,
                      double seconds)
{
    const bool is_in_place = strcmp(operation, "product") != 0 && strcmp(operation, "vector") != 0;
    timing total = {0};
    for (; total.seconds < seconds; total.iterations++) {
        if (is_in_place) {
            mzed_copy(c.packed, b.packed);
            mzd_slice_copy(c.sliced, b.sliced);
        } else {
            mzd_slice_set_ui(c.sliced, 0); /* a sliced product adds to it */
        }
        const double cpu_start = seconds_of(CLOCK_PROCESS_CPUTIME_ID);
        const double start = seconds_of(CLOCK_MONOTONIC);
        operate(operation, a, b, c, sliced);
        total.seconds += seconds_of(CLOCK_MONOTONIC) - start;
        total.cpu_seconds += seconds_of(CLOCK_PROCESS_CPUTIME_ID) - cpu_start;
    }
    return total;
}

int main(int argc, char **argv)
{
    if (argc != 5) {
        fputs("usage: sparsegb-m4rie OPERATION MODULUS SIZE SECONDS\n", stderr);
        return 2;
    }
    const char *operation = argv[1];
    const gf2e *field = gf2e_init(strtoul(argv[2], NULL, 10));
    const rci_t n = (rci_t)strtol(argv[3], NULL, 10);
    const rci_t rows = strcmp(operation, "vector") == 0 ? 1 : n;
    const double seconds = strtod(argv[4], NULL);
    const matrix a = random_matrix(field, rows, n, strcmp(operation, "triangular") == 0);
    const matrix b = random_matrix(field, n, n, false), c = random_matrix(field, rows, n, false);
    const timing packed = measure(operation, a, b, c, false, seconds);
    const timing sliced = measure(operation, a, b, c, true, seconds);
    const bool slices =
        sliced.seconds / (double)sliced.iterations < packed.seconds / (double)packed.iterations;
    const timing best = slices ? sliced : packed;
    printf("%ld %.9g %.9g %s\n", best.iterations, best.seconds, best.cpu_seconds,
           slices ? "sliced" : "packed");
    return 0;
}
