/* The points are lifted to random heights, and the simplices are the lower facets. They are the
 * optimal bases of a linear program, so a pivot of the dual simplex method leads from one to its
 * neighbour. Reverse search (Avis and Fukuda) visits each once without remembering any.
 *
 * A simplex leaves out the facets that separate it from a random point of the first. The half-open
 * simplices then partition the polytope, and their Ehrhart series add up. */
#include "semigroup/polytope/triangulation.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/random.h"
#include "semigroup/order.h"

enum {
    /* Of a height, and of a coordinate of the random point. Ties are then most unlikely. */
    RANDOM_BITS = 36,
    /* Of a determinant, so that its products with those fit in 63 bits. */
    DETERMINANT_BITS = 20,
    /* Copying and updating one entry of the tableau, in multiply-adds. */
    ENTRY_COST = 60,
};

/* Column p holds the barycentric coordinates of point p in the simplex, times its determinant. A
 * last column does so for the random point, and a last row holds the heights above the simplex. */
typedef struct tableau {
    sgb_context *context;
    size_t rows, points; /* without the last row and column */
    int64_t *entries;    /* of each simplex on the way from the first to this one */
    size_t size, capacity;
    int64_t determinant;
    uint32_t *vertices; /* per row */

    /* The pivots on that way, and what they replaced. */
    struct pivot {
        uint32_t row, vertex;
        int64_t determinant;
    } * path;
    size_t depth, path_capacity;

    int32_t *box; /* the lattice points of the simplex's parallelepiped, by their coordinates */
    size_t box_capacity;
} tableau;

static void tableau_clear(tableau *self)
{
    sgb_free(self->entries);
    sgb_free(self->vertices);
    sgb_free(self->path);
    sgb_free(self->box);
}

void sgb_triangulation_clear(sgb_triangulation *triangulation)
{
    sgb_free(triangulation->numerator);
    *triangulation = (sgb_triangulation){0};
}

double sgb_simplex_cost(uint32_t variables, uint32_t points)
{
    return (SGB_MIN(variables, points) + 2.0) * points * ENTRY_COST;
}

static int64_t *row_of(const tableau *self, size_t row)
{
    return self->entries + self->depth * self->size + row * (self->points + 1);
}

static sgb_status too_large(const tableau *self)
{
    return sgb_fail(self->context, SGB_LIMIT, "the polytope's determinants are too large");
}

/* Fraction-free, and keeps the determinant positive. The divisions are exact, so they are done by
 * a shift and a product modulo 2^64. */
static sgb_status pivot(tableau *self, size_t row, size_t point)
{
    int64_t *own = row_of(self, row);
    for (size_t p = 0, negate = own[point] < 0; negate && p <= self->points; p++) {
        own[p] = -own[p];
    }
    const int64_t determinant = own[point];
    const int twos = __builtin_ctzll((uint64_t)self->determinant);
    const uint64_t odd = (uint64_t)self->determinant >> twos;
    uint64_t inverse = odd;
    while (inverse * odd != 1) {
        inverse *= 2 - inverse * odd;
    }
    uint64_t bits = (uint64_t)determinant;
    for (size_t i = 0; i <= self->rows; i++) {
        int64_t *other = row_of(self, i);
        const int64_t factor = other[point];
        if (i == row || (factor == 0 && determinant == self->determinant)) {
            continue;
        }
        if (i < self->rows && determinant == 1 && self->determinant == 1) { /* the usual case */
            for (size_t p = 0, count = self->points; p < count; p++) {
                other[p] -= factor * own[p];
                bits |= (uint64_t)llabs(other[p]);
            }
            other[self->points] =
                (int64_t)(other[self->points] - (sgb_wide)factor * own[self->points]);
            continue;
        }
        const size_t small = i < self->rows ? self->points : 0; /* entries that need no 128 bits */
        for (size_t p = 0; p < small; p++) {
            const int64_t value = other[p] * determinant - factor * own[p];
            other[p] = (int64_t)((uint64_t)(value >> twos) * inverse);
            bits |= (uint64_t)llabs(other[p]);
        }
        for (size_t p = small; p <= self->points; p++) {
            const sgb_wide value = (sgb_wide)other[p] * determinant - (sgb_wide)factor * own[p];
            other[p] = (int64_t)((uint64_t)(value >> twos) * inverse);
        }
    }
    self->determinant = determinant;
    self->vertices[row] = (uint32_t)point;
    return bits >> DETERMINANT_BITS == 0 ? SGB_OK : too_large(self);
}

/* Finds a first simplex, drops the rows that it leaves zero, and gives it the least heights. */
static sgb_status tableau_init(tableau *self, uint32_t variables, const sgb_monomials *points,
                               size_t most_rows)
{
    const size_t rows = self->rows = (size_t)variables + 1;
    self->points = points->count;
    self->determinant = 1;
    self->capacity = (rows + 1) * (self->points + 1);
    SGB_TRY(SGB_NEW(self->context, &self->entries, self->capacity));
    SGB_TRY(SGB_NEW(self->context, &self->vertices, rows));
    for (uint32_t p = 0; p < points->count; p++) {
        const sgb_monomial point = sgb_monomials_at(points, p);
        row_of(self, 0)[p] = 1;
        for (size_t j = 0; j < point.count; j++) {
            if (llabs(point.factors[j].exponent) >> DETERMINANT_BITS != 0) {
                return too_large(self);
            }
            row_of(self, (size_t)point.factors[j].variable + 1)[p] = point.factors[j].exponent;
        }
    }
    size_t rank = 0;
    for (size_t i = 0; i < rows && rank < most_rows; i++) {
        int64_t *own =
            memmove(row_of(self, rank), row_of(self, i), (self->points + 1) * sizeof *own);
        size_t least = self->points;
        for (size_t p = 0; p < self->points; p++) {
            least =
                own[p] != 0 && (own[least] == 0 || llabs(own[p]) < llabs(own[least])) ? p : least;
        }
        if (least < self->points) {
            SGB_TRY(pivot(self, rank++, least));
        }
        SGB_TRY(sgb_poll(self->context));
    }
    self->rows = rank;
    self->size = (rank + 1) * (self->points + 1);
    sgb_random random = {points->count};
    int64_t *heights = row_of(self, rank);
    for (size_t p = 0; p <= self->points; p++) {
        heights[p] =
            self->determinant * (int64_t)(1 + (sgb_random_next(&random) >> (64 - RANDOM_BITS)));
    }
    for (size_t i = 0; i < rank; i++) {
        heights[self->vertices[i]] = 0;
        row_of(self, i)[self->points] =
            self->determinant * (int64_t)(1 + (sgb_random_next(&random) >> (64 - RANDOM_BITS)));
    }
    return SGB_OK;
}

/* The point that replaces a vertex in the neighbouring simplex, or SGB_ABSENT at the boundary. */
static sgb_status find_neighbour(const tableau *self, size_t row, uint32_t *point)
{
    const int64_t *own = row_of(self, row);
    const int64_t *heights = row_of(self, self->rows);
    bool is_tied = own[self->points] == 0;
    *point = SGB_ABSENT;
    /* Signs are unpredictable, so they are gathered without a branch. */
    for (uint32_t first = 0; first < self->points; first += 64) {
        uint64_t negative = 0;
        for (uint32_t p = (uint32_t)SGB_MIN((size_t)first + 64, self->points); p-- > first;) {
            negative = 2 * negative + (own[p] < 0);
        }
        for (; negative != 0; negative &= negative - 1) {
            const uint32_t p = first + (uint32_t)__builtin_ctzll(negative);
            const sgb_wide lead = *point == SGB_ABSENT ? 1
                                                       : (sgb_wide)heights[p] * own[*point] -
                                                             (sgb_wide)heights[*point] * own[p];
            *point = lead > 0 ? p : *point;
            is_tied |= lead == 0;
        }
    }
    return is_tied ? sgb_fail(self->context, SGB_LIMIT, "the random heights were unlucky") : SGB_OK;
}

/* A simplex's parent lies across the facet that separates it from the random point, and is
 * opposite the earliest vertex. */
static bool is_child(const tableau *self, size_t row, size_t point)
{
    const int64_t *own = row_of(self, row);
    for (size_t i = 0; i < self->rows; i++) {
        const int64_t *other = row_of(self, i);
        if (i != row && self->vertices[i] < point &&
            (sgb_wide)other[point] * own[self->points] <
                (sgb_wide)own[point] * other[self->points]) {
            return false;
        }
    }
    return true;
}

static sgb_status enter_child(tableau *self, uint32_t row, uint32_t point)
{
    SGB_TRY(SGB_GROW(self->context, &self->path, &self->path_capacity, self->depth + 1));
    SGB_TRY(
        SGB_GROW(self->context, &self->entries, &self->capacity, (self->depth + 2) * self->size));
    const int64_t *parent = row_of(self, 0);
    self->path[self->depth++] = (struct pivot){row, self->vertices[row], self->determinant};
    memcpy(row_of(self, 0), parent, self->size * sizeof *parent);
    return pivot(self, row, point);
}

/* The parallelepiped's points are a group, which the columns generate modulo the determinant. Lists
 * them until there are `order`, or for 0 all. */
static sgb_status list_box(tableau *self, size_t order, double most, size_t *count)
{
    const size_t rows = self->rows;
    const int64_t modulus = self->determinant;
    SGB_TRY(SGB_GROW(self->context, &self->box, &self->box_capacity, rows));
    memset(self->box, 0, rows * sizeof *self->box);
    *count = 1;
    for (size_t p = 0; p < self->points && *count != order; p++) {
        /* Adds cosets of the group so far, until the first point of one lies in that group. */
        for (size_t known = *count; (double)*count <= most; *count += known) {
            SGB_TRY(
                SGB_GROW(self->context, &self->box, &self->box_capacity, (*count + known) * rows));
            int32_t *next = self->box + *count * rows;
            const int32_t *previous = next - known * rows;
            for (size_t k = 0; k < known * rows; k++) {
                const int64_t sum = (previous[k] + row_of(self, k % rows)[p]) % modulus;
                next[k] = (int32_t)(sum < 0 ? sum + modulus : sum);
            }
            size_t k = 0;
            while (k < known && memcmp(self->box + k * rows, next, rows * sizeof *next) != 0) {
                k++;
            }
            if (k < known) {
                break;
            }
        }
    }
    return SGB_OK;
}

static sgb_status add_simplex(tableau *self, sgb_triangulation *result,
                              sgb_triangulation_limits limits)
{
    size_t count = result->index > 0 ? (size_t)self->determinant / result->index : 0;
    if (result->index == 0 || limits.wants_series) {
        SGB_TRY(list_box(self, count, limits.wants_series ? limits.size : 1 << DETERMINANT_BITS,
                         &count));
        result->index = result->index > 0 ? result->index : (uint64_t)self->determinant / count;
    }
    result->volume += count;
    result->simplices++;
    if ((double)(limits.wants_series ? result->volume : result->simplices) > limits.size) {
        return sgb_fail(self->context, SGB_LIMIT, "the polytope is too large to triangulate");
    }
    for (size_t k = 0; limits.wants_series && k < count; k++) {
        int64_t degree = 0;
        for (size_t i = 0; i < self->rows; i++) {
            const int32_t coordinate = self->box[k * self->rows + i];
            const bool is_open = row_of(self, i)[self->points] < 0;
            degree += coordinate == 0 && is_open ? self->determinant : coordinate;
        }
        result->numerator[degree / self->determinant]++;
    }
    return sgb_poll(self->context);
}

sgb_status sgb_triangulate(sgb_context *context, sgb_triangulation *triangulation,
                           uint32_t variables, const sgb_monomials *points,
                           sgb_triangulation_limits limits)
{
    SGB_SCOPED(tableau) self = {context, .rows = 0};
    if (limits.size < SGB_MIN(variables, points->count) / 2.0) { /* the first costs about so many */
        return sgb_fail(context, SGB_LIMIT, "the polytope is too large to triangulate");
    }
    SGB_TRY(tableau_init(&self, variables, points, limits.dimension + 2));
    *triangulation = (sgb_triangulation){.dimension = (uint32_t)self.rows - 1};
    if (triangulation->dimension > limits.dimension) {
        return sgb_fail(context, SGB_LIMIT, "the polytope has too many dimensions");
    }
    if (limits.wants_series) {
        SGB_TRY(SGB_NEW(context, &triangulation->numerator, self.rows + 1));
    }
    SGB_TRY(add_simplex(&self, triangulation, limits));
    for (uint32_t row = 0; row < self.rows || self.depth > 0; row++) {
        if (row == self.rows) {
            const struct pivot back = self.path[--self.depth];
            self.vertices[back.row] = back.vertex;
            self.determinant = back.determinant;
            row = back.row;
            continue;
        }
        uint32_t point = SGB_ABSENT;
        if (row_of(&self, row)[self.points] >= 0) {
            SGB_TRY(find_neighbour(&self, row, &point));
        }
        if (point != SGB_ABSENT && is_child(&self, row, point)) {
            SGB_TRY(enter_child(&self, row, point));
            SGB_TRY(add_simplex(&self, triangulation, limits));
            row = UINT32_MAX; /* the new simplex starts at row 0 */
        }
    }
    return SGB_OK;
}
