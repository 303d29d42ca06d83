#include "groebner/walk/grading/grading.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "semigroup/weights.h"

/* Planning must stay far cheaper than solving: the most multidegrees, terms of the series and
 * entries of a table of coefficients that it will handle. */
enum {
    MOST_CLASSES = 1000,
    MOST_TERMS = 20000,
    MOST_COEFFICIENTS = 200000
};

void sgb_grading_clear(sgb_grading *grading)
{
    sgb_groups_clear(&grading->groups);
    sgb_free(grading->weights);
    sgb_free(grading->counts);
    sgb_free(grading->dual_counts);
    sgb_free(grading->classes);
    sgb_free(grading->class_of);
    *grading = (sgb_grading){0};
}

/* Moves to group 1, one by one, the variables that have no square and share no monomial with those
 * already there. The rarest go first, since they exclude the fewest. */
static sgb_status separate_linear(sgb_context *context, sgb_groups *groups,
                                  const sgb_monomials *support)
{
    SGB_SCRATCH uint32_t *occurrences = NULL; /* SGB_ABSENT for a variable that is decided */
    SGB_TRY(SGB_NEW(context, &occurrences, groups->variables));
    for (size_t i = 0; support->count > 0 && i < support->entries[support->count - 1].end; i++) {
        uint32_t *count = &occurrences[support->factors[i].variable];
        *count = support->factors[i].exponent > 1 || *count == SGB_ABSENT ? SGB_ABSENT : *count + 1;
    }
    while (groups->variables > 0) {
        SGB_TRY(sgb_poll(context));
        uint32_t rarest = 0;
        for (uint32_t v = 1; v < groups->variables; v++) {
            rarest = occurrences[v] < occurrences[rarest] ? v : rarest;
        }
        if (occurrences[rarest] == SGB_ABSENT) {
            break;
        }
        groups->group_of[rarest] = 1;
        occurrences[rarest] = SGB_ABSENT;
        for (uint32_t i = 0; i < support->count; i++) {
            const sgb_monomial monomial = sgb_monomials_at(support, i);
            const bool holds = sgb_monomial_exponent(monomial, rarest) != 0;
            for (size_t j = 0; holds && j < monomial.count; j++) {
                occurrences[monomial.factors[j].variable] = SGB_ABSENT;
            }
        }
    }
    return SGB_OK;
}

static sgb_status make_groups(sgb_context *context, sgb_groups *groups, const sgb_system *system,
                              sgb_partition partition)
{
    if (partition == SGB_SMALLEST_PRODUCT) {
        return sgb_groups_find(context, groups, system->variables, &system->monomials);
    }
    *groups = (sgb_groups){system->variables, .count = partition == SGB_LINEAR_GROUP ? 2 : 1};
    SGB_TRY(SGB_NEW(context, &groups->group_of, system->variables));
    SGB_TRY(SGB_NEW(context, &groups->sizes, groups->count));
    SGB_TRY(SGB_NEW(context, &groups->degrees, groups->count));
    if (groups->count > 1) {
        SGB_TRY(separate_linear(context, groups, &system->monomials));
    }
    for (uint32_t v = 0; v < system->variables; v++) {
        groups->sizes[groups->group_of[v]]++;
    }
    for (uint32_t b = 0; b < groups->count; b++) {
        for (uint32_t i = 0; i < system->monomials.count; i++) {
            const uint64_t degree =
                sgb_group_degree(groups, sgb_monomials_at(&system->monomials, i), b);
            groups->degrees[b] = SGB_MAX(groups->degrees[b], (uint32_t)SGB_MIN(degree, UINT32_MAX));
        }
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

uint64_t sgb_grading_degree(const sgb_grading *grading, sgb_monomial monomial, uint32_t group,
                            const sgb_multidegree *degree)
{
    if (grading->weights == NULL) {
        return sgb_group_degree(&grading->groups, monomial, group);
    }
    uint64_t sum = 0;
    for (uint32_t b = 0; b < grading->groups.count; b++) {
        sum += (uint64_t)grading->shifts[b] * degree->in[b];
    }
    for (size_t j = 0; j < monomial.count; j++) {
        const sgb_factor factor = monomial.factors[j];
        const uint32_t replaced = grading->shifts[grading->groups.group_of[factor.variable]];
        sum += (uint64_t)factor.exponent * grading->weights[factor.variable];
        sum -= (uint64_t)factor.exponent * replaced;
    }
    return sum;
}

static sgb_status classify(sgb_context *context, sgb_grading *grading)
{
    const sgb_system *system = grading->system;
    const sgb_groups *groups = &grading->groups;
    SGB_SCRATCH uint32_t *degrees = NULL;
    SGB_TRY(SGB_NEW(context, &degrees, (size_t)groups->count * system->monomials.count));
    for (uint32_t i = 0; i < system->monomials.count; i++) {
        const sgb_monomial monomial = sgb_monomials_at(&system->monomials, i);
        for (size_t j = 0; j < monomial.count; j++) {
            const sgb_factor factor = monomial.factors[j];
            degrees[(size_t)i * groups->count + groups->group_of[factor.variable]] +=
                (uint32_t)factor.exponent;
        }
    }
    grading->class_count = 0;
    for (size_t i = 0; i < system->count && grading->class_count <= MOST_CLASSES; i++) {
        const sgb_polynomial f = sgb_system_at(system, i);
        sgb_multidegree degree = {0};
        for (size_t b = 0; b < groups->count; b++) {
            for (size_t j = 0; j < f.count && degree.in[b] < groups->degrees[b]; j++) {
                degree.in[b] =
                    SGB_MAX(degree.in[b], degrees[(size_t)f.terms[j].monomial * groups->count + b]);
            }
        }
        for (size_t j = 0; grading->weights != NULL && j < f.count; j++) {
            const uint64_t weighted = sgb_grading_degree(
                grading, sgb_monomials_at(&system->monomials, f.terms[j].monomial),
                grading->refined, &degree);
            uint32_t *most = &degree.in[grading->refined];
            *most = SGB_MAX(*most, (uint32_t)SGB_MIN(weighted, MOST_COEFFICIENTS));
        }
        SGB_TRY(add_to_class(context, grading, i, &degree));
    }
    if (grading->class_count > MOST_CLASSES) {
        grading->obstacle = "the polynomials have too many different multidegrees";
    }
    return SGB_OK;
}

uint32_t sgb_grading_heaviest(const sgb_grading *grading)
{
    uint32_t heaviest = 1;
    for (uint32_t v = 0; grading->weights != NULL && v < grading->groups.variables; v++) {
        if (grading->groups.group_of[v] == grading->refined) {
            heaviest = SGB_MAX(heaviest, grading->weights[v]);
        }
    }
    return heaviest;
}

/* The degree in the refined group by which the walk has met every monomial of the other groups,
 * every multiple of an input by those, and every variable. */
static uint64_t find_refined_start(const sgb_grading *grading)
{
    const sgb_groups *groups = &grading->groups;
    uint64_t largest[SGB_MAX_GROUPS] = {0}; /* shift in each group */
    uint64_t generators = 0;
    uint64_t variables = sgb_grading_heaviest(grading);
    for (uint32_t v = 0; v < groups->variables; v++) {
        const uint32_t b = groups->group_of[v];
        largest[b] = SGB_MAX(largest[b], SGB_MAX(grading->weights[v], grading->shifts[b]));
    }
    largest[grading->refined] = 0;
    for (uint32_t b = 0; b < groups->count; b++) {
        generators += largest[b] * groups->degrees[b];
        variables += (uint64_t)grading->shifts[b] * groups->degrees[b];
    }
    uint64_t start = SGB_MAX(generators, variables);
    for (size_t c = 0; c < grading->class_count; c++) {
        const sgb_multidegree *degree = &grading->classes[c].degree;
        uint64_t last = generators + degree->in[grading->refined];
        for (uint32_t b = 0; b < groups->count; b++) {
            last -= largest[b] * degree->in[b];
        }
        start = SGB_MAX(start, last);
    }
    return start;
}

/* Expands the product of 1 / (1 - t^degree) over the variables. The degree in the refined group is
 * the least significant digit of an entry's place, and the others follow in their order. */
static sgb_status count_monomials(sgb_context *context, sgb_grading *grading)
{
    const sgb_groups *groups = &grading->groups;
    const size_t length = grading->count_length =
        (size_t)sgb_grading_ceiling(grading, grading->refined) + 2;
    size_t strides[SGB_MAX_GROUPS + 1] = {length};
    for (uint32_t b = 0; b < groups->count; b++) {
        strides[b + 1] = strides[b] * (b == grading->refined ? 1 : (size_t)groups->degrees[b] + 1);
        if (strides[b + 1] > MOST_COEFFICIENTS) {
            grading->obstacle = "the weighted degrees are too high";
            return SGB_OK;
        }
    }
    sgb_free(grading->counts);
    SGB_TRY(SGB_NEW(context, &grading->counts, strides[groups->count]));
    grading->counts[0] = 1;
    for (uint32_t v = 0; v < groups->variables + groups->count; v++) {
        const uint32_t b = v < groups->variables ? groups->group_of[v] : v - groups->variables;
        const bool is_own = b == grading->refined;
        const size_t weight = v < groups->variables ? grading->weights[v]
                              : is_own              ? 1
                                                    : grading->shifts[b];
        for (size_t line = 0; line < strides[groups->count]; line += length) {
            if (!is_own && line % strides[b + 1] < strides[b]) {
                continue;
            }
            const double *divisors = grading->counts + line - (is_own ? 0 : strides[b]);
            for (size_t d = weight; d < length; d++) {
                grading->counts[line + d] += divisors[d - weight];
            }
        }
    }
    return SGB_OK;
}

/* The largest and the sum of the shifts in the second of two groups. */
typedef struct shift_totals {
    int64_t largest, sum;
} shift_totals;

static shift_totals total_shifts(const sgb_grading *grading)
{
    const uint32_t other = 1 - grading->refined;
    shift_totals totals = {grading->shifts[other], grading->shifts[other]};
    for (uint32_t v = 0; v < grading->groups.variables; v++) {
        if (grading->groups.group_of[v] == other) {
            totals.largest = SGB_MAX(totals.largest, (int64_t)grading->weights[v]);
            totals.sum += grading->weights[v];
        }
    }
    return totals;
}

/* Line k counts the monomials of degree k in the second group if each shift s were largest - s. */
static sgb_status count_duals(sgb_context *context, sgb_grading *grading)
{
    const sgb_groups *groups = &grading->groups;
    const uint32_t other = 1 - grading->refined;
    const size_t length = grading->count_length;
    const size_t lines = grading->system->count * groups->degrees[other] + 1;
    grading->dual_lines = lines <= MOST_COEFFICIENTS / length ? lines : 0;
    sgb_free(grading->dual_counts);
    SGB_TRY(SGB_NEW(context, &grading->dual_counts, SGB_MAX(grading->dual_lines, 1) * length));
    memcpy(grading->dual_counts, grading->counts, length * sizeof *grading->counts);
    const size_t largest = (size_t)total_shifts(grading).largest;
    for (uint32_t v = 0; v <= groups->variables; v++) {
        if (v < groups->variables && groups->group_of[v] != other) {
            continue;
        }
        const size_t shift =
            largest - (v < groups->variables ? grading->weights[v] : grading->shifts[other]);
        for (size_t line = length; line < grading->dual_lines * length; line += length) {
            for (size_t d = shift; d < length; d++) {
                grading->dual_counts[line + d] += grading->dual_counts[line - length + d - shift];
            }
        }
    }
    return SGB_OK;
}

sgb_status sgb_grading_update(sgb_context *context, sgb_grading *grading)
{
    grading->obstacle = NULL;
    memcpy(grading->start.in, grading->groups.degrees, grading->groups.count * sizeof(uint32_t));
    SGB_TRY(classify(context, grading));
    if (grading->weights == NULL || grading->obstacle != NULL) {
        return SGB_OK;
    }
    grading->start.in[grading->refined] =
        (uint32_t)SGB_MIN(find_refined_start(grading), MOST_COEFFICIENTS);
    SGB_TRY(count_monomials(context, grading));
    return grading->groups.count == 2 && grading->obstacle == NULL ? count_duals(context, grading)
                                                                   : SGB_OK;
}

sgb_status sgb_grading_init(sgb_context *context, sgb_grading *grading, const sgb_system *system,
                            sgb_partition partition)
{
    *grading = (sgb_grading){.system = system};
    if (sgb_system_is_laurent(system)) {
        grading->obstacle = "the support has negative exponents";
        return SGB_OK;
    }
    SGB_TRY(make_groups(context, &grading->groups, system, partition));
    grading->obstacle = find_obstacle(&grading->groups);
    if (grading->obstacle != NULL) {
        return SGB_OK;
    }
    SGB_TRY(SGB_NEW(context, &grading->class_of, system->count));
    return sgb_grading_update(context, grading);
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
    if (grading->weights != NULL) {
        size_t line = 0;
        for (uint32_t b = grading->groups.count; b-- > 0;) {
            line = b == grading->refined ? line
                                         : line * (grading->groups.degrees[b] + 1) + degree->in[b];
        }
        const size_t d = degree->in[grading->refined];
        return d < grading->count_length ? grading->counts[line * grading->count_length + d] : NAN;
    }
    double count = 1;
    for (uint32_t b = 0; b < grading->groups.count; b++) {
        count *= sgb_simplex_point_count(grading->groups.sizes[b], degree->in[b]);
    }
    return count;
}

double sgb_grading_room(const sgb_grading *grading)
{
    double room = grading->obstacle != NULL ? INFINITY : 0;
    for (size_t c = 0; grading->obstacle == NULL && c < grading->class_count; c++) {
        const sgb_degree_class *kind = &grading->classes[c];
        room += (double)kind->count * sgb_grading_monomials(grading, &kind->degree);
    }
    return room;
}

/* The series is the Euler characteristic of the inputs' Koszul complex, whose terms lie in these
 * multidegrees. */
typedef struct twist {
    int64_t in[SGB_MAX_GROUPS];
} twist;

typedef struct expansion {
    const sgb_grading *grading;
    bool has_cohomology;
    shift_totals shifts;
    size_t terms;
} expansion;

/* A term of degree -(size + 1 + k) in one of two groups has no monomials, but it has cohomology, as
 * much as degree k has monomials. If the inputs are linear in that group these are the
 * determinantal syzygies. Otherwise some are relations that the ideal lacks. NaN stands for a term
 * that is left out, as are all those beyond it. */
static double count_cohomology(const expansion *self, const twist *degree)
{
    const sgb_grading *grading = self->grading;
    const uint32_t negative = grading->weights != NULL ? 1 - grading->refined : degree->in[1] < 0;
    const uint32_t size = grading->groups.sizes[negative];
    const int64_t k = -degree->in[negative] - size - 1;
    const int64_t rest = degree->in[1 - negative] + self->shifts.sum + k * self->shifts.largest;
    const double sign = size % 2 == 0 ? 1 : -1;
    if (rest < 0 || grading->groups.degrees[negative] > 1) {
        return NAN;
    }
    if (k < 0) {
        return 0;
    }
    if (grading->weights == NULL) {
        return sign * sgb_simplex_point_count(size, (uint64_t)k) *
               sgb_simplex_point_count(grading->groups.sizes[1 - negative], (uint64_t)rest);
    }
    return (size_t)k < grading->dual_lines && (size_t)rest < grading->count_length
               ? sign * grading->dual_counts[(size_t)k * grading->count_length + (size_t)rest]
               : 0;
}

static bool is_effective(const sgb_grading *grading, const twist *degree)
{
    for (uint32_t b = 0; b < grading->groups.count; b++) {
        if (degree->in[b] < 0) {
            return false;
        }
    }
    return true;
}

/* Expands (1 - t^degree)^count for one class, and recurs on the others. */
static double expand(expansion *self, size_t kind, twist degree)
{
    const sgb_grading *grading = self->grading;
    if (++self->terms > MOST_TERMS) {
        return NAN;
    }
    if (kind == grading->class_count) {
        sgb_multidegree own = {0};
        for (uint32_t b = 0; b < grading->groups.count; b++) {
            own.in[b] = (uint32_t)degree.in[b];
        }
        return is_effective(grading, &degree) ? sgb_grading_monomials(grading, &own)
                                              : count_cohomology(self, &degree);
    }
    const sgb_degree_class *own = &grading->classes[kind];
    double sum = 0;
    double binomial = 1;
    for (size_t j = 0; j <= own->count && !isnan(sum); j++) {
        sum += binomial * expand(self, kind + 1, degree);
        binomial = -binomial * (double)(own->count - j) / (double)(j + 1);
        for (uint32_t b = 0; b < grading->groups.count; b++) {
            degree.in[b] -= own->degree.in[b];
        }
        if (!is_effective(grading, &degree) &&
            (!self->has_cohomology || isnan(count_cohomology(self, &degree)))) {
            break;
        }
    }
    return sum;
}

double sgb_grading_series(const sgb_grading *grading, const sgb_multidegree *degree)
{
    expansion self = {grading, .has_cohomology = grading->groups.count == 2};
    if (self.has_cohomology && grading->weights != NULL) {
        self.shifts = total_shifts(grading);
    }
    twist start = {0};
    for (uint32_t b = 0; b < grading->groups.count; b++) {
        start.in[b] = degree->in[b];
    }
    const double series = expand(&self, 0, start);
    return isnan(series) && self.has_cohomology
               ? expand(&(expansion){grading, .terms = 0}, 0, start)
               : series;
}

/* The first value that the series keeps for as long as a variable weighs. If the weights do not
 * divide the degrees there may be none, and then the system has solutions at infinity. */
static double find_plateau(const sgb_grading *grading)
{
    const uint32_t heaviest = sgb_grading_heaviest(grading);
    sgb_multidegree degree = grading->start;
    double value = NAN;
    for (uint32_t repeats = 0; repeats < heaviest; degree.in[grading->refined]++) {
        const double next = sgb_grading_series(grading, &degree);
        if (isnan(next)) {
            return INFINITY;
        }
        repeats = fabs(next - value) < 0.5 ? repeats + 1 : 0;
        value = next;
    }
    return value;
}

/* The coefficient of prod t_b^(size of b) in the product over the inputs of sum degree_b t_b. Each
 * coefficient of total degree i comes from the first i polynomials, so one table holds them all. */
sgb_status sgb_grading_bezout(sgb_context *context, const sgb_grading *grading, fmpz_t bezout)
{
    const sgb_groups *groups = &grading->groups;
    size_t strides[SGB_MAX_GROUPS + 1] = {1};
    fmpz_set_si(bezout, -1);
    if (grading->weights != NULL) {
        const double plateau = find_plateau(grading);
        fmpz_set_d(bezout, isfinite(plateau) ? round(plateau) : -1);
        return SGB_OK;
    }
    for (uint32_t b = 0; b < groups->count; b++) {
        strides[b + 1] = strides[b] * ((size_t)groups->sizes[b] + 1);
        if (strides[b + 1] > MOST_COEFFICIENTS) {
            return SGB_OK;
        }
    }
    const size_t count = strides[groups->count];
    SGB_SCRATCH fmpz *table = NULL;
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
                fmpz_addmul_ui(&table[at], &table[at - strides[b]],
                               grading->classes[kind].degree.in[b]);
            }
        }
    }
    fmpz_set(bezout, &table[count - 1]);
    for (size_t at = 0; at < count; at++) {
        fmpz_clear(&table[at]);
    }
    return SGB_OK;
}

uint64_t sgb_grading_ceiling(const sgb_grading *grading, uint32_t group)
{
    uint64_t sum = 0;
    for (size_t c = 0; c < grading->class_count; c++) {
        sum += grading->classes[c].count * grading->classes[c].degree.in[group];
    }
    const uint64_t enough = ((uint64_t)grading->groups.variables + 1) * grading->start.in[group];
    return SGB_MAX(SGB_MIN(sum, enough), grading->start.in[group]) + sgb_grading_heaviest(grading);
}
