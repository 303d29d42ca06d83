#include "bench/competitors/verify.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "base/random.h"
#include "system/rational.h"
#include "system/read.h"

/* Divisibility tests that counting a staircase may spend: about a second. */
static const double staircase_budget = 3e8;

void sgb_findings_state(sgb_findings *findings, const char *format, ...)
{
    char fact[96];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(fact, sizeof fact, format, arguments);
    va_end(arguments);
    const size_t used = strlen(findings->answer);
    snprintf(findings->answer + used, sizeof findings->answer - used, "%s%s", used > 0 ? " " : "",
             fact);
}

void sgb_findings_pass(sgb_findings *findings, const char *check)
{
    const size_t used = strlen(findings->verified);
    snprintf(findings->verified + used, sizeof findings->verified - used, "%s%s",
             used > 0 ? "," : "", check);
}

const char *sgb_verdict_word(sgb_verdict verdict)
{
    static const char *const words[] = {"none", "finite", "infinite"};
    return words[verdict];
}

sgb_status sgb_verify_verdict(sgb_context *context, const sgb_workload *workload,
                              sgb_verdict verdict, sgb_findings *findings)
{
    sgb_findings_state(findings, "status=%s", sgb_verdict_word(verdict));
    if (verdict == SGB_NO_SOLUTION && workload->planted != NULL) {
        return sgb_fail(context, SGB_FAILED, "it finds no solution, but one was planted");
    }
    return SGB_OK;
}

static bool has_planted_values(const sgb_workload *workload, const sgb_residue *point)
{
    const sgb_system *system = &workload->system;
    for (uint32_t i = 0; i < system->monomials.count; i++) {
        const sgb_monomial monomial = sgb_monomials_at(&system->monomials, i);
        if (sgb_monomial_value(monomial, point, &system->field) !=
            sgb_monomial_value(monomial, workload->planted, &system->field)) {
            return false;
        }
    }
    return true;
}

sgb_status sgb_verify_points(sgb_context *context, const sgb_workload *workload,
                             const sgb_claimed_points *points, sgb_findings *findings)
{
    const size_t variables = workload->system.variables;
    uint64_t digest = 0; /* a sum, since competitors list the points in different orders */
    bool planted = false;
    for (size_t i = 0; i < points->count; i++) {
        const sgb_residue *point = points->coordinates + i * variables;
        bool vanishes = false;
        SGB_TRY(sgb_poll(context));
        SGB_TRY(sgb_system_vanishes_at(context, &workload->system, point, &vanishes));
        if (!vanishes) {
            return sgb_fail(context, SGB_FAILED, "its point %zu does not satisfy the system",
                            i + 1);
        }
        uint64_t hash = 1;
        for (size_t j = 0; j < variables; j++) {
            hash = sgb_mix(hash + point[j]);
        }
        digest += hash;
        if (workload->planted != NULL && !planted) {
            planted = points->all ? memcmp(point, workload->planted, variables * sizeof *point) == 0
                                  : has_planted_values(workload, point);
        }
    }
    if (workload->planted != NULL && !planted && (points->all || points->holds_planted)) {
        return sgb_fail(context, SGB_FAILED, "it misses the planted solution");
    }
    if (points->count > 0) {
        sgb_findings_pass(findings, "substitution");
    }
    if (planted) {
        sgb_findings_pass(findings, "planted");
    }
    if (points->all) {
        sgb_findings_state(findings, "points=%016" PRIx64, digest);
    }
    return SGB_OK;
}

sgb_status sgb_read_claimed(sgb_context *context, const sgb_workload *workload, const char *list,
                            size_t length, sgb_system *polynomials)
{
    const sgb_system *system = &workload->system;
    SGB_SCOPED(sgb_text) text = {.context = context};
    for (uint32_t i = 0; i < system->variables; i++) {
        sgb_text_printf(&text, "%s%s", i > 0 ? "," : "", system->names[i]);
    }
    sgb_text_printf(&text, "\n%s\n", sgb_spell_field(&system->field).text);
    sgb_text_append(&text, list, length);
    sgb_text_put(&text, length > 0 ? "\n" : "0\n");
    SGB_TRY(text.status);
    return sgb_system_read_text(context, polynomials, "its basis", text.data, text.length);
}

static bool in_leading_ideal(const sgb_system *basis, const int32_t *exponents)
{
    for (size_t i = 0; i < basis->count; i++) {
        const sgb_monomial monomial = sgb_leading_monomial(basis, i);
        size_t j = 0;
        while (j < monomial.count &&
               monomial.factors[j].exponent <= exponents[monomial.factors[j].variable]) {
            j++;
        }
        if (j == monomial.count) {
            return true;
        }
    }
    return false;
}

/* Counts a finite staircase like an odometer, which carries on entering the ideal. It states
 * nothing if that takes too long. */
static sgb_status state_degree(sgb_context *context, const sgb_system *basis,
                               sgb_findings *findings)
{
    SGB_SCRATCH int32_t *exponents = NULL;
    SGB_TRY(SGB_NEW(context, &exponents, basis->variables));
    size_t degree = 1;
    size_t tests = 0;
    for (uint32_t variable = 0; variable < basis->variables; tests += basis->count) {
        if ((double)tests > staircase_budget) {
            return SGB_OK;
        }
        exponents[variable]++;
        if (in_leading_ideal(basis, exponents)) {
            exponents[variable++] = 0;
        } else {
            degree++;
            variable = 0;
        }
    }
    sgb_findings_state(findings, "degree=%zu", degree);
    return SGB_OK;
}

sgb_status sgb_verify_leading_ideal(sgb_context *context, const sgb_workload *workload,
                                    const sgb_system *basis, sgb_findings *findings)
{
    SGB_SCRATCH bool *has_pure_power = NULL;
    SGB_TRY(SGB_NEW(context, &has_pure_power, basis->variables));
    uint32_t pure_powers = 0;
    bool unit = false;
    uint64_t digest = 0;
    for (size_t i = 0; i < basis->count; i++) {
        const sgb_monomial monomial = sgb_leading_monomial(basis, i);
        digest += sgb_mix(sgb_monomial_hash(monomial) + 1);
        unit = unit || monomial.count == 0;
        if (monomial.count == 1 && !has_pure_power[monomial.factors[0].variable]) {
            has_pure_power[monomial.factors[0].variable] = true;
            pure_powers++;
        }
    }
    const sgb_verdict verdict = unit                              ? SGB_NO_SOLUTION
                                : pure_powers == basis->variables ? SGB_FINITELY_MANY
                                                                  : SGB_INFINITELY_MANY;
    SGB_TRY(sgb_verify_verdict(context, workload, verdict, findings));
    sgb_findings_state(findings, "leading=%zu:%016" PRIx64, basis->count, digest);
    return verdict == SGB_FINITELY_MANY ? state_degree(context, basis, findings) : SGB_OK;
}

/* Over Q it is taken modulo a prime, and over the lead, which programs scale in different ways. */
static sgb_residue digest_coefficient(const sgb_system *basis, sgb_term term, sgb_term lead)
{
    if (!sgb_field_is_rational(&basis->field)) {
        return term.coefficient;
    }
    const sgb_field field = sgb_prime_field(INT32_MAX);
    sgb_residue value = 0, scale = 1;
    sgb_rational_residue(sgb_rational_of(basis, term), &field, &value);
    sgb_rational_residue(sgb_rational_of(basis, lead), &field, &scale);
    return scale > 1 ? sgb_field_multiply(&field, value, sgb_field_invert(&field, scale)) : value;
}

/* It does not depend on the order of the polynomials, or of their terms. */
static uint64_t digest_basis(const sgb_system *basis)
{
    uint64_t digest = 0;
    for (size_t i = 0; i < basis->count; i++) {
        const sgb_polynomial polynomial = sgb_system_at(basis, i);
        uint64_t hash = 1;
        for (size_t j = 0; j < polynomial.count; j++) {
            const sgb_term term = polynomial.terms[j];
            hash += sgb_mix(sgb_monomial_hash(sgb_monomials_at(&basis->monomials, term.monomial)) +
                            digest_coefficient(basis, term, polynomial.terms[0]));
        }
        digest += sgb_mix(hash);
    }
    return digest;
}

sgb_status sgb_verify_basis(sgb_context *context, const sgb_workload *workload,
                            const sgb_system *basis, const char *ring, sgb_findings *findings)
{
    if (workload->planted != NULL) {
        bool vanishes = false;
        SGB_TRY(sgb_system_vanishes_at(context, basis, workload->planted, &vanishes));
        if (!vanishes) {
            return sgb_fail(context, SGB_FAILED, "its basis is not zero at the planted solution");
        }
        sgb_findings_pass(findings, "planted");
    }
    sgb_findings_state(findings, "basis.%.16s=%016" PRIx64, ring, digest_basis(basis));
    return strcmp(ring, "polynomial") == 0 && !sgb_system_is_laurent(&workload->system)
               ? sgb_verify_leading_ideal(context, workload, basis, findings)
               : SGB_OK;
}

static const char *next_fact(const char *fact)
{
    fact += strcspn(fact, " ");
    return fact + (*fact == ' ');
}

bool sgb_answers_conflict(const char *a, const char *b, bool *shared)
{
    for (; *a != '\0'; a = next_fact(a)) {
        const size_t key = strcspn(a, "= ") + 1;
        const size_t length = strcspn(a, " ");
        for (const char *other = b; *other != '\0'; other = next_fact(other)) {
            if (strncmp(a, other, key) != 0) {
                continue;
            }
            if (strcspn(other, " ") != length || strncmp(a, other, length) != 0) {
                return true;
            }
            *shared = true;
        }
    }
    return false;
}
