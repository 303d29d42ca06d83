#include "quotient/shape/chains.h"

#include "base/memory.h"

static void add_chain(sgb_chains *chains, const uint32_t *next, uint32_t link)
{
    uint32_t position = chains->starts[chains->count];
    chains->positions[link] = position++;
    while (next[link] != SGB_ABSENT && chains->positions[next[link]] == SGB_ABSENT) {
        link = next[link];
        chains->positions[link] = position++;
    }
    chains->ended[link] = chains->count++;
    chains->starts[chains->count] = position;
}

sgb_status sgb_chains_init(sgb_context *context, sgb_chains *chains, const sgb_multiplication *map)
{
    const size_t dimension = map->dimension;
    SGB_SCRATCH uint32_t *next = NULL;
    SGB_SCRATCH bool *is_image = NULL;
    *chains = (sgb_chains){.map = map};
    SGB_TRY(SGB_NEW(context, &chains->starts, dimension + 1));
    SGB_TRY(SGB_NEW(context, &chains->positions, dimension));
    SGB_TRY(SGB_NEW(context, &chains->ended, dimension));
    SGB_TRY(SGB_NEW(context, &next, dimension));
    SGB_TRY(SGB_NEW(context, &is_image, dimension));
    for (size_t i = 0; i < dimension; i++) {
        next[i] = chains->positions[i] = chains->ended[i] = SGB_ABSENT;
    }
    for (size_t k = 0; k < map->unit_count; k++) {
        next[map->sources[k]] = map->targets[k];
        is_image[map->targets[k]] = true;
    }
    for (uint32_t i = 0; i < dimension; i++) {
        if (!is_image[i]) {
            add_chain(chains, next, i);
        }
    }
    for (uint32_t i = 0; i < dimension; i++) {
        if (chains->positions[i] == SGB_ABSENT) { /* it lies on a cycle */
            add_chain(chains, next, i);
        }
    }
    return SGB_OK;
}

void sgb_chains_clear(sgb_chains *chains)
{
    sgb_free(chains->starts);
    sgb_free(chains->positions);
    sgb_free(chains->ended);
    *chains = (sgb_chains){0};
}
