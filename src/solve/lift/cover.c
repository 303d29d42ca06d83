#include "solve/lift/cover.h"

#include "groebner/hilbert/dimension.h"

/* Clauses read before the search for more covers ends: about a tenth of a second. */
#define SEARCH_EFFORT 20000000

/* Initialises `clauses` to the vanishing monomials without their units. */
static sgb_status strip_units(sgb_context *context, sgb_cover *cover, sgb_monomials *clauses,
                              uint32_t variables, const sgb_monomials *monomials,
                              const sgb_residue *values)
{
    SGB_SCRATCH sgb_factor *factors = NULL;
    SGB_TRY(SGB_NEW(context, &factors, variables));
    for (uint32_t i = 0, number; i < monomials->count && cover->exists; i++) {
        if (values[i] != 0) {
            continue;
        }
        const sgb_monomial monomial = sgb_monomials_at(monomials, i);
        size_t count = 0;
        for (size_t j = 0; j < monomial.count; j++) {
            if (cover->roles[monomial.factors[j].variable] != SGB_ROLE_UNIT) {
                factors[count++] = monomial.factors[j];
            }
        }
        cover->exists = count > 0;
        SGB_TRY(sgb_monomials_insert(context, clauses, (sgb_monomial){factors, count}, &number));
    }
    return SGB_OK;
}

/* A clause in one variable forces it to vanish. Keeps the clauses that this leaves uncovered. */
static sgb_status force(sgb_context *context, sgb_cover *cover, const sgb_monomials *clauses,
                        uint32_t variables)
{
    SGB_SCRATCH int32_t *powers = NULL; /* the least that vanishes, or 0 */
    SGB_TRY(SGB_NEW(context, &powers, variables));
    for (uint32_t i = 0; i < clauses->count; i++) {
        const sgb_monomial clause = sgb_monomials_at(clauses, i);
        int32_t *power = &powers[clause.factors[0].variable];
        if (clause.count == 1 && (*power == 0 || clause.factors[0].exponent < *power)) {
            *power = clause.factors[0].exponent;
            cover->roles[clause.factors[0].variable] = SGB_ROLE_ZERO;
        }
    }
    bool generated_by_powers = true;
    for (uint32_t i = 0, number; i < clauses->count; i++) {
        const sgb_monomial clause = sgb_monomials_at(clauses, i);
        bool covered = false;
        bool divisible = false;
        for (size_t j = 0; j < clause.count; j++) {
            const int32_t power = powers[clause.factors[j].variable];
            covered = covered || power != 0;
            divisible = divisible || (power != 0 && power <= clause.factors[j].exponent);
        }
        generated_by_powers = generated_by_powers && divisible;
        if (!covered) {
            SGB_TRY(sgb_monomials_insert(context, &cover->clauses, clause, &number));
            for (size_t j = 0; j < clause.count; j++) {
                cover->roles[clause.factors[j].variable] = SGB_ROLE_UNDECIDED;
            }
        }
    }
    fmpz_set_ui(&cover->multiplicity, generated_by_powers);
    for (uint32_t v = 0; v < variables; v++) {
        if (cover->roles[v] != SGB_ROLE_UNIT) {
            cover->is_finite = cover->is_finite && powers[v] != 0;
            fmpz_mul_si(&cover->multiplicity, &cover->multiplicity, powers[v]);
        }
        if (cover->roles[v] == SGB_ROLE_UNDECIDED) {
            cover->choices[cover->choice_count++] = v;
        }
    }
    return SGB_OK;
}

sgb_status sgb_cover_init(sgb_context *context, sgb_cover *cover, uint32_t variables, bool torus,
                          const sgb_monomials *monomials, const sgb_residue *values)
{
    *cover = (sgb_cover){.exists = true, .is_finite = true};
    SGB_TRY(SGB_NEW(context, &cover->roles, variables));
    SGB_TRY(SGB_NEW(context, &cover->choices, variables));
    SGB_TRY(SGB_NEW(context, &cover->needed, variables));
    for (uint32_t v = 0; v < variables; v++) {
        cover->roles[v] = torus ? SGB_ROLE_UNIT : SGB_ROLE_FREE;
    }
    for (uint32_t i = 0; i < monomials->count; i++) {
        const sgb_monomial monomial = sgb_monomials_at(monomials, i);
        for (size_t j = 0; values[i] != 0 && j < monomial.count; j++) {
            cover->roles[monomial.factors[j].variable] = SGB_ROLE_UNIT;
        }
    }
    SGB_SCOPED(sgb_monomials) clauses = {0};
    SGB_TRY(strip_units(context, cover, &clauses, variables, monomials, values));
    return cover->exists ? force(context, cover, &clauses, variables) : SGB_OK;
}

void sgb_cover_clear(sgb_cover *cover)
{
    sgb_free(cover->roles);
    sgb_integer_clear(&cover->multiplicity);
    sgb_monomials_clear(&cover->clauses);
    sgb_free(cover->choices);
    sgb_free(cover->needed);
    *cover = (sgb_cover){0};
}

sgb_status sgb_cover_dimension(sgb_context *context, const sgb_cover *cover,
                               const sgb_system *system, uint32_t *dimension)
{
    int32_t free_variables = (int32_t)system->variables;
    if (cover->clauses.count > 0) {
        SGB_SCOPED(sgb_system) ideal = {0};
        SGB_TRY(sgb_system_init_like(context, &ideal, system));
        for (uint32_t i = 0; i < cover->clauses.count; i++) {
            SGB_TRY(sgb_system_add_term(context, &ideal, sgb_monomials_at(&cover->clauses, i), 1));
            SGB_TRY(sgb_system_end_polynomial(context, &ideal));
        }
        SGB_TRY(sgb_basis_dimension(context, &ideal, &free_variables));
    }
    for (uint32_t v = 0; v < system->variables; v++) {
        free_variables -= cover->roles[v] == SGB_ROLE_UNIT || cover->roles[v] == SGB_ROLE_ZERO;
    }
    *dimension = (uint32_t)free_variables;
    return SGB_OK;
}

/* Whether the first `decided` choices may still lead to a minimal cover: no clause is all free, and
 * each variable that vanishes is the only one to do so in some clause. */
static bool is_promising(sgb_cover *cover, uint32_t decided)
{
    cover->effort += cover->clauses.count;
    for (uint32_t i = 0; i < decided; i++) {
        cover->needed[cover->choices[i]] = false;
    }
    for (uint32_t i = 0; i < cover->clauses.count; i++) {
        const sgb_monomial clause = sgb_monomials_at(&cover->clauses, i);
        size_t free_count = 0;
        size_t zero_count = 0;
        uint32_t zero = 0;
        for (size_t j = 0; j < clause.count; j++) {
            const uint32_t variable = clause.factors[j].variable;
            free_count += cover->roles[variable] == SGB_ROLE_FREE;
            if (cover->roles[variable] == SGB_ROLE_ZERO) {
                zero_count++;
                zero = variable;
            }
        }
        if (free_count == clause.count) {
            return false;
        }
        cover->needed[zero] = cover->needed[zero] || zero_count == 1;
    }
    for (uint32_t i = 0; i < decided; i++) {
        const uint32_t variable = cover->choices[i];
        if (cover->roles[variable] == SGB_ROLE_ZERO && !cover->needed[variable]) {
            return false;
        }
    }
    return true;
}

/* Backtracking that tries each variable free first. The first descent is the greedy choice of a
 * maximal free set, so it never turns back. */
sgb_status sgb_cover_next(sgb_context *context, sgb_cover *cover, bool *found)
{
    uint32_t decided = cover->found > 0 ? cover->choice_count : 0;
    bool descend = cover->found == 0;
    *found = false;
    while (!descend || decided < cover->choice_count) {
        if (descend) {
            cover->roles[cover->choices[decided++]] = SGB_ROLE_FREE;
        } else {
            while (decided > 0 && cover->roles[cover->choices[decided - 1]] == SGB_ROLE_ZERO) {
                cover->roles[cover->choices[--decided]] = SGB_ROLE_UNDECIDED;
            }
            if (decided == 0 || (cover->found > 0 && cover->effort > SEARCH_EFFORT)) {
                return SGB_OK;
            }
            cover->roles[cover->choices[decided - 1]] = SGB_ROLE_ZERO;
        }
        descend = is_promising(cover, decided);
        SGB_TRY(sgb_poll(context));
    }
    cover->found++;
    *found = true;
    return SGB_OK;
}
