#include "groebner/classical/rules/rules.h"

#include "base/memory.h"

enum {
    /* The trie of leads is rebuilt once it has a redundant one for this many of the basis. */
    STALE_SHARE = 4,
};

int64_t sgb_rules_degree(const sgb_rules *rules, sgb_monomial monomial)
{
    if (rules->weights == NULL) {
        return sgb_monomial_degree(monomial);
    }
    int64_t degree = 0;
    for (size_t i = 0; i < monomial.count; i++) {
        const sgb_factor factor = monomial.factors[i];
        degree += (int64_t)rules->weights[factor.variable] * factor.exponent;
        degree = SGB_MIN(degree, SGB_DEGREE_CEILING);
    }
    return degree;
}

uint64_t sgb_rules_key(const sgb_rules *rules, sgb_monomial monomial)
{
    uint64_t key = 0;
    for (size_t i = 0; i < monomial.count; i++) {
        const sgb_factor factor = monomial.factors[i];
        key += (uint64_t)factor.exponent << (factor.variable * rules->key_bits);
    }
    return key;
}

bool sgb_rules_are_homogeneous(const sgb_rules *rules)
{
    for (uint32_t i = 0; i < rules->count; i++) {
        const int64_t degree = sgb_rules_degree(rules, sgb_rule_lead(rules, i));
        const uint32_t *tail = rules->patterns[rules->at[i].pattern].monomials;
        for (uint32_t k = 0; k < rules->at[i].length; k++) {
            if (sgb_rules_degree(rules, sgb_monomials_at(&rules->monomials, tail[k])) != degree) {
                return false;
            }
        }
    }
    return true;
}

bool sgb_rules_are_binomials(const sgb_rules *rules)
{
    for (uint32_t i = 0; i < rules->count; i++) {
        if (rules->at[i].length > 1) {
            return false;
        }
    }
    return true;
}

bool sgb_rules_are_graded(const sgb_rules *rules)
{
    const bool is_grevlex = rules->order.form_count == 0 && rules->order.tie_break == SGB_GREVLEX;
    return is_grevlex || rules->weights != NULL || sgb_rules_are_homogeneous(rules);
}

sgb_status sgb_rules_sort(const sgb_rules *rules, const sgb_monomials *set, uint32_t **sorted,
                          uint32_t **positions)
{
    SGB_TRY(SGB_NEW(rules->context, sorted, set->count));
    SGB_TRY(SGB_NEW(rules->context, positions, set->count));
    for (uint32_t i = 0; i < set->count; i++) {
        (*sorted)[i] = i;
    }
    SGB_TRY(sgb_order_sort(rules->context, &rules->order, set, *sorted, set->count));
    for (uint32_t i = 0; i < set->count; i++) {
        (*positions)[(*sorted)[i]] = i;
    }
    return SGB_OK;
}

sgb_status sgb_rules_init(sgb_runtime *runtime, sgb_rules *rules, const sgb_system *system,
                          const sgb_order *order)
{
    *rules = (sgb_rules){
        .runtime = runtime,
        .context = runtime->context,
        .variables = system->variables,
        .order = order != NULL ? *order : (sgb_order){0},
        .key_bits = 64 / SGB_MAX(system->variables, 2),
    };
    rules->key_bound = rules->key_bits > 0 ? INT64_C(1) << SGB_MIN(rules->key_bits, 31) : 0;
    rules->weights = rules->order.form_count > 0 ? rules->order.forms : NULL;
    for (uint32_t i = 0; rules->weights != NULL && i < system->variables; i++) {
        rules->weights = rules->weights[i] > 0 ? rules->weights : NULL;
    }
    SGB_TRY(sgb_divisors_init(rules->context, &rules->divisors, system->variables));
    return sgb_rules_load(rules, system);
}

void sgb_rules_clear(sgb_rules *rules)
{
    for (uint32_t i = 0; i < rules->count; i++) {
        sgb_free(rules->at[i].coefficients);
    }
    for (uint32_t i = 0; i < rules->pattern_count; i++) {
        sgb_free(rules->patterns[i].monomials);
    }
    sgb_monomials_clear(&rules->monomials);
    sgb_free(rules->keys);
    sgb_free(rules->patterns);
    sgb_free(rules->at);
    sgb_free(rules->leads);
    sgb_numbers_clear(&rules->basis);
    sgb_divisors_clear(&rules->divisors);
    *rules = (sgb_rules){0};
}

void sgb_rules_discard(sgb_rules *rules, uint32_t rule)
{
    sgb_free(rules->at[rule].coefficients);
    rules->at[rule].coefficients = NULL;
}

sgb_status sgb_rules_admit(sgb_rules *rules, uint32_t rule)
{
    const sgb_monomial lead = sgb_rule_lead(rules, rule);
    size_t kept = 0;
    for (size_t i = 0; i < rules->basis.count; i++) {
        const uint32_t other = rules->basis.at[i];
        if (sgb_monomial_divides(lead, sgb_rule_lead(rules, other))) {
            rules->at[other].redundant = true;
        } else {
            rules->basis.at[kept++] = other;
        }
    }
    rules->stale += rules->basis.count - kept;
    rules->basis.count = kept;
    if (rules->stale > kept / STALE_SHARE) {
        rules->stale = 0;
        sgb_divisors_empty(&rules->divisors);
        for (size_t i = 0; i < kept; i++) {
            SGB_TRY(sgb_divisors_insert(rules->context, &rules->divisors,
                                        sgb_rule_lead(rules, rules->basis.at[i]),
                                        rules->basis.at[i]));
        }
    }
    SGB_TRY(sgb_numbers_push(rules->context, &rules->basis, rule));
    return sgb_divisors_insert(rules->context, &rules->divisors, lead, rule);
}

sgb_status sgb_rules_admit_all(sgb_rules *rules)
{
    for (uint32_t rule = 0; rule < rules->count; rule++) {
        if (!sgb_divisors_any(&rules->divisors, sgb_rule_lead(rules, rule))) {
            SGB_TRY(sgb_rules_admit(rules, rule));
        }
        SGB_TRY(sgb_poll(rules->context));
    }
    return SGB_OK;
}

uint32_t sgb_rules_reducer(sgb_rules *rules, sgb_monomial monomial)
{
    sgb_divisors_find(&rules->divisors, monomial, SIZE_MAX);
    uint32_t best = SGB_ABSENT;
    for (size_t i = 0; i < rules->divisors.found.count; i++) {
        const uint32_t rule = rules->divisors.found.at[i];
        if (!rules->at[rule].redundant &&
            (best == SGB_ABSENT || rules->at[rule].length < rules->at[best].length)) {
            best = rule;
        }
    }
    return best;
}
