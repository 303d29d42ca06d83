/* The hash of a product is the sum of the hashes, so products are compared without being formed.
 * They are taken one residue class of that sum at a time, which keeps the table in the cache and
 * makes the first relations found a fair sample. */
#include "groebner/walk/grading/coincidences.h"

#include "base/memory.h"

typedef struct product {
    uint64_t hash;
    uint32_t a, b;
    uint32_t pass; /* plus 1; an entry of an earlier pass is empty */
} product;

typedef struct finder {
    const sgb_monomials *support;
    uint32_t classes;  /* of the hash's residue; a power of 2 */
    uint32_t *starts;  /* per class, into `members` */
    uint32_t *members; /* the monomials, by class */
    product *table;
    size_t table_size;
    sgb_factor *left, *right;
    sgb_coincidence *found;
    size_t count, capacity;
} finder;

static void finder_clear(finder *state)
{
    sgb_free(state->starts);
    sgb_free(state->members);
    sgb_free(state->table);
    sgb_free(state->left);
    sgb_free(state->right);
    sgb_free(state->found);
}

static sgb_status finder_init(sgb_context *context, finder *state, const sgb_monomials *support)
{
    *state = (finder){.support = support, .classes = 1};
    while (state->classes * 8 < support->count) {
        state->classes *= 2;
    }
    SGB_TRY(SGB_NEW(context, &state->starts, (size_t)state->classes + 2));
    SGB_TRY(SGB_NEW(context, &state->members, support->count));
    size_t longest = 0;
    for (uint32_t i = 0; i < support->count; i++) {
        state->starts[support->entries[i].hash % state->classes + 2]++;
        longest = SGB_MAX(longest, sgb_monomials_at(support, i).count);
    }
    for (uint32_t c = 0; c < state->classes; c++) {
        state->starts[c + 2] += state->starts[c + 1];
    }
    for (uint32_t i = 0; i < support->count; i++) {
        state->members[state->starts[support->entries[i].hash % state->classes + 1]++] = i;
    }
    SGB_TRY(SGB_NEW(context, &state->left, 2 * longest));
    return SGB_NEW(context, &state->right, 2 * longest);
}

static bool same_product(const finder *state, const product *x, const product *y)
{
    const sgb_monomials *set = state->support;
    const size_t left = sgb_monomial_multiply(state->left, sgb_monomials_at(set, x->a),
                                              sgb_monomials_at(set, x->b), 1);
    const size_t right = sgb_monomial_multiply(state->right, sgb_monomials_at(set, y->a),
                                               sgb_monomials_at(set, y->b), 1);
    return left != SIZE_MAX && sgb_monomial_equal((sgb_monomial){state->left, left},
                                                  (sgb_monomial){state->right, right});
}

static sgb_status meet(sgb_context *context, finder *state, product next)
{
    const size_t mask = state->table_size - 1;
    size_t slot = (size_t)(next.hash >> 32) & mask;
    for (; state->table[slot].pass == next.pass; slot = (slot + 1) & mask) {
        const product *met = &state->table[slot];
        if (met->hash == next.hash && same_product(state, met, &next)) {
            SGB_TRY(SGB_GROW(context, &state->found, &state->capacity, state->count + 1));
            state->found[state->count++] = (sgb_coincidence){{met->a, met->b, next.a, next.b}};
            return SGB_OK;
        }
    }
    state->table[slot] = next;
    return SGB_OK;
}

/* Keeps the table at most a quarter full during a pass. */
static sgb_status size_table(sgb_context *context, finder *state, uint32_t pass)
{
    const uint32_t *starts = state->starts;
    size_t products = state->support->count;
    for (uint32_t c = 0; c < state->classes; c++) {
        const uint32_t d = (pass - c) % state->classes;
        products += (size_t)(starts[c + 1] - starts[c]) * (starts[d + 1] - starts[d]);
    }
    if (state->table != NULL && 2 * products <= state->table_size) {
        return SGB_OK;
    }
    state->table_size = SGB_MAX(state->table_size, 1);
    while (state->table_size < 2 * products) {
        state->table_size *= 2;
    }
    sgb_free(state->table);
    return SGB_NEW(context, &state->table, state->table_size);
}

static sgb_status run_pass(sgb_context *context, finder *state, uint32_t pass)
{
    const struct sgb_monomial_entry *entries = state->support->entries;
    SGB_TRY(size_table(context, state, pass));
    for (uint32_t c = 0; c < state->classes; c++) {
        const uint32_t d = (pass - c) % state->classes;
        for (uint32_t i = state->starts[c]; c <= d && i < state->starts[c + 1]; i++) {
            const uint32_t a = state->members[i];
            for (uint32_t j = c == d ? i : state->starts[d]; j < state->starts[d + 1]; j++) {
                const uint32_t b = state->members[j];
                SGB_TRY(meet(context, state,
                             (product){entries[a].hash + entries[b].hash, a, b, pass + 1}));
            }
        }
    }
    return sgb_poll(context);
}

sgb_status sgb_find_coincidences(sgb_context *context, sgb_coincidence **found, size_t *count,
                                 const sgb_monomials *support, size_t most)
{
    SGB_SCOPED(finder) state = {0};
    SGB_TRY(finder_init(context, &state, support));
    for (uint32_t pass = 0; pass < state.classes && state.count < most; pass++) {
        SGB_TRY(run_pass(context, &state, pass));
    }
    *count = SGB_MIN(state.count, most);
    *found = state.found;
    state.found = NULL;
    return SGB_OK;
}
