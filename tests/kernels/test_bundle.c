/* The bundle kernels of every instruction set and kind of field, against plain arithmetic. */
#include <stdalign.h>
#include <string.h>

#include "kernels/bundle.h"
#include "tests/kernels/fields.h"

enum {
    COLUMNS = 15, /* two whole tiles, a pair and a single one */
    ORIGIN = 1000,
    MAX_BYTES = 5 * 128,
    UPDATES = 3, /* the later ones start from sums that are as large as they get */
};

/* An extreme residue, which repeats in every term so that none cancels another, or a random one. */
static sgb_residue operand(const sgb_field *field, size_t index, sgb_random *random)
{
    return index % 13 == 12 ? any_residue(field, random) : extreme(field, index % EXTREMES);
}

typedef struct bundle {
    alignas(64) unsigned char sums[COLUMNS][MAX_BYTES];
    alignas(64) unsigned char sources[SGB_BUNDLE_DEPTH][MAX_BYTES];
    alignas(64) unsigned char row[MAX_BYTES];
    sgb_weight weights[SGB_BUNDLE_DEPTH][2 * COLUMNS];
    sgb_residue expected[COLUMNS][MAX_BYTES];
} bundle;

/* What one trial varies. */
typedef struct shape {
    size_t bytes, depth;
    size_t first;  /* of the terms */
    size_t choice; /* of operands */
} shape;

static void update(const sgb_field *field, bundle *self, shape s, sgb_random *random)
{
    const size_t lanes = sgb_bundle_lanes(field, s.bytes);
    const sgb_residue unit = kept_as(field, 1);
    uint32_t columns[COLUMNS];
    sgb_bundle_update call = {self->sums[0], MAX_BYTES, s.bytes, ORIGIN,
                              columns,       s.first,   COLUMNS, .depth = s.depth};
    for (size_t i = 0; i < s.depth; i++) {
        for (size_t lane = 0; lane < lanes; lane++) {
            sgb_row_set(field, self->row, lane,
                        add_product(field, 0, unit, operand(field, lane, random)));
        }
        field->bundle->load(field, self->sources[i], self->row, s.bytes);
        call.sources[i] = self->sources[i];
        call.weights[i] = self->weights[i];
        for (size_t j = s.first; j < COLUMNS; j++) {
            const sgb_residue weight = operand(field, s.choice + j, random);
            columns[j] = (uint32_t)(ORIGIN + j * 7 % COLUMNS);
            sgb_weights_set(field, self->weights[i], j, weight);
            CHECK(field, sgb_weights_get(field, self->weights[i], j) == weight);
            for (size_t lane = 0; lane < lanes; lane++) {
                sgb_residue *sum = &self->expected[columns[j] - ORIGIN][lane];
                *sum = add_product(field, *sum, weight, sgb_row_get(field, self->row, lane));
            }
        }
    }
    field->bundle->update(field, &call);
}

/* Reading gives the residues, and settling gives the source that they load to. */
static void sums_are_exact(const sgb_field *field, shape s, sgb_random *random)
{
    static bundle self;
    memset(&self, 0, sizeof self);
    for (size_t i = 0; i < UPDATES; i++) {
        update(field, &self, s, random);
    }
    for (size_t j = 0; j < COLUMNS; j++) {
        memset(self.row, 0, sizeof self.row);
        const bool was_read = field->bundle->read(field, self.row, self.sums[j], s.bytes);
        bool any = false;
        for (size_t lane = 0; lane < sgb_bundle_lanes(field, s.bytes); lane++) {
            CHECK(field, sgb_row_get(field, self.row, lane) == self.expected[j][lane]);
            any |= self.expected[j][lane] != 0;
        }
        CHECK(field, was_read == any && field->bundle->settle(field, self.sums[j], s.bytes) == any);
        field->bundle->load(field, self.sources[0], self.row, s.bytes);
        CHECK(field, memcmp(self.sources[0], self.sums[j], s.bytes) == 0);
    }
}

static void test_field(const sgb_field *field, sgb_random *random)
{
    static const size_t depths[] = {1, 2, 7, 8, 9, 33, SGB_BUNDLE_DEPTH}, slices[] = {1, 2, 5};
    for (size_t i = 0; i < SGB_COUNT_OF(depths); i++) {
        for (size_t j = 0; j < SGB_COUNT_OF(slices); j++) {
            const size_t first = i < 2 && j > 0 ? COLUMNS - 1 - j : 0;
            sums_are_exact(field,
                           (shape){slices[j] * field->bundle->slice_bytes, depths[i], first,
                                   (2 - j) * COLUMNS + (6 - i) * 3 * COLUMNS},
                           random);
        }
    }
}

int main(int argc, char **argv)
{
    return test_each_field(argc > 1 ? argv[1] : NULL, test_field);
}
