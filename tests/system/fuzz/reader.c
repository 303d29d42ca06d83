/* A libFuzzer target for the readers; test_fuzz.sh builds and runs it. Beside what the sanitisers
 * catch, it checks that an error has a position, that a system is well formed, that writing and
 * reading it changes nothing, and that the fast path agrees with the parser, and that
 * reading over Q agrees with reading modulo a prime. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "base/memory.h"
#include "system/read.h"
#include "system/write.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void require(bool holds, const char *property)
{
    if (!holds) {
        fprintf(stderr, "violated: %s\n", property);
        abort();
    }
}

/* The small budget and the deadline cut large expansions short. */
static bool hit_budget(sgb_status status)
{
    return status == SGB_OUT_OF_MEMORY || status == SGB_TIMED_OUT;
}

static sgb_status check_form(sgb_context *context, const sgb_system *system)
{
    SGB_SCRATCH size_t *last_seen = NULL;
    SGB_TRY(SGB_NEW(context, &last_seen, system->monomials.count));
    for (size_t i = 0; i < system->count; i++) {
        const sgb_polynomial f = sgb_system_at(system, i);
        require(f.count > 0, "no polynomial is zero");
        for (const sgb_term *term = f.terms; term < f.terms + f.count; term++) {
            require(term->coefficient > 0, "no coefficient is zero");
            require(sgb_field_is_rational(&system->field)
                        ? fmpq_is_canonical(sgb_rational_of(system, *term)) &&
                              !fmpq_is_zero(sgb_rational_of(system, *term))
                        : term->coefficient < system->field.size,
                    "coefficients are reduced");
            require(last_seen[term->monomial] <= i, "a polynomial's monomials are distinct");
            last_seen[term->monomial] = i + 1;
        }
    }
    require(system->variables > 0 &&
                (sgb_field_is_rational(&system->field) || sgb_is_prime(system->field.prime)),
            "it has a ring");
    for (uint32_t i = 0; i < system->monomials.count; i++) {
        const sgb_monomial monomial = sgb_monomials_at(&system->monomials, i);
        for (size_t j = 0; j < monomial.count; j++) {
            const sgb_factor factor = monomial.factors[j];
            require(factor.exponent != 0 && factor.variable < system->variables &&
                        (j == 0 || monomial.factors[j - 1].variable < factor.variable),
                    "monomials are well formed");
        }
        require(last_seen[i] > 0, "every monomial occurs");
    }
    return SGB_OK;
}

static sgb_status check_reads_as(const sgb_text *input, uint32_t prime, const sgb_text *expected,
                                 const char *property)
{
    SGB_TRY(input->status);
    SGB_SCOPED(sgb_system) system = {0};
    SGB_SCOPED(sgb_text) written = {.context = input->context};
    const sgb_status status = sgb_system_read(
        input->context, &system,
        &(sgb_input){"f", input->data, input->length, sgb_prime_field(prime), NULL, NULL});
    require(status == SGB_OK || hit_budget(status), property);
    SGB_TRY(status);
    sgb_write_system(&written, &system);
    SGB_TRY(written.status);
    require(strcmp(written.data, expected->data) == 0, property);
    return SGB_OK;
}

/* The prime may divide a number that cancels over Q, and then only the reading over Q succeeds. */
static sgb_status check_image(sgb_context *context, const sgb_system *system,
                              const sgb_input *input)
{
    SGB_SCOPED(sgb_system) image = {0};
    SGB_SCOPED(sgb_system) modular = {0};
    bool is_faithful = false;
    SGB_TRY(sgb_system_image(context, &image, system, &input->field, &is_faithful));
    if (!is_faithful || sgb_system_read(context, &modular, input) != SGB_OK) {
        return SGB_OK;
    }
    require(modular.count == image.count, "as many polynomials are read modulo a prime");
    for (size_t i = 0; i < image.count; i++) {
        const sgb_polynomial f = sgb_system_at(&image, i);
        const sgb_polynomial g = sgb_system_at(&modular, i);
        size_t matches = 0;
        for (const sgb_term *a = f.terms; a < f.terms + f.count; a++) {
            const uint32_t monomial = sgb_monomials_find(
                &modular.monomials, sgb_monomials_at(&image.monomials, a->monomial));
            for (const sgb_term *b = g.terms; b < g.terms + g.count; b++) {
                matches += b->monomial == monomial && b->coefficient == a->coefficient;
            }
        }
        require(matches == f.count && matches == g.count, "reading commutes with reduction");
    }
    return SGB_OK;
}

static sgb_status check_system(sgb_context *context, const char *data, size_t size)
{
    SGB_SCOPED(sgb_system) system = {0};
    SGB_SCOPED(sgb_text) written = {.context = context};
    SGB_SCOPED(sgb_text) warnings = {.context = context};
    const uint32_t prime = size % 2 == 0 ? 13 : 0;
    SGB_TRY(sgb_system_read(
        context, &system,
        &(sgb_input){"f", size > 0 ? data : "", size, sgb_prime_field(prime), &warnings, NULL}));
    SGB_TRY(check_form(context, &system));
    sgb_write_system(&written, &system);
    SGB_TRY(check_reads_as(&written, 0, &written, "a written system reads back"));
    if (sgb_field_is_rational(&system.field)) {
        SGB_TRY(
            check_image(context, &system,
                        &(sgb_input){"f", data, size, sgb_prime_field(2147483647), NULL, NULL}));
    }
    if (memchr(data, 0, size) != NULL || (unsigned char)data[0] >= 0xfe) {
        return SGB_OK; /* not UTF-8 */
    }
    /* The fast path takes no term that a tab follows. But 2e-3 may be one number. */
    SGB_SCOPED(sgb_text) tabbed = {.context = context};
    for (size_t i = 0; i < size; i++) {
        const bool is_sign = data[i] == '+' || data[i] == '-';
        sgb_text_put(&tabbed, is_sign && i > 0 && (data[i - 1] | 0x20) != 'e' ? "\t" : "");
        sgb_text_append(&tabbed, data + i, 1);
    }
    return check_reads_as(&tabbed, prime, &written, "the fast path agrees with the parser");
}

static sgb_status check_support(sgb_context *context, const char *data, size_t size)
{
    SGB_SCOPED(sgb_system) system = {0};
    SGB_SCOPED(sgb_monomials) support = {0};
    SGB_TRY(sgb_system_init(context, &system, SGB_GF(7), 3, (const char *[]){"x", "y", "z"}));
    const int file = memfd_create("support", 0);
    require(write(file, data, size) == (ssize_t)size, "the input can be stored");
    char path[32];
    snprintf(path, sizeof path, "/dev/fd/%d", file);
    const sgb_status status = sgb_support_read_file(context, &support, &system, path);
    close(file);
    return status;
}

static sgb_status check_polynomial(sgb_context *context, const char *data, size_t size)
{
    SGB_SCOPED(sgb_system) system = {0};
    SGB_TRY(sgb_system_init(context, &system, SGB_GF(size % 2 == 0 ? 7 : 0), 3,
                            (const char *[]){"x", "y", "z"}));
    SGB_TRY(sgb_polynomial_read_text(context, &system, "f", "x*y+1", 5));
    SGB_TRY(sgb_polynomial_read_text(context, &system, "f", data, size));
    require(system.count <= 2, "one polynomial is read");
    return check_form(context, &system);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    sgb_status (*const checks[])(sgb_context *, const char *,
                                 size_t) = {check_system, check_support, check_polynomial};
    for (size_t i = 0; i < SGB_COUNT_OF(checks); i++) {
        sgb_context context;
        sgb_context_init(&context);
        context.memory_limit = 1 << 17;
        context.deadline = sgb_clock() + 0.5;
        const sgb_status status = checks[i](&context, (const char *)data, size);
        if (status != SGB_OK && !hit_budget(status)) {
            const char *place = strchr(context.message, ':');
            require(status == SGB_BAD_INPUT || status == SGB_LIMIT, "the input is blamed");
            require(place != NULL && place[1] > '0' && place[1] <= '9', "an error has a position");
            for (const char *c = context.message; *c != '\0'; c++) {
                require((unsigned char)*c >= ' ', "a message has no control character");
            }
        }
        sgb_context_clear(&context);
        require(context.memory_used == 0, "nothing leaks");
    }
    return 0;
}
