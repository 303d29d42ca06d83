/* Tropical homotopy with regeneration, after Jensen (arXiv 1601.02818), with random heights.
 *
 * A mixed cell is a pair of points of each support, all lowest in one direction u. Copies of the
 * unit simplex have one. Each copy in turn is scaled until it holds a support, whose points are
 * then lowered by a parameter t from far above the simplex to far below. A cell changes whenever
 * another point becomes as low as its pair. Those that end in the support go on to the next. */
#include "semigroup/polytope/mixed_cells.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/random.h"
#include "semigroup/order.h"

enum {
    /* With these, and the limit on variables, every height above a cell fits in 127 bits. */
    HEIGHT_BITS = 44,
    DEGREE_BITS = 15,
    DETERMINANT_BITS = 40,
    MOST_VARIABLES = 512,
    /* One exponent or one entry of the inverse, in multiply-adds. */
    ENTRY_COST = 45,
    STEPS_PER_POLL = 64,
};

/* Two events closer than this, relative to their time, cannot be ordered in floating point. */
static const double least_gap = 1e-14;

typedef struct point {
    sgb_monomial monomial;
    int64_t height;
} point;

/* The inverse is that of the matrix whose rows are the pairs' differences, times the determinant,
 * and is stored by columns. A cell is followed in memory by that and then by its pairs. */
typedef struct cell {
    int64_t determinant; /* positive */
    int64_t stage;       /* the support that is being lowered */
    int64_t inverse[];
} cell;

typedef struct homotopy {
    sgb_context *context;
    uint32_t n;

    /* Per support: n + 1 points of the unit simplex, as many of the scaled one, and its own. */
    point *points;
    size_t *starts;
    sgb_factor *axes; /* of the simplices' points */
    int64_t *degrees;

    int64_t *stack; /* of cells still to follow; the last is the current one */
    size_t depth, capacity, cell_size;
    sgb_wide *direction; /* u at t = 0, times the determinant */
    int64_t *coordinates;
    double work;
} homotopy;

static void homotopy_clear(homotopy *self)
{
    sgb_free(self->points);
    sgb_free(self->starts);
    sgb_free(self->axes);
    sgb_free(self->degrees);
    sgb_free(self->stack);
    sgb_free(self->direction);
    sgb_free(self->coordinates);
}

static cell *top_of(const homotopy *self)
{
    return (cell *)(self->stack + (self->depth - 1) * self->cell_size);
}

static int64_t *column_of(const homotopy *self, cell *own, size_t j)
{
    return own->inverse + j * self->n;
}

static int64_t *pair_of(const homotopy *self, cell *own, size_t j)
{
    return own->inverse + (size_t)self->n * self->n + 2 * j;
}

static size_t first_own_point(const homotopy *self, size_t j)
{
    return self->starts[j] + 2 * ((size_t)self->n + 1);
}

static sgb_status too_large(const homotopy *self)
{
    return sgb_fail(self->context, SGB_LIMIT, "the polytopes' determinants are too large");
}

/* In the first cell, copy j of the simplex has the pair 1 and x_j. */
static sgb_status lift_support(homotopy *self, uint32_t j, const sgb_monomials *support,
                               sgb_random *random)
{
    const uint32_t n = self->n;
    point *own = self->points + first_own_point(self, j);
    self->degrees[j] = 1;
    for (uint32_t p = 0; p < support->count; p++) {
        own[p] = (point){sgb_monomials_at(support, p),
                         (int64_t)(sgb_random_next(random) >> (64 - HEIGHT_BITS))};
        self->degrees[j] = SGB_MAX(self->degrees[j], sgb_monomial_degree(own[p].monomial));
    }
    if (self->degrees[j] >> DEGREE_BITS != 0) {
        return too_large(self);
    }
    point *unit = self->points + self->starts[j];
    for (uint32_t v = 0; v < n; v++) {
        sgb_factor *axes = self->axes + 2 * ((size_t)j * n + v);
        const int64_t height =
            v == j ? 0 : (int64_t)(sgb_random_next(random) >> (64 - HEIGHT_BITS));
        axes[0] = (sgb_factor){v, 1};
        axes[1] = (sgb_factor){v, (int32_t)self->degrees[j]};
        unit[1 + v] = (point){{axes, 1}, height};
        unit[n + 2 + v] = (point){{axes + 1, 1}, height * self->degrees[j]};
    }
    cell *first = top_of(self);
    column_of(self, first, j)[j] = 1;
    pair_of(self, first, j)[0] = (int64_t)self->starts[j];
    pair_of(self, first, j)[1] = (int64_t)self->starts[j] + 1 + j;
    return SGB_OK;
}

static sgb_status homotopy_init(homotopy *self, const sgb_monomials *supports)
{
    sgb_context *context = self->context;
    const size_t n = self->n;
    SGB_TRY(SGB_NEW(context, &self->starts, n + 1));
    for (size_t j = 0; j < n; j++) {
        self->starts[j + 1] = first_own_point(self, j) + supports[j].count;
    }
    SGB_TRY(SGB_NEW(context, &self->points, self->starts[n]));
    SGB_TRY(SGB_NEW(context, &self->axes, 2 * n * n));
    SGB_TRY(SGB_NEW(context, &self->degrees, n));
    SGB_TRY(SGB_NEW(context, &self->direction, n));
    SGB_TRY(SGB_NEW(context, &self->coordinates, n));
    self->cell_size = 2 + n * n + 2 * n;
    SGB_TRY(SGB_GROW(context, &self->stack, &self->capacity, self->cell_size));
    memset(self->stack, 0, self->cell_size * sizeof *self->stack);
    self->depth = 1;
    top_of(self)->determinant = 1;
    top_of(self)->stage = -1;
    sgb_random random = {self->starts[n]};
    for (uint32_t j = 0; j < n; j++) {
        SGB_TRY(lift_support(self, j, &supports[j], &random));
    }
    return SGB_OK;
}

static int64_t dot(sgb_monomial monomial, const int64_t *vector)
{
    int64_t sum = 0;
    for (size_t k = 0; k < monomial.count; k++) {
        sum += monomial.factors[k].exponent * vector[monomial.factors[k].variable];
    }
    return sum;
}

/* A point's height in the cell's direction at t = 0, times the determinant. */
static sgb_wide level_of(const homotopy *self, const cell *own, const point *p)
{
    sgb_wide sum = (sgb_wide)p->height * own->determinant;
    for (size_t k = 0; k < p->monomial.count; k++) {
        sum += p->monomial.factors[k].exponent * self->direction[p->monomial.factors[k].variable];
    }
    return sum;
}

static void find_direction(homotopy *self, cell *own)
{
    memset(self->direction, 0, self->n * sizeof *self->direction);
    for (size_t j = 0; j < self->n; j++) {
        const int64_t *pair = pair_of(self, own, j);
        const int64_t *column = column_of(self, own, j);
        const int64_t rise = self->points[pair[0]].height - self->points[pair[1]].height;
        for (size_t v = 0; v < self->n; v++) {
            self->direction[v] += (sgb_wide)rise * column[v];
        }
    }
}

/* The next point to become as low as its support's pair. */
typedef struct event {
    size_t support, point;
    double time, runner_up; /* values of -t; infinite if there is none */
} event;

/* The direction moves with t by `sign` times the stage's column of the inverse. */
static void scan_support(homotopy *self, cell *own, size_t j, int64_t sign, event *next)
{
    const size_t stage = (size_t)own->stage;
    const size_t simplex = (size_t)self->n + 1;
    const size_t lowered = j == stage ? first_own_point(self, j) : SIZE_MAX;
    const size_t first = self->starts[j] + (j < stage ? 2 : j == stage) * simplex;
    const size_t end = j <= stage ? self->starts[j + 1] : first + simplex;
    const int64_t *column = column_of(self, own, stage);
    const size_t base = (size_t)pair_of(self, own, j)[0];
    const int64_t base_slope =
        sign * dot(self->points[base].monomial, column) + (base >= lowered ? own->determinant : 0);
    const sgb_wide base_level = level_of(self, own, &self->points[base]);
    size_t entries = 0;
    for (size_t p = first; p < end; p++) {
        const point *other = &self->points[p];
        const int64_t slope = sign * dot(other->monomial, column) - base_slope +
                              (p >= lowered ? own->determinant : 0);
        entries += other->monomial.count + 1;
        if (slope <= 0) {
            continue;
        }
        const sgb_wide slack = level_of(self, own, other) - base_level;
        const double time =
            (slack == (int64_t)slack ? (double)(int64_t)slack : (double)slack) / (double)slope;
        if (time < next->time) {
            *next = (event){j, p, time, next->time};
        } else if (time < next->runner_up) {
            next->runner_up = time;
        }
    }
    self->work += (double)entries * ENTRY_COST;
}

static sgb_status find_event(homotopy *self, cell *own, event *next)
{
    const size_t stage = (size_t)own->stage;
    const int64_t *pair = pair_of(self, own, stage);
    const int64_t lowered = (int64_t)first_own_point(self, stage);
    const int64_t sign = (pair[0] >= lowered) - (pair[1] >= lowered);
    *next = (event){.time = INFINITY, .runner_up = INFINITY};
    find_direction(self, own);
    for (size_t j = 0; j < self->n; j++) {
        if (sign != 0 || j == stage) {
            scan_support(self, own, j, sign, next);
        }
    }
    self->work += 3.0 * self->n * self->n * ENTRY_COST;
    if (isfinite(next->time) && next->runner_up - next->time <= least_gap * fabs(next->time)) {
        return sgb_fail(self->context, SGB_LIMIT, "the random heights were unlucky");
    }
    return SGB_OK;
}

/* Puts the event's point in place of one of its pair. `coordinates` are those of the point less the
 * pair's first, on the pairs' differences. The divisions are exact. */
static sgb_status replace(const homotopy *self, cell *own, const event *next, bool first)
{
    int64_t *pair = pair_of(self, own, next->support);
    int64_t *pivot = column_of(self, own, next->support);
    int64_t determinant = self->coordinates[next->support];
    if (first) {
        pair[0] = pair[1];
        determinant = own->determinant - determinant;
        for (size_t v = 0; v < self->n; v++) {
            pivot[v] = -pivot[v];
        }
    }
    pair[1] = (int64_t)next->point;
    uint64_t bits = (uint64_t)determinant;
    for (size_t j = 0; j < self->n; j++) {
        int64_t *column = column_of(self, own, j);
        const int64_t factor = self->coordinates[j];
        if (j == next->support || (factor == 0 && determinant == own->determinant)) {
            continue;
        }
        for (size_t v = 0; v < self->n; v++) {
            sgb_wide entry = (sgb_wide)determinant * column[v] - (sgb_wide)factor * pivot[v];
            entry = entry == (int64_t)entry ? (int64_t)entry / own->determinant
                                            : entry / own->determinant;
            column[v] = (int64_t)entry;
            bits |= entry == column[v] && column[v] != INT64_MIN ? (uint64_t)llabs(column[v])
                                                                 : UINT64_MAX;
        }
    }
    own->determinant = determinant;
    return bits >> DETERMINANT_BITS == 0 ? SGB_OK : too_large(self);
}

/* The new point and its pair satisfy one linear relation with the other pairs. A cell splits if
 * both of its pair have positive coefficients. If one is negative two cells merge, and only that
 * which gains the earlier point goes on. */
static sgb_status flip(homotopy *self, const event *next)
{
    cell *own = top_of(self);
    const int64_t *pair = pair_of(self, own, next->support);
    for (size_t j = 0; j < self->n; j++) {
        const int64_t *column = column_of(self, own, j);
        self->coordinates[j] = dot(self->points[next->point].monomial, column) -
                               dot(self->points[pair[0]].monomial, column);
    }
    const int64_t of_second = self->coordinates[next->support];
    const int64_t of_first = own->determinant - of_second;
    if ((of_first < 0 && pair[0] < (int64_t)next->point) ||
        (of_second < 0 && pair[1] < (int64_t)next->point)) {
        self->depth--;
        return SGB_OK;
    }
    if (of_first > 0 && of_second > 0) {
        SGB_TRY(SGB_GROW(self->context, &self->stack, &self->capacity,
                         (self->depth + 1) * self->cell_size));
        own = top_of(self);
        self->depth++;
        memcpy(top_of(self), own, self->cell_size * sizeof *self->stack);
        SGB_TRY(replace(self, own, next, false));
    }
    return replace(self, top_of(self), next, of_first > 0);
}

/* Scales the next copy of the simplex, which multiplies one row of the matrix. */
static sgb_status begin_stage(const homotopy *self, cell *own)
{
    const size_t stage = (size_t)++own->stage;
    const int64_t degree = self->degrees[stage];
    own->determinant *= degree;
    uint64_t bits = (uint64_t)own->determinant;
    for (size_t k = 0; k < (size_t)self->n * self->n; k++) {
        own->inverse[k] *= k / self->n == stage ? 1 : degree;
        bits |= (uint64_t)llabs(own->inverse[k]);
    }
    pair_of(self, own, stage)[0] += self->n + 1;
    pair_of(self, own, stage)[1] += self->n + 1;
    return bits >> DETERMINANT_BITS == 0 ? SGB_OK : too_large(self);
}

sgb_status sgb_sum_mixed_cells(sgb_context *context, fmpz_t volume, uint32_t variables,
                               const sgb_monomials *supports, double effort)
{
    fmpz_set_ui(volume, variables == 0);
    if (variables == 0) {
        return SGB_OK;
    }
    if (variables > MOST_VARIABLES || pow(variables, 3) * ENTRY_COST > effort) {
        return sgb_fail(context, SGB_LIMIT, "too costly, in so many variables");
    }
    SGB_SCOPED(homotopy) self = {context, .n = variables};
    SGB_TRY(homotopy_init(&self, supports));
    SGB_TRY(begin_stage(&self, top_of(&self)));
    for (size_t steps = 0; self.depth > 0; steps++) {
        if (self.work > effort) {
            return sgb_fail(context, SGB_LIMIT, "too costly, as the mixed cells are too many");
        }
        if (steps % STEPS_PER_POLL == 0) {
            SGB_TRY(sgb_poll(context));
        }
        cell *own = top_of(&self);
        const int64_t *pair = pair_of(&self, own, (size_t)own->stage);
        if ((size_t)SGB_MIN(pair[0], pair[1]) < first_own_point(&self, (size_t)own->stage)) {
            event next;
            SGB_TRY(find_event(&self, own, &next));
            self.depth -= isfinite(next.time) ? 0U : 1U;
            if (isfinite(next.time)) {
                SGB_TRY(flip(&self, &next));
            }
        } else if (own->stage + 1 < variables) {
            SGB_TRY(begin_stage(&self, own));
        } else {
            fmpz_add_ui(volume, volume, (ulong)own->determinant);
            self.depth--;
        }
    }
    return SGB_OK;
}
