/* With x_i = V_i(T) / Q'(T), a polynomial times a power of Q' and an integer is some F in Z[T],
 * which Q must divide. Modulo a prime, the values of F / Q at enough roots of unity give the
 * quotient H. Chinese remaindering gives H over Z, and F = Q H modulo the product M of the primes.
 * If H is so small that neither side can reach M / 2, they are equal. */
#include "rational/proof/substitute.h"

#include <math.h>

#include "rational/proof/transform.h"
#include "runtime/scheduler.h"

enum {
    COEFFICIENTS_PER_TASK = 32,
    POLL_INTERVAL = 64,
};

/* Of a product modulo a prime of one word, in the unit of counted work. */
static const double PRODUCT_WORK = 4 * SGB_LIMB_WORK;

__extension__ typedef unsigned __int128 double_word;

typedef struct equation {
    int64_t degree; /* in the variables other than T */
    size_t terms;   /* of F */
    slong bits;     /* of its norm, at most */
    size_t length;  /* of H */
    size_t first;   /* of its coefficients, among those of all quotients */
} equation;

typedef struct substitution {
    const sgb_system *system;
    const sgb_rational_parametrization *parametrization;
    uint32_t own_variable; /* that is T itself, or SGB_ABSENT */
    sgb_integer_polynomial derivative;
    sgb_integers coefficients; /* of the terms, once all denominators are cleared */
    slong *norms;              /* the bits of each numerator's, and last of that of Q' */
    equation *equations;

    size_t size; /* of the transforms */
    ulong *primes;
    size_t prime_count;
    ulong *residues; /* one row for each coefficient of a quotient */
    size_t row_count;
    fmpz_comb_t comb;
    bool has_comb;
    atomic_bool has_failed;
} substitution;

static void substitution_clear(substitution *self)
{
    if (self->has_comb) {
        fmpz_comb_clear(self->comb);
    }
    sgb_free(self->residues);
    sgb_free(self->primes);
    sgb_free(self->equations);
    sgb_free(self->norms);
    sgb_integers_clear(&self->coefficients);
    fmpz_poly_clear(&self->derivative);
}

static uint32_t own_variable(const sgb_rational_parametrization *parametrization)
{
    uint32_t variable = SGB_ABSENT;
    for (uint32_t v = 0; v < parametrization->variables; v++) {
        if (parametrization->form[v] != 0) {
            if (variable != SGB_ABSENT || parametrization->form[v] != 1) {
                return SGB_ABSENT;
            }
            variable = v;
        }
    }
    return variable;
}

static int64_t exponent_of(sgb_monomial monomial, uint32_t variable)
{
    for (size_t j = 0; j < monomial.count; j++) {
        if (monomial.factors[j].variable == variable) {
            return monomial.factors[j].exponent;
        }
    }
    return 0;
}

/* Sets the degree, and returns the length of F. */
static double measure(const sgb_system *system, size_t index, uint32_t own, size_t solutions,
                      int64_t *degree)
{
    const sgb_polynomial f = sgb_system_at(system, index);
    int64_t in_own = 0;
    *degree = 0;
    for (size_t k = 0; k < f.count; k++) {
        const sgb_monomial monomial = sgb_monomials_at(&system->monomials, f.terms[k].monomial);
        const int64_t exponent = exponent_of(monomial, own);
        in_own = SGB_MAX(in_own, exponent);
        *degree = SGB_MAX(*degree, sgb_monomial_degree(monomial) - exponent);
    }
    return (double)in_own + (double)*degree * (double)(solutions - 1) + 1;
}

/* Of the sum of the sizes of a polynomial's coefficients, at most. */
static slong norm_bits(const fmpz *coefficients, slong length)
{
    return sgb_most_bits(coefficients, length) + (slong)FLINT_BIT_COUNT((ulong)length);
}

double sgb_substitution_cost(const sgb_system *system,
                             const sgb_rational_parametrization *parametrization)
{
    const uint32_t own = own_variable(parametrization);
    const sgb_integer_polynomial *eliminant = &parametrization->eliminant;
    slong height = norm_bits(eliminant->coeffs, eliminant->length);
    for (uint32_t v = 0; v < system->variables; v++) {
        const fmpq_poly_struct *numerator = &parametrization->numerators[v];
        height = SGB_MAX(height, norm_bits(numerator->coeffs, numerator->length));
    }
    double size = (double)eliminant->length, bits = 0, rows = 0;
    for (size_t i = 0; i < system->count; i++) {
        int64_t degree = 0;
        const double length = measure(system, i, own, parametrization->degree, &degree);
        size = fmax(size, length);
        bits = fmax(bits, (double)degree * (double)height + length);
        rows += length;
    }
    const double primes = bits / SGB_TRANSFORM_PRIME_BITS + 1;
    const double polynomials = system->variables + (double)system->count + 2;
    const double per_prime =
        size * (polynomials * log2(size) + (double)system->term_count + system->monomials.count) +
        system->variables * (double)eliminant->length * (double)height / FLINT_BITS / 2;
    return PRODUCT_WORK * primes * (per_prime + rows * sqrt(primes));
}

static bool form_is_root(const sgb_rational_parametrization *parametrization,
                         const sgb_integer_polynomial *derivative)
{
    /* The sum must be T Q' modulo Q, which is T Q' - D Q. */
    fmpq_poly_t sum, term;
    fmpq_poly_init(sum);
    fmpq_poly_init(term);
    fmpq_poly_set_fmpz_poly(sum, &parametrization->eliminant);
    fmpq_poly_scalar_mul_ui(sum, sum, parametrization->degree);
    for (uint32_t v = 0; v < parametrization->variables; v++) {
        fmpq_poly_scalar_mul_si(term, &parametrization->numerators[v], parametrization->form[v]);
        fmpq_poly_add(sum, sum, term);
    }
    fmpq_poly_set_fmpz_poly(term, derivative);
    fmpq_poly_shift_left(term, term, 1);
    const bool is_root = fmpq_poly_equal(sum, term);
    fmpq_poly_clear(sum);
    fmpq_poly_clear(term);
    return is_root;
}

/* Divides a term's coefficient by the denominators of its variables, and returns the bits that
 * their numerators and Q' bring. */
static slong scale_term(const substitution *self, fmpq *value, sgb_term term, int64_t degree)
{
    const sgb_monomial monomial = sgb_monomials_at(&self->system->monomials, term.monomial);
    SGB_SCOPED(sgb_integer) power = 0;
    slong bits = 0;
    fmpq_set(value, sgb_rational_of(self->system, term));
    for (const sgb_factor *f = monomial.factors; f < monomial.factors + monomial.count; f++) {
        if (f->variable != self->own_variable) {
            fmpz_pow_ui(&power, self->parametrization->numerators[f->variable].den,
                        (ulong)f->exponent);
            fmpq_div_fmpz(value, value, &power);
            bits += f->exponent * self->norms[f->variable];
            degree -= f->exponent;
        }
    }
    return bits + degree * self->norms[self->system->variables];
}

/* Sets an equation's integer coefficients, and its bits. */
static sgb_status clear_denominators(void *argument, size_t index, sgb_worker *worker)
{
    const substitution *self = argument;
    sgb_context *context = worker->runtime->context;
    slong *bits = &self->equations[index].bits;
    const sgb_polynomial f = sgb_system_at(self->system, index);
    const int64_t degree = self->equations[index].degree;
    fmpz *coefficients = self->coefficients.at + (f.terms - self->system->terms);
    SGB_SCOPED(sgb_integer) common = 1;
    SGB_SCOPED(sgb_fraction) value = {0, 1};
    for (size_t k = 0; k < f.count; k++) {
        scale_term(self, &value, f.terms[k], degree);
        fmpz_lcm(&common, &common, fmpq_denref(&value));
        SGB_TRY(sgb_poll(context));
    }
    for (size_t k = 0; k < f.count; k++) {
        const slong own = scale_term(self, &value, f.terms[k], degree);
        fmpz_divexact(&coefficients[k], &common, fmpq_denref(&value));
        fmpz_mul(&coefficients[k], &coefficients[k], fmpq_numref(&value));
        *bits = SGB_MAX(*bits, own + (slong)fmpz_bits(&coefficients[k]));
        SGB_TRY(sgb_poll(context));
    }
    *bits += (slong)FLINT_BIT_COUNT(f.count);
    return SGB_OK;
}

/* If Q does divide F, Mignotte's bound keeps their norms' product below 2^length times F's norm. */
static sgb_status plan_equations(sgb_runtime *runtime, substitution *self, double work)
{
    sgb_context *context = runtime->context;
    const sgb_system *system = self->system;
    const size_t solutions = self->parametrization->degree;
    SGB_TRY(SGB_NEW(context, &self->norms, (size_t)system->variables + 1));
    SGB_TRY(SGB_NEW(context, &self->equations, system->count));
    SGB_TRY(sgb_integers_init(context, &self->coefficients, system->term_count));
    for (uint32_t v = 0; v < system->variables; v++) {
        const fmpq_poly_struct *numerator = &self->parametrization->numerators[v];
        self->norms[v] = norm_bits(numerator->coeffs, numerator->length);
    }
    self->norms[system->variables] = norm_bits(self->derivative.coeffs, self->derivative.length);
    const slong eliminant =
        norm_bits(self->parametrization->eliminant.coeffs, (slong)solutions + 1);
    size_t longest = solutions + 1;
    for (size_t i = 0; i < system->count; i++) {
        equation *own = &self->equations[i];
        const double length = measure(system, i, self->own_variable, solutions, &own->degree);
        const double words = (double)own->degree * (double)eliminant / FLINT_BITS + length / 32;
        SGB_TRY(sgb_require_memory(context, length * (words + 2) * sizeof(ulong),
                                   "substituting the parametrisation"));
        own->length = (size_t)length - SGB_MIN((size_t)length, solutions);
        own->first = self->row_count;
        self->row_count += own->length;
        own->terms = (size_t)length;
        longest = SGB_MAX(longest, own->terms);
    }
    SGB_TRY(
        sgb_parallel_for(runtime, "denominators", system->count, work, clear_denominators, self));
    for (const equation *own = self->equations; own < self->equations + system->count; own++) {
        const size_t needed = (size_t)SGB_MAX(own->bits, eliminant) + own->terms + FLINT_BITS;
        self->prime_count =
            SGB_MAX(self->prime_count, sgb_divide_up(needed, SGB_TRANSFORM_PRIME_BITS));
    }
    self->size = (size_t)1 << FLINT_BIT_COUNT(longest - 1);
    return SGB_OK;
}

/* One prime's rows of values: each variable's numerator, Q', Q, and then each quotient. */
typedef struct table {
    sgb_transform transform;
    ulong *rows, *inverses;
    ulong *coefficients, *variables, *monomials;
} table;

static void table_clear(table *self)
{
    sgb_transform_clear(&self->transform);
    sgb_free(self->rows);
    sgb_free(self->inverses);
    sgb_free(self->coefficients);
    sgb_free(self->variables);
    sgb_free(self->monomials);
}

/* Takes a coset on which neither Q nor Q' vanishes. */
static sgb_status evaluate_parametrization(sgb_context *context, const substitution *self,
                                           table *own)
{
    const sgb_rational_parametrization *parametrization = self->parametrization;
    const size_t size = self->size;
    ulong *slopes = own->rows + parametrization->variables * size;
    for (size_t j = 0; j < 2 * size; own->transform.shift += j < 2 * size) {
        sgb_transform_evaluate(&own->transform, slopes, self->derivative.coeffs,
                               self->derivative.length);
        sgb_transform_evaluate(&own->transform, slopes + size, parametrization->eliminant.coeffs,
                               parametrization->eliminant.length);
        for (j = 0; j < 2 * size && slopes[j] != 0;) {
            j++;
        }
        SGB_TRY(sgb_poll(context));
    }
    for (uint32_t v = 0; v < parametrization->variables; v++) {
        const fmpq_poly_struct *numerator = &parametrization->numerators[v];
        const bool is_own = v == self->own_variable;
        sgb_transform_evaluate(&own->transform, own->rows + v * size,
                               is_own ? (const fmpz[]){0, 1} : numerator->coeffs,
                               is_own ? 2 : numerator->length);
        SGB_TRY(sgb_poll(context));
    }
    return SGB_OK;
}

/* The inverses of Q Q' at all points, for one inversion and three products each. */
static void invert_denominators(const substitution *self, const table *own)
{
    const nmod_t modulus = own->transform.modulus;
    const ulong *slopes = own->rows + self->system->variables * self->size;
    const ulong *eliminants = slopes + self->size;
    ulong product = 1;
    for (size_t j = 0; j < self->size; j++) {
        own->inverses[j] = product;
        product = nmod_mul(product, nmod_mul(slopes[j], eliminants[j], modulus), modulus);
    }
    product = nmod_inv(product, modulus);
    for (size_t j = self->size; j-- > 0;) {
        own->inverses[j] = nmod_mul(own->inverses[j], product, modulus);
        product = nmod_mul(product, nmod_mul(slopes[j], eliminants[j], modulus), modulus);
    }
}

static void evaluate_quotients(const substitution *self, const table *own, size_t point)
{
    const sgb_system *system = self->system;
    const nmod_t modulus = own->transform.modulus;
    ulong *column = own->rows + point;
    const ulong slope = column[system->variables * self->size];
    const ulong eliminant = column[(system->variables + 1) * self->size];
    const ulong inverse = own->inverses[point];
    const ulong over_slope = nmod_mul(inverse, eliminant, modulus);
    for (uint32_t v = 0; v < system->variables; v++) {
        own->variables[v] =
            nmod_mul(column[v * self->size], v == self->own_variable ? 1 : over_slope, modulus);
    }
    for (uint32_t m = 0; m < system->monomials.count; m++) {
        const sgb_monomial monomial = sgb_monomials_at(&system->monomials, m);
        own->monomials[m] = 1;
        for (const sgb_factor *f = monomial.factors; f < monomial.factors + monomial.count; f++) {
            const ulong base = own->variables[f->variable];
            const ulong power =
                f->exponent == 1 ? base : nmod_pow_ui(base, (ulong)f->exponent, modulus);
            own->monomials[m] = nmod_mul(own->monomials[m], power, modulus);
        }
    }
    for (size_t i = 0, k = 0; i < system->count; i++) {
        double_word wide = 0;
        for (; k < system->ends[i]; k++) {
            wide += (double_word)own->coefficients[k] * own->monomials[system->terms[k].monomial];
            wide -= wide >> 127 ? (double_word)modulus.n << 65 : 0;
        }
        const ulong sum =
            n_ll_mod_preinv((ulong)(wide >> 64), (ulong)wide, modulus.n, modulus.ninv);
        const ulong scale = nmod_pow_ui(slope, (ulong)self->equations[i].degree + 1, modulus);
        column[(system->variables + 2 + i) * self->size] =
            nmod_mul(nmod_mul(sum, scale, modulus), inverse, modulus);
    }
}

static sgb_status divide_modulo(void *argument, size_t index, sgb_worker *worker)
{
    substitution *self = argument;
    sgb_context *context = worker->runtime->context;
    const sgb_system *system = self->system;
    SGB_SCOPED(table) own = {0};
    SGB_TRY(sgb_transform_init(context, &own.transform, self->primes[index], self->size));
    SGB_TRY(SGB_NEW(context, &own.rows, (system->variables + 2 + system->count) * self->size));
    SGB_TRY(SGB_NEW(context, &own.inverses, self->size));
    SGB_TRY(SGB_NEW(context, &own.coefficients, system->term_count));
    SGB_TRY(SGB_NEW(context, &own.variables, system->variables));
    SGB_TRY(SGB_NEW(context, &own.monomials, system->monomials.count));
    for (size_t k = 0; k < system->term_count; k++) {
        own.coefficients[k] = fmpz_fdiv_ui(&self->coefficients.at[k], self->primes[index]);
    }
    SGB_TRY(evaluate_parametrization(context, self, &own));
    invert_denominators(self, &own);
    for (size_t point = 0; point < self->size; point++) {
        evaluate_quotients(self, &own, point);
        if (point % POLL_INTERVAL == 0) {
            SGB_TRY(sgb_poll(context));
        }
    }
    for (size_t i = 0; i < system->count; i++) {
        const equation *f = &self->equations[i];
        ulong *quotient = own.rows + (system->variables + 2 + i) * self->size;
        sgb_transform_interpolate(&own.transform, quotient);
        for (size_t j = 0; j < f->length; j++) {
            self->residues[(f->first + j) * self->prime_count + index] = quotient[j];
        }
        if (!_nmod_vec_is_zero(quotient + f->length, (slong)(self->size - f->length))) {
            self->has_failed = true;
        }
        SGB_TRY(sgb_poll(context));
    }
    return SGB_OK;
}

static sgb_status measure_quotients(void *argument, size_t task, sgb_worker *worker)
{
    (void)worker;
    substitution *self = argument;
    const sgb_integer_polynomial *eliminant = &self->parametrization->eliminant;
    const slong room = (slong)self->prime_count * SGB_TRANSFORM_PRIME_BITS - 1 -
                       norm_bits(eliminant->coeffs, eliminant->length);
    const size_t end = SGB_MIN((task + 1) * COEFFICIENTS_PER_TASK, self->row_count);
    SGB_SCOPED(sgb_integer) coefficient = 0;
    fmpz_comb_temp_t scratch;
    fmpz_comb_temp_init(scratch, self->comb);
    for (size_t row = task * COEFFICIENTS_PER_TASK; row < end; row++) {
        fmpz_multi_CRT_ui(&coefficient, self->residues + row * self->prime_count, self->comb,
                          scratch, 1);
        if ((slong)fmpz_bits(&coefficient) > room) {
            self->has_failed = true;
        }
    }
    fmpz_comb_temp_clear(scratch);
    return SGB_OK;
}

/* None divides the lead of Q, so Q' is not zero modulo any. */
static sgb_status choose_primes(sgb_context *context, substitution *self)
{
    SGB_TRY(SGB_NEW(context, &self->primes, self->prime_count));
    SGB_TRY(SGB_NEW(context, &self->residues, self->row_count * self->prime_count));
    ulong prime = 0;
    for (size_t i = 0; i < self->prime_count;) {
        self->primes[i] = prime = sgb_transform_prime(prime, self->size);
        i += fmpz_fdiv_ui(fmpz_poly_lead(&self->derivative), prime) != 0;
        SGB_TRY(sgb_poll(context));
    }
    fmpz_comb_init(self->comb, self->primes, (slong)self->prime_count);
    self->has_comb = true;
    return SGB_OK;
}

sgb_status sgb_parametrization_solves(sgb_runtime *runtime, const sgb_system *system,
                                      const sgb_rational_parametrization *parametrization,
                                      bool *solves)
{
    SGB_SCOPED(substitution) self = {system, parametrization,
                                     .own_variable = own_variable(parametrization)};
    fmpz_poly_derivative(&self.derivative, &parametrization->eliminant);
    *solves = form_is_root(parametrization, &self.derivative);
    if (!*solves || system->count == 0) {
        return SGB_OK;
    }
    const double work = sgb_substitution_cost(system, parametrization);
    SGB_TRY(plan_equations(runtime, &self, work / 100));
    SGB_TRY(choose_primes(runtime->context, &self));
    SGB_TRY(
        sgb_parallel_for(runtime, "substitution", self.prime_count, work, divide_modulo, &self));
    SGB_TRY(sgb_parallel_for(runtime, "quotients",
                             sgb_divide_up(self.row_count, COEFFICIENTS_PER_TASK), work / 4,
                             measure_quotients, &self));
    *solves = !self.has_failed;
    return SGB_OK;
}
