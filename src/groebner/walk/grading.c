#include "groebner/walk/grading.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"

/* Planning must stay far cheaper than solving: the most multidegrees, terms of the series and
 * coefficients of the Bezout polynomial that it will handle. */
enum {
    MOST_CLASSES = 1000,
    MOST_TERMS = 20000,
    MOST_COEFFICIENTS = 200000
};

void sgb_grading_clear(sgb_grading *grading)
{
    sgb_groups_clear(&grading->groups);
    sgb_free(grading->classes);
    sgb_free(grading->class_of);
    *grading = (sgb_grading){0};
}

static sgb_status make_one_group(sgb_context *context, sgb_groups *groups, const sgb_system *system)
{
    *groups = (sgb_groups){.variables = system->variables, .count = 1};
    SGB_TRY(SGB_NEW(context, &groups->group_of, system->variables));
    SGB_TRY(SGB_NEW(context, &groups->sizes, 1));
    SGB_TRY(SGB_NEW(context, &groups->degrees, 1));
    groups->sizes[0] = system->variables;
    for (uint32_t i = 0; i < system->monomials.count; i++) {
        const int64_t degree = sgb_monomial_degree(sgb_monomials_at(&system->monomials, i));
        groups->degrees[0] = SGB_MAX(groups->degrees[0], (uint32_t)SGB_MIN(degree, UINT32_MAX));
    }
    return SGB_OK;
}

static const char *find_obstacle(const sgb_groups *groups)
{
    if (groups->count > SGB_MAX_GROUPS || sgb_groups_point_count(groups) > INT32_MAX) {
        return "the product of simplices around the support is too large";
    }
    bool idle = groups->variables == 0;
    for (uint32_t b = 0; b < groups->count; b++) {
        idle |= groups->degrees[b] == 0;
    }
    return idle ? "a variable occurs in no polynomial" : NULL;
}

static sgb_status add_to_class(sgb_context *context, sgb_grading *grading, size_t polynomial,
                               const sgb_multidegree *degree)
{
    size_t c = 0;
    while (c < grading->class_count &&
           memcmp(&grading->classes[c].degree, degree, sizeof *degree) != 0) {
        c++;
    }
    if (c == grading->class_count) {
        SGB_TRY(SGB_GROW(context, &grading->classes, &grading->class_capacity, c + 1));
        grading->classes[grading->class_count++] = (sgb_degree_class){*degree, 0};
    }
    grading->classes[c].count++;
    grading->class_of[polynomial] = (uint32_t)c;
    return SGB_OK;
}

static sgb_status classify(sgb_context *context, sgb_grading *grading)
{
    const sgb_system *system = grading->system;
    const size_t groups = grading->groups.count;
    SGB_SCRATCH uint32_t *degrees = NULL;
    SGB_TRY(SGB_NEW(context, &degrees, groups * system->monomials.count));
    SGB_TRY(SGB_NEW(context, &grading->class_of, system->count));
    for (uint32_t i = 0; i < system->monomials.count; i++) {
        const sgb_monomial monomial = sgb_monomials_at(&system->monomials, i);
        for (size_t j = 0; j < monomial.count; j++) {
            const sgb_factor factor = monomial.factors[j];
            degrees[i * groups + grading->groups.group_of[factor.variable]] +=
                (uint32_t)factor.exponent;
        }
    }
    for (size_t i = 0; i < system->count && grading->class_count <= MOST_CLASSES; i++) {
        const sgb_polynomial f = sgb_system_at(system, i);
        sgb_multidegree degree = {0};
        for (size_t b = 0; b < groups; b++) {
            for (size_t j = 0; j < f.count && degree.in[b] < grading->start.in[b]; j++) {
                degree.in[b] = SGB_MAX(degree.in[b], degrees[f.terms[j].monomial * groups + b]);
            }
        }
        SGB_TRY(add_to_class(context, grading, i, &degree));
    }
    if (grading->class_count > MOST_CLASSES) {
        grading->obstacle = "the polynomials have too many different multidegrees";
    }
    return SGB_OK;
}

sgb_status sgb_grading_init(sgb_context *context, sgb_grading *grading, const sgb_system *system,
                            bool one_group)
{
    *grading = (sgb_grading){.system = system};
    if (sgb_system_is_laurent(system)) {
        grading->obstacle = "the support has negative exponents";
        return SGB_OK;
    }
    SGB_TRY(one_group ? make_one_group(context, &grading->groups, system)
                      : sgb_groups_find(context, &grading->groups, system->variables,
                                        &system->monomials));
    grading->obstacle = find_obstacle(&grading->groups);
    if (grading->obstacle != NULL) {
        return SGB_OK;
    }
    memcpy(grading->start.in, grading->groups.degrees, grading->groups.count * sizeof(uint32_t));
    return classify(context, grading);
}

size_t sgb_grading_equations(const sgb_grading *grading)
{
    size_t count = 0;
    for (size_t c = 0; c < grading->class_count; c++) {
        count += grading->classes[c].count;
    }
    return count;
}

double sgb_grading_monomials(const sgb_grading *grading, const sgb_multidegree *degree)
{
    double count = 1;
    for (uint32_t b = 0; b < grading->groups.count; b++) {
        count *= sgb_simplex_point_count(grading->groups.sizes[b], degree->in[b]);
    }
    return count;
}

/* Expands (1 - t^degree)^count for one class, and recurs on the others. */
static double expand(const sgb_grading *grading, size_t kind, sgb_multidegree degree, size_t *terms)
{
    if (++*terms > MOST_TERMS) {
        return NAN;
    }
    if (kind == grading->class_count) {
        return sgb_grading_monomials(grading, &degree);
    }
    const sgb_degree_class *own = &grading->classes[kind];
    double sum = 0;
    double binomial = 1;
    for (size_t j = 0; j <= own->count && !isnan(sum); j++) {
        sum += binomial * expand(grading, kind + 1, degree, terms);
        binomial = -binomial * (double)(own->count - j) / (double)(j + 1);
        for (uint32_t b = 0; b < grading->groups.count; b++) {
            if (degree.in[b] < own->degree.in[b]) {
                return sum;
            }
            degree.in[b] -= own->degree.in[b];
        }
    }
    return sum;
}

double sgb_grading_series(const sgb_grading *grading, const sgb_multidegree *degree)
{
    size_t terms = 0;
    return expand(grading, 0, *degree, &terms);
}

/* The coefficient of prod t_b^(size of b) in the product over the inputs of sum degree_b t_b. Each
 * coefficient of total degree i comes from the first i polynomials, so one table holds them all. */
sgb_status sgb_grading_bezout(sgb_context *context, const sgb_grading *grading, double *bezout)
{
    const sgb_groups *groups = &grading->groups;
    size_t strides[SGB_MAX_GROUPS + 1] = {1};
    *bezout = INFINITY;
    for (uint32_t b = 0; b < groups->count; b++) {
        strides[b + 1] = strides[b] * ((size_t)groups->sizes[b] + 1);
        if (strides[b + 1] > MOST_COEFFICIENTS) {
            return SGB_OK;
        }
    }
    const size_t count = strides[groups->count];
    SGB_SCRATCH double *table = NULL;
    SGB_TRY(SGB_NEW(context, &table, count));
    table[0] = 1;
    for (size_t at = 1; at < count; at++) {
        size_t total = 0;
        for (uint32_t b = 0; b < groups->count; b++) {
            total += at % strides[b + 1] / strides[b];
        }
        size_t kind = 0;
        for (; total > grading->classes[kind].count; kind++) {
            total -= grading->classes[kind].count;
        }
        for (uint32_t b = 0; b < groups->count; b++) {
            if (at % strides[b + 1] >= strides[b]) {
                table[at] += grading->classes[kind].degree.in[b] * table[at - strides[b]];
            }
        }
    }
    *bezout = table[count - 1];
    return SGB_OK;
}

uint64_t sgb_grading_ceiling(const sgb_grading *grading, uint32_t group)
{
    uint64_t sum = 0;
    for (size_t c = 0; c < grading->class_count; c++) {
        sum += grading->classes[c].count * grading->classes[c].degree.in[group];
    }
    const uint64_t enough = ((uint64_t)grading->groups.variables + 1) * grading->start.in[group];
    return SGB_MIN(sum, enough) + 1;
}
