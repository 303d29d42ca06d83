#include "helpers/solving.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "helpers/singular.h"
#include "helpers/test.h"
#include "system/read.h"
#include "system/write.h"

enum {
    MOST_VARIABLES = 4,
    MOST_MONOMIALS = 32,
};

/* Systems are drawn as text, so that the reader expands products and merges terms. */
typedef struct drawing {
    sgb_text *text;
    sgb_random *random;
    const sgb_field *field;
    uint32_t variables;
    int support[MOST_MONOMIALS][MOST_VARIABLES];
    uint32_t size;
} drawing;

static int between(const drawing *self, int low, int high)
{
    return low + (int)sgb_random_below(self->random, (uint32_t)(high - low + 1));
}

static void draw_support(drawing *self, int size, int low, int high)
{
    self->size = (uint32_t)size;
    for (uint32_t i = 0; i < self->size; i++) {
        for (uint32_t v = 0; v < self->variables; v++) {
            self->support[i][v] = between(self, 0, 2) == 0 ? 0 : between(self, low, high);
        }
    }
}

/* All monomials of at most `degree` in the variables before `split` and in the others. */
static void fill_support(drawing *self, int degree, uint32_t split)
{
    self->size = 0;
    for (uint32_t code = 0; code < 1U << (2 * self->variables); code++) {
        int degrees[2] = {0, 0};
        for (uint32_t v = 0; v < self->variables; v++) {
            self->support[self->size][v] = (int)(code >> (2 * v)) & 3;
            degrees[v < split] += self->support[self->size][v];
        }
        self->size += degrees[0] <= degree && degrees[1] <= degree;
    }
}

static void write_random_polynomial(const drawing *self, bool constant)
{
    sgb_write_coefficient(self->text, self->field,
                          constant ? sgb_field_random(self->field, self->random) : 0);
    for (uint32_t i = 0; i < self->size; i++) {
        sgb_text_put(self->text, "+");
        sgb_write_coefficient(self->text, self->field, sgb_field_random(self->field, self->random));
        for (uint32_t v = 0; v < self->variables; v++) {
            sgb_text_printf(self->text, "*x%u^(%d)", v, self->support[i][v]);
        }
    }
}

/* Replaces the support by small combinations of its first few monomials. */
static void restrict_to_sublattice(drawing *self)
{
    const int rank = between(self, (int)SGB_MAX(1, self->variables - 1), (int)self->variables);
    int basis[MOST_VARIABLES][MOST_VARIABLES];
    draw_support(self, rank, 1, 2);
    memcpy(basis, self->support, sizeof basis);
    self->size = (uint32_t)rank + 2;
    memset(self->support, 0, sizeof self->support);
    for (uint32_t i = 0; i < self->size; i++) {
        for (int k = 0; k < rank; k++) {
            const int times = (int)i == k ? 1 : (int)i < rank ? 0 : between(self, 0, 1);
            for (uint32_t v = 0; v < self->variables; v++) {
                self->support[i][v] += times * basis[k][v];
            }
        }
    }
}

static void write_product_of_forms(const drawing *self, uint64_t seed)
{
    sgb_text_put(self->text, "1");
    for (int factors = between(self, 1, 3); factors > 0; factors--) {
        drawing form = *self;
        form.random = &(sgb_random){seed + (uint64_t)between(self, 0, (int)self->variables + 1)};
        fill_support(&form, 1, 0);
        sgb_text_put(self->text, "*(");
        write_random_polynomial(&form, false);
        sgb_text_put(self->text, ")");
    }
}

static void write_univariate_product(const drawing *self, uint32_t variable)
{
    const int power = between(self, 1, 2);
    sgb_text_put(self->text, "1");
    for (int factors = between(self, 1, 3); factors > 0; factors--) {
        sgb_text_printf(self->text, "*(x%u^%d-%d)", variable, power, between(self, 0, 3));
    }
}

static void write_polynomial(drawing *self, test_kind kind, uint32_t index, uint64_t seed)
{
    if (kind == TEST_DEGENERATE) {
        write_product_of_forms(self, seed);
        return;
    }
    if (kind == TEST_GRID && index < self->variables) {
        write_univariate_product(self, index);
        return;
    }
    if (kind == TEST_SPARSE || kind == TEST_GRID) {
        draw_support(self, between(self, 1, 3), 1, 2);
    } else if (kind == TEST_BINOMIAL) {
        draw_support(self, between(self, 1, 2), 1, 4);
    }
    const bool constant = kind == TEST_BINOMIAL ? self->size == 1 : true;
    write_random_polynomial(self, constant && sgb_mix(seed) % 4 != 0);
}

void test_draw_system(sgb_context *context, sgb_system *system, test_kind kind,
                      const sgb_field *field, sgb_random *random)
{
    SGB_SCOPED(sgb_text) text = {.context = context};
    drawing self = {&text, random, .field = field};
    self.variables =
        (uint32_t)(kind == TEST_BILINEAR ? between(&self, 2, 4) : between(&self, 1, 3));
    const int size = (int)self.variables + between(&self, 0, 2);
    if (kind == TEST_DENSE) {
        fill_support(&self, between(&self, 1, self.variables < 3 ? 3 : 2), 0);
    } else if (kind == TEST_BILINEAR) {
        fill_support(&self, 1, (uint32_t)between(&self, 1, (int)self.variables - 1));
    } else if (kind == TEST_SUBLATTICE) {
        restrict_to_sublattice(&self);
    } else {
        const int high = self.variables < 3 ? 3 : 2;
        draw_support(&self, size, kind == TEST_LAURENT ? 1 - high : 1,
                     kind == TEST_LAURENT ? high - 1 : high);
    }
    for (uint32_t v = 0; v < self.variables; v++) {
        sgb_text_printf(&text, "%sx%u", v > 0 ? "," : "", v);
    }
    sgb_text_printf(&text, "\n%s\n0", sgb_spell_field(field).text);
    static const int excess[] = {-1, 0, 0, 0, 0, 0, 1, 1};
    const int count = SGB_MAX(1, (int)self.variables + excess[between(&self, 0, 7)]);
    const uint64_t seed = sgb_random_next(random);
    for (int i = 0; i < count; i++) {
        sgb_text_put(&text, ",\n");
        write_polynomial(&self, kind, (uint32_t)i, seed);
    }
    assert_ok(context, text.status);
    assert_ok(context, sgb_system_read_text(context, system, "drawn", text.data, text.length));
}

sgb_status test_classical_basis(sgb_runtime *runtime, sgb_system *basis,
                                sgb_classical_outcome *outcome, const sgb_system *system,
                                const sgb_classical_options *options)
{
    SGB_SCOPED(sgb_classical) run = {0};
    SGB_TRY(sgb_classical_start(runtime, &run, system, options));
    SGB_TRY(sgb_classical_finish(&run, basis));
    *outcome = run.outcome;
    return SGB_OK;
}

void test_parse_system(sgb_context *context, sgb_system *system, const char *text)
{
    char *lines = strdup(text);
    assert_non_null(lines);
    for (char *slash = strstr(lines, " / "); slash != NULL; slash = strstr(slash, " / ")) {
        slash[1] = '\n';
    }
    assert_ok(context, sgb_system_read_text(context, system, "text", lines, strlen(lines)));
    free(lines);
}

void test_check_of_system(sgb_context *context, const sgb_system *system, bool holds,
                          const char *what, const char *file, int line)
{
    if (!holds) {
        SGB_SCOPED(sgb_text) text = {.context = context};
        sgb_write_system(&text, system);
        print_error("%s fails (last message: %s) for\n%.800s\n", what, context->message, text.data);
        _fail(file, line);
    }
}

static bool is_solution(sgb_context *context, const sgb_system *system, bool torus,
                        const sgb_residue *point)
{
    bool solves = false;
    assert_ok(context, sgb_system_vanishes_at(context, system, point, &solves));
    for (uint32_t v = 0; v < system->variables; v++) {
        solves = solves && point[v] < system->field.size && (!torus || point[v] != 0);
    }
    return solves;
}

static bool has_values(const sgb_answer *answer, size_t row, const sgb_residue *point,
                       const sgb_field *field)
{
    const sgb_residue *values = answer->monomial_values + row * answer->monomials.count;
    for (uint32_t g = 0; g < answer->monomials.count; g++) {
        if (sgb_monomial_value(sgb_monomials_at(&answer->monomials, g), point, field) !=
            values[g]) {
            return false;
        }
    }
    return true;
}

void test_check_points(sgb_context *context, const sgb_system *system, bool torus,
                       const sgb_answer *answer)
{
    const size_t n = system->variables;
    assert_of_system(context, system,
                     (answer->count == NULL) == (answer->verdict == SGB_INFINITELY_MANY));
    assert_of_system(context, system, answer->verdict != SGB_NO_SOLUTION || answer->listed == 0);
    for (size_t i = 0; i < answer->listed; i++) {
        const sgb_residue *point = answer->points + i * n;
        assert_of_system(context, system, is_solution(context, system, torus, point));
        if (answer->monomials.count > 0) {
            assert_of_system(context, system, has_values(answer, i, point, &system->field));
        }
        size_t v = 0;
        while (i > 0 && v < n && point[v] == (point - n)[v]) {
            v++;
        }
        assert_of_system(context, system, i == 0 || (v < n && point[v] > (point - n)[v]));
    }
}

static bool next_point(sgb_residue *point, uint32_t variables, uint64_t size)
{
    for (uint32_t v = variables; v-- > 0;) {
        if (++point[v] < size) {
            return true;
        }
        point[v] = 0;
    }
    return false;
}

void test_check_by_exhaustion(sgb_context *context, const sgb_system *system, bool torus,
                              size_t limit, const sgb_answer *answer)
{
    test_check_points(context, system, torus, answer);
    const bool finite = answer->verdict != SGB_INFINITELY_MANY;
    if (!finite && (answer->monomials.count == 0 || answer->listed == limit)) {
        return;
    }
    const size_t n = system->variables;
    SGB_SCRATCH sgb_residue *point = NULL;
    assert_ok(context, SGB_NEW(context, &point, n));
    size_t count = 0;
    do {
        if (!is_solution(context, system, torus, point)) {
            continue;
        }
        bool is_listed =
            finite &&
            (count >= limit || (count < answer->listed &&
                                memcmp(point, answer->points + count * n, n * sizeof *point) == 0));
        for (size_t i = 0; !finite && !is_listed && i < answer->listed; i++) {
            is_listed = has_values(answer, i, point, &system->field);
        }
        assert_of_system(context, system, is_listed);
        count++;
    } while (next_point(point, system->variables, system->field.size));
    if (finite) {
        assert_of_system(context, system, strtoull(answer->count, NULL, 10) == count);
        assert_of_system(context, system, answer->listed == SGB_MIN(count, limit));
    }
}

/* In v(1), ..., with w(i) for the inverse of v(i). */
static void write_monomial(sgb_text *script, sgb_monomial monomial)
{
    for (size_t j = 0; j < monomial.count; j++) {
        const sgb_factor factor = monomial.factors[j];
        sgb_text_printf(script, "*%c(%u)^%d", factor.exponent < 0 ? 'w' : 'v', factor.variable + 1,
                        abs(factor.exponent));
    }
}

/* k[S] is presented on the whole support, h(i) for monomial i, by elimination. */
void test_ask_degree(sgb_text *script, const sgb_system *system, sgb_ring ring)
{
    const uint32_t n = system->variables;
    const uint32_t monomials = system->monomials.count;
    sgb_text_put(script, "if (defined(r)) { kill r; }\n");
    test_singular_begin_ring(script, "r", &system->field);
    sgb_text_printf(script, "(v(1..%u)", n);
    if (ring != SGB_RING_POLYNOMIAL) {
        const bool torus = ring == SGB_RING_TORUS;
        sgb_text_printf(script, ", %c(1..%u)", torus ? 'w' : 'h', torus ? n : monomials + 1);
    }
    sgb_text_put(script, "), dp");
    test_singular_end_ring(script, &system->field);
    sgb_text_put(script, "ideal i = 0");
    for (uint32_t v = 1; ring == SGB_RING_TORUS && v <= n; v++) {
        sgb_text_printf(script, ", v(%u)*w(%u) - 1", v, v);
    }
    if (ring == SGB_RING_SEMIGROUP) {
        for (uint32_t m = 0; m < monomials; m++) {
            sgb_text_printf(script, ", h(%u) - 1", m + 1);
            write_monomial(script, sgb_monomials_at(&system->monomials, m));
        }
        sgb_text_put(script, ";\ni = eliminate(i, 1");
        for (uint32_t v = 1; v <= n; v++) {
            sgb_text_printf(script, "*v(%u)", v);
        }
        sgb_text_printf(script, "), v(1..%u), h(%u)", n, monomials + 1);
    }
    for (size_t i = 0; i < system->count; i++) {
        const sgb_polynomial f = sgb_system_at(system, i);
        for (size_t j = 0; j < f.count; j++) {
            sgb_text_put(script, j == 0 ? ",\n" : "+");
            sgb_write_coefficient(script, &system->field, f.terms[j].coefficient);
            if (ring == SGB_RING_SEMIGROUP) {
                sgb_text_printf(script, "*h(%u)", f.terms[j].monomial + 1);
            } else {
                write_monomial(script, sgb_monomials_at(&system->monomials, f.terms[j].monomial));
            }
        }
    }
    sgb_text_put(script, ";\nvdim(std(i));\n");
}
