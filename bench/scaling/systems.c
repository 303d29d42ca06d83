#include "bench/scaling/systems.h"

#include <math.h>

/* These make the default study last about a minute on two cores. */
enum {
    STRONG_NX = 10, /* of bidegree (2, 1), on two threads */
    STRONG_NY = 4,
    WEAK_NX = 6,  /* bilinear */
    WEAK_NY = 36, /* on one thread */
};

/* The monomials of at most this degree in n variables. */
static long count_monomials(long n, long degree)
{
    long count = 1;
    for (long k = 1; k <= degree; k++) {
        count = count * (n + k) / k;
    }
    return count;
}

/* The columns of the Macaulay matrix of a degree, for equations of bidegree (dx, 1). */
static long count_columns(long dx, long nx, long ny, long degree)
{
    return count_monomials(nx, dx * degree) * count_monomials(ny, degree);
}

static long fewest_equations(long dx, long nx, long ny)
{
    const long linear = count_columns(dx, nx, ny, 1), quadratic = count_columns(dx, nx, ny, 2);
    long m = 0;
    while (quadratic - m * linear + m * (m - 1) / 2 > 0) {
        m++;
    }
    return m;
}

/* The work goes as the cube of the columns. */
void sgb_put_strong_system(sgb_text *text, double threads)
{
    const double columns =
        (double)count_columns(2, STRONG_NX, STRONG_NY, 2) * cbrt(fmax(threads / 2, 1));
    long nx = STRONG_NX, ny = STRONG_NY;
    while ((double)count_columns(2, nx, ny, 2) < columns) {
        nx++;
        ny++;
    }
    sgb_text_printf(text, "bidegree/%ld/%ld/%ld", nx, ny, fewest_equations(2, nx, ny));
}

/* The work goes as the sixth power of NY. */
void sgb_put_weak_system(sgb_text *text, double threads)
{
    const long ny = lround(WEAK_NY * pow(threads, 1.0 / 6));
    sgb_text_printf(text, "bilinear/%d/%ld/%ld", WEAK_NX, ny, fewest_equations(1, WEAK_NX, ny));
}
