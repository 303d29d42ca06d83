#include "poly/rows.h"

/* A polynomial in the kernels' encoding. It is zero from `length` to the end of its room. */
typedef struct row {
    unsigned char *data;
    size_t length;
} row;

static row row_of(const sgb_poly *f, size_t room)
{
    const row self = {flint_calloc(room + 1, f->field->width), sgb_poly_length(f)};
    sgb_poly_store(self.data, f);
    return self;
}

static row constant_row(const sgb_field *field, sgb_residue constant, size_t room)
{
    const row self = {flint_calloc(room + 1, field->width), constant != 0};
    sgb_row_set(field, self.data, 0, constant);
    return self;
}

static void row_clear(row *self)
{
    flint_free(self->data);
}

/* target += scalar T^shift source. */
static void add_shifted(const sgb_field *field, row *target, row source, sgb_residue scalar,
                        size_t shift)
{
    if (scalar != 0 && source.length > 0) {
        sgb_row_add_multiple(field, target->data + shift * field->width, source.data, scalar,
                             source.length);
        target->length = SGB_MAX(target->length, shift + source.length);
    }
}

void sgb_multiply_on_rows(sgb_poly *product, const sgb_poly *f, const sgb_poly *g)
{
    const sgb_poly *shorter = sgb_poly_length(f) < sgb_poly_length(g) ? f : g;
    const sgb_poly *longer = shorter == f ? g : f;
    SGB_SCOPED(row) source = row_of(longer, sgb_poly_length(longer));
    SGB_SCOPED(row) sum = constant_row(f->field, 0, sgb_poly_length(f) + sgb_poly_length(g));
    for (size_t j = 0; j < sgb_poly_length(shorter); j++) {
        add_shifted(f->field, &sum, source, sgb_poly_get(shorter, j), j);
    }
    sgb_poly_load(product, sum.data, sum.length);
}

/* A remainder of Euclid's algorithm, and a factor that undergoes the same operations. */
typedef struct euclid_pair {
    row value, factor;
} euclid_pair;

static void euclid_pair_clear(euclid_pair *self)
{
    row_clear(&self->value);
    row_clear(&self->factor);
}

/* Replaces a by itself modulo b, which is not zero. */
static void divide(const sgb_field *field, euclid_pair *a, const euclid_pair *b)
{
    const size_t degree = b->value.length - 1;
    const sgb_residue scale =
        sgb_field_negate(field, sgb_field_invert(field, sgb_row_get(field, b->value.data, degree)));
    for (; a->value.length > 0; a->value.length--) {
        const sgb_residue lead = sgb_row_get(field, a->value.data, a->value.length - 1);
        if (lead == 0) {
            continue;
        }
        if (a->value.length <= degree) {
            return;
        }
        const size_t shift = a->value.length - 1 - degree;
        const sgb_residue scalar = sgb_field_multiply(field, lead, scale);
        add_shifted(field, &a->value, b->value, scalar, shift);
        add_shifted(field, &a->factor, b->factor, scalar, shift);
    }
}

void sgb_divide_on_rows(sgb_poly *quotient, sgb_poly *remainder, const sgb_poly *f,
                        const sgb_poly *g)
{
    const sgb_field *field = f->field;
    const size_t length = sgb_poly_length(f);
    const sgb_residue sign = quotient != NULL ? sgb_field_minus_one(field) : 0;
    SGB_SCOPED(euclid_pair) a = {row_of(f, length), constant_row(field, 0, length)};
    SGB_SCOPED(euclid_pair) b = {row_of(g, sgb_poly_length(g)), constant_row(field, sign, 1)};
    divide(field, &a, &b);
    if (quotient != NULL) {
        sgb_poly_load(quotient, a.factor.data, a.factor.length);
    }
    if (remainder != NULL) {
        sgb_poly_load(remainder, a.value.data, a.value.length);
    }
}

void sgb_gcd_on_rows(sgb_poly *gcd, sgb_poly *factor, const sgb_poly *f, const sgb_poly *g)
{
    const sgb_field *field = f->field;
    const size_t room = SGB_MAX(sgb_poly_length(f), sgb_poly_length(g));
    SGB_SCOPED(euclid_pair) a = {row_of(f, room), constant_row(field, 0, room)};
    SGB_SCOPED(euclid_pair) b = {row_of(g, room), constant_row(field, factor != NULL, room)};
    while (b.value.length > 0) {
        divide(field, &a, &b);
        const euclid_pair next = a;
        a = b;
        b = next;
    }
    const sgb_residue lead =
        a.value.length > 0 ? sgb_row_get(field, a.value.data, a.value.length - 1) : 1;
    const sgb_residue scale = sgb_field_invert(field, lead);
    sgb_poly_load(gcd, a.value.data, a.value.length);
    sgb_poly_scale(gcd, scale);
    if (factor != NULL) {
        sgb_poly_load(factor, a.factor.data, a.factor.length);
        sgb_poly_scale(factor, scale);
    }
}
