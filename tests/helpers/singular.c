#include "helpers/singular.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/memory.h"
#include "helpers/test.h"
#include "system/write.h"

/* emit prints only numbers: the number of polynomials, then for each the number of its terms, and
 * for each term its coefficient and exponents. */
static const char preamble[] = "option(redSB); option(redTail); option(noredefine);\n"
                               "proc emit(ideal generators) {\n"
                               "  ideal g = simplify(generators, 3); int k; poly f;\n"
                               "  print(size(g));\n"
                               "  for (k = 1; k <= size(g); k++) {\n"
                               "    print(size(g[k]));\n"
                               "    for (f = g[k]; f != 0; f = f - lead(f)) {\n"
                               "      print(string(leadcoef(f), \",\", leadexp(f)));\n"
                               "    }\n"
                               "  }\n"
                               "}\n";

void test_singular_begin_ring(sgb_text *script, const char *name, const sgb_field *field)
{
    /* Singular's prime fields end at 2^31; past that it has Z/n. */
    sgb_text_printf(script, "ring %s = (%s%" PRIu64 "%s), ", name,
                    field->prime > INT32_MAX ? "integer, " : "", field->prime,
                    sgb_field_is_extension(field) ? ", a" : "");
}

void test_singular_end_ring(sgb_text *script, const sgb_field *field)
{
    sgb_text_put(script, ";\n");
    if (sgb_field_is_extension(field)) {
        sgb_text_printf(script, "minpoly = %s;\n", sgb_spell_residue(field, field->modulus).text);
    }
}

static void define_ring(sgb_text *script, const sgb_system *system, const sgb_order *order)
{
    test_singular_begin_ring(script, "r", &system->field);
    sgb_text_printf(script, "(v(1..%" PRIu32 ")), (", system->variables);
    for (size_t i = 0; order != NULL && i < order->form_count; i++) {
        for (size_t j = 0; j < system->variables; j++) {
            sgb_text_printf(script, "%s%" PRId32, j == 0 ? "a(" : ",",
                            order->forms[i * system->variables + j]);
        }
        sgb_text_put(script, "), ");
    }
    sgb_text_put(script, order != NULL && order->tie_break == SGB_LEX ? "lp)" : "dp)");
    test_singular_end_ring(script, &system->field);
}

void test_singular_define(sgb_text *script, const sgb_system *system, const sgb_order *order)
{
    define_ring(script, system, order);
    sgb_text_put(script, "ideal i = 0");
    for (size_t i = 0; i < system->count; i++) {
        const sgb_polynomial f = sgb_system_at(system, i);
        for (size_t j = 0; j < f.count; j++) {
            const sgb_monomial monomial = sgb_monomials_at(&system->monomials, f.terms[j].monomial);

            sgb_text_put(script, j == 0 ? ",\nnumber(" : "+number(");
            if (sgb_field_is_rational(&system->field)) {
                sgb_write_rational(script, sgb_rational_of(system, f.terms[j]));
            } else {
                sgb_write_coefficient(script, &system->field, f.terms[j].coefficient);
            }
            sgb_text_put(script, ")");
            for (size_t k = 0; k < monomial.count; k++) {
                sgb_text_printf(script, "*v(%" PRIu32 ")^%" PRId32,
                                monomial.factors[k].variable + 1, monomial.factors[k].exponent);
            }
        }
    }
    sgb_text_put(script, ";\n");
}

void test_singular_run(const sgb_text *script, sgb_text *output)
{
    assert_ok(script->context, script->status);
    char path[] = "/tmp/sparsegb-singular-XXXXXX";
    FILE *file = fdopen(mkstemp(path), "w");
    assert_non_null(file);
    assert_true(fprintf(file, "%s%s\nquit;\n", preamble, script->data) > 0);
    assert_int_equal(fclose(file), 0);

    char command[128];
    snprintf(command, sizeof command, "Singular -q --no-rc --no-warn %s </dev/null", path);
    FILE *pipe = popen(command, "r");
    assert_non_null(pipe);
    char buffer[4096];
    sgb_text_put(output, "\n");
    for (size_t length; (length = fread(buffer, 1, sizeof buffer, pipe)) > 0;) {
        sgb_text_append(output, buffer, length);
    }
    const int status = pclose(pipe);
    unlink(path);
    assert_ok(output->context, output->status);
    const char *error = strstr(output->data, "   ? ");
    if (status != 0 || error != NULL) {
        fail_msg("Singular failed, or is not installed: %.500s", error != NULL ? error : "");
    }
}

long test_singular_read_number(const char **cursor)
{
    char *end = NULL;
    const long number = strtol(*cursor, &end, 10);
    if (end == *cursor) {
        fail_msg("Singular printed no number at \"%.80s\"", *cursor);
    }
    *cursor = end + (*end == ',');
    return number;
}

static void read_fraction(sgb_context *context, const char **cursor, fmpq *value)
{
    SGB_SCOPED(sgb_text) text = {.context = context};
    const size_t length = strcspn(*cursor, ",");
    sgb_text_append(&text, *cursor, length);
    assert_ok(context, text.status);
    assert_int_equal(fmpq_set_str(value, text.data + strspn(text.data, " \n"), 10), 0);
    *cursor += length + 1;
}

/* Singular prints an element of GF(2^k) as (a^2+a+1). */
static sgb_residue read_bits(const char **cursor)
{
    sgb_residue bits = 0;
    for (; **cursor != ','; ++*cursor) {
        if ((*cursor)[0] == 'a' && (*cursor)[1] == '^') {
            *cursor += 2;
            bits |= 1U << (**cursor - '0');
        } else {
            bits |= (**cursor == 'a' ? 2U : 0) | (**cursor == '1');
        }
    }
    ++*cursor;
    return bits;
}

void test_singular_read(sgb_context *context, const char **cursor, sgb_system *system)
{
    SGB_SCRATCH sgb_factor *factors = sgb_allocate(context, system->variables, sizeof *factors);
    assert_non_null(factors);
    SGB_SCOPED(fmpq) value = {0, 1};
    for (long count = test_singular_read_number(cursor); count > 0; count--) {
        for (long terms = test_singular_read_number(cursor); terms > 0; terms--) {
            sgb_residue residue = 0;
            if (sgb_field_is_extension(&system->field)) {
                residue = read_bits(cursor);
            } else {
                read_fraction(context, cursor, &value);
                assert_true(sgb_field_is_rational(&system->field) ||
                            sgb_rational_residue(&value, &system->field, &residue));
            }
            sgb_monomial monomial = {factors, 0};
            for (uint32_t i = 0; i < system->variables; i++) {
                const int32_t exponent = (int32_t)test_singular_read_number(cursor);
                if (exponent != 0) {
                    factors[monomial.count++] = (sgb_factor){i, exponent};
                }
            }
            assert_ok(context, sgb_field_is_rational(&system->field)
                                   ? sgb_system_add_rational(context, system, monomial, &value)
                                   : sgb_system_add_term(context, system, monomial, residue));
        }
        assert_ok(context, sgb_system_end_polynomial(context, system));
    }
}

bool test_systems_equal(const sgb_system *a, const sgb_system *b)
{
    bool equal = a->count == b->count && a->term_count == b->term_count;
    for (size_t i = 0; equal && i < a->count; i++) {
        equal = a->ends[i] == b->ends[i];
    }
    for (size_t i = 0; equal && i < a->term_count; i++) {
        equal = (sgb_field_is_rational(&a->field)
                     ? fmpq_equal(sgb_rational_of(a, a->terms[i]), sgb_rational_of(b, b->terms[i]))
                     : a->terms[i].coefficient == b->terms[i].coefficient) &&
                sgb_monomial_equal(sgb_monomials_at(&a->monomials, a->terms[i].monomial),
                                   sgb_monomials_at(&b->monomials, b->terms[i].monomial));
    }
    return equal;
}
