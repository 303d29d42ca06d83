/* It needs no library, so that it also runs under emulation. */
#include <stdalign.h>
#include <stdio.h>
#include <string.h>

#include "base/random.h"
#include "kernels/bundle.h"

enum {
    COLUMNS = 15, /* two whole tiles, a pair and a single one */
    ORIGIN = 1000,
    MAX_BYTES = 384,
    UPDATES = 3, /* the later ones start from sums that are as large as they get */
    KINDS = 11,
};

/* The residues that make a lane or a byte largest in size, then a random one. */
static uint32_t operand(uint32_t prime, size_t kind, sgb_random *random)
{
    const uint32_t extremes[] = {0,      prime - 1, prime / 2,      prime / 2 + 1,   0x7f80,
                                 0x7f7f, 0x80,      prime - 0x7f80, prime / 2 - 128, 1};
    return kind < KINDS - 1 ? extremes[kind] % prime : sgb_random_below(random, prime);
}

typedef struct bundle {
    alignas(64) unsigned char sums[COLUMNS][MAX_BYTES];
    alignas(64) unsigned char sources[SGB_BUNDLE_DEPTH][MAX_BYTES];
    sgb_weight weights[SGB_BUNDLE_DEPTH][COLUMNS];
    uint64_t expected[COLUMNS][MAX_BYTES / 4];
} bundle;

static bool update(const sgb_field *field, bundle *self, size_t bytes, size_t depth, size_t kind)
{
    sgb_random random = {bytes + depth};
    uint32_t columns[COLUMNS], row[MAX_BYTES / 8];
    sgb_bundle_update call = {self->sums[0], MAX_BYTES, bytes,   ORIGIN,
                              columns,       0,         COLUMNS, .depth = depth};
    bool weights_hold = true;
    for (size_t i = 0; i < depth; i++) {
        for (size_t lane = 0; lane < bytes / 2 / field->width; lane++) {
            sgb_row_set(field, row, lane, operand((uint32_t)field->prime, lane % 13, &random));
        }
        field->bundle->load(field, self->sources[i], (unsigned char *)row, bytes);
        call.sources[i] = self->sources[i];
        call.weights[i] = self->weights[i];
        for (uint32_t j = 0; j < COLUMNS; j++) {
            const uint32_t weight = operand((uint32_t)field->prime, (kind + j) % KINDS, &random);
            columns[j] = ORIGIN + j * 7 % COLUMNS;
            self->weights[i][j] = sgb_weight_of(field, weight);
            weights_hold &= sgb_weight_residue(field, self->weights[i][j]) == weight;
            for (size_t lane = 0; lane < bytes / 2 / field->width; lane++) {
                uint64_t *sum = &self->expected[columns[j] - ORIGIN][lane];
                *sum = (*sum + (uint64_t)weight * sgb_row_get(field, row, lane)) % field->prime;
            }
        }
    }
    field->bundle->update(field, &call);
    return weights_hold;
}

/* Reading gives the residues, and settling gives the source that they load to. */
static bool sums_are_exact(const sgb_field *field, size_t bytes, size_t depth, size_t kind)
{
    static bundle self;
    memset(&self, 0, sizeof self);
    bool holds = true;
    for (size_t i = 0; i < UPDATES; i++) {
        holds &= update(field, &self, bytes, depth, kind);
    }
    for (size_t j = 0; j < COLUMNS; j++) {
        uint32_t row[MAX_BYTES / 8] = {0};
        const bool was_read = field->bundle->read(field, (unsigned char *)row, self.sums[j], bytes);
        bool any = false;
        for (size_t lane = 0; lane < bytes / 2 / field->width; lane++) {
            holds &= sgb_row_get(field, row, lane) == self.expected[j][lane];
            any |= self.expected[j][lane] != 0;
        }
        holds &= was_read == any && field->bundle->settle(field, self.sums[j], bytes) == any;
        field->bundle->load(field, self.sources[0], (unsigned char *)row, bytes);
        holds &= memcmp(self.sources[0], self.sums[j], bytes) == 0;
    }
    return holds;
}

int main(void)
{
    /* 43691 has the largest fold in 16 bits. From 1717986917 on, the folds are largest in 32. */
    static const uint32_t primes[] = {2,          3,          251,        257,        32749,
                                      32771,      43691,      65521,      65537,      1073741827,
                                      1717986917, 2147483647, 2147483659, 2863311551, 4294967291};
    static const size_t depths[] = {1, 2, 7, 8, 9, 33, SGB_BUNDLE_DEPTH};
    for (sgb_isa isa = SGB_ISA_PORTABLE; isa < SGB_ISA_COUNT; isa++) {
        if (!sgb_isa_is_available(isa)) {
            continue;
        }
        for (size_t i = 0; i < sizeof primes / sizeof *primes; i++) {
            sgb_field field;
            sgb_field_init(&field, primes[i], 0, isa);
            for (size_t j = 0; j < 3 * sizeof depths / sizeof *depths; j++) {
                const size_t bytes = (1 + j % 3) * field.bundle->slice_bytes;
                if (!sums_are_exact(&field, bytes, depths[j / 3], j)) {
                    printf("%s: failed modulo %u at depth %zu\n", sgb_isa_name(isa), primes[i],
                           depths[j / 3]);
                    return 1;
                }
            }
        }
        printf("%s: passed\n", sgb_isa_name(isa));
    }
    return 0;
}
