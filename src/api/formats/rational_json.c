/* The members of an answer over Q that hold numbers. Those are strings, such as "-3/8". */
#include <stdlib.h>

#include "api/formats/formats.h"
#include "base/json.h"
#include "system/write.h"

/* Dividing by Q' modulo Q makes each coefficient about deg Q times as long. Up to this many bits in
 * all, that takes about a second. */
static const double MOST_COORDINATE_BITS = 1 << 25;

static void put_number(sgb_text *text, const fmpq *value)
{
    sgb_text_put(sgb_json_key(text, NULL), "\"");
    sgb_write_rational(text, value);
    sgb_text_put(text, "\"");
}

static void put_side(sgb_text *text, const sgb_interval *side)
{
    sgb_json_open(text, NULL, "[");
    put_number(text, &side->lower);
    put_number(text, &side->upper);
    sgb_text_put(text, "]");
}

void sgb_json_boxes(sgb_text *text, const char *key, const sgb_boxes *boxes, uint32_t variables)
{
    sgb_json_open(text, key, "[");
    for (size_t i = 0; i < boxes->listed; i++) {
        const sgb_interval *box = sgb_box_at(boxes, i);
        sgb_json_open(text, NULL, "[");
        for (size_t j = 0; j < variables; j++) {
            if (boxes->sides == variables) {
                put_side(text, &box[j]);
            } else {
                sgb_json_open(text, NULL, "[");
                put_side(text, &box[2 * j]);
                put_side(text, &box[2 * j + 1]);
                sgb_text_put(text, "]");
            }
        }
        sgb_text_put(text, "]");
    }
    sgb_text_put(text, "]");
}

static void put_polynomial(sgb_text *text, const char *key, const fmpq_poly_t f, size_t length)
{
    SGB_SCOPED(fmpq) coefficient = {0, 1};
    sgb_json_open(text, key, "[");
    for (size_t k = 0; k < length && text->status == SGB_OK; k++) {
        fmpq_poly_get_coeff_fmpq(&coefficient, f, (slong)k);
        put_number(text, &coefficient);
    }
    sgb_text_put(text, "]");
}

static void put_coordinates(sgb_text *text, const sgb_rational_parametrization *p,
                            const fmpq_poly_t eliminant, const fmpq_poly_t derivative)
{
    const double degree = (double)p->degree;
    const double bits = (double)labs(fmpz_poly_max_bits(&p->eliminant));
    if (p->degree > 1 && degree * degree * bits * p->variables > MOST_COORDINATE_BITS) {
        sgb_text_put(sgb_json_key(text, "coordinates"), "null");
        return;
    }
    fmpq_poly_t inverse;
    fmpq_poly_t coordinate;
    fmpq_poly_t unused;
    fmpq_poly_init(inverse);
    fmpq_poly_init(coordinate);
    fmpq_poly_init(unused);
    fmpq_poly_xgcd(coordinate, unused, inverse, eliminant, derivative);
    sgb_json_open(text, "coordinates", "[");
    for (uint32_t j = 0; j < p->variables; j++) {
        fmpq_poly_mul(coordinate, &p->numerators[j], inverse);
        fmpq_poly_rem(coordinate, coordinate, eliminant);
        put_polynomial(text, NULL, coordinate, p->degree);
    }
    sgb_text_put(text, "]");
    fmpq_poly_clear(inverse);
    fmpq_poly_clear(coordinate);
    fmpq_poly_clear(unused);
}

void sgb_json_rational_parametrization(sgb_text *text, const char *key,
                                       const sgb_rational_parametrization *p)
{
    sgb_text_put(sgb_json_key(text, key), p->degree == 0 ? "null" : "{");
    if (p->degree == 0) {
        return;
    }
    sgb_json_open(text, "form", "[");
    for (uint32_t j = 0; j < p->variables; j++) {
        sgb_text_printf(sgb_json_key(text, NULL), "%lld", (long long)p->form[j]);
    }
    sgb_text_put(text, "]");
    fmpq_poly_t eliminant;
    fmpq_poly_t derivative;
    fmpq_poly_init(eliminant);
    fmpq_poly_init(derivative);
    fmpq_poly_set_fmpz_poly(eliminant, &p->eliminant);
    fmpq_poly_derivative(derivative, eliminant);
    put_polynomial(text, "eliminant", eliminant, p->degree + 1);
    sgb_json_open(text, "numerators", "[");
    for (uint32_t j = 0; j < p->variables; j++) {
        put_polynomial(text, NULL, &p->numerators[j], p->degree);
    }
    sgb_text_put(text, "]");
    put_polynomial(text, "denominator", derivative, p->degree);
    put_coordinates(text, p, eliminant, derivative);
    sgb_text_put(text, "}");
    fmpq_poly_clear(eliminant);
    fmpq_poly_clear(derivative);
}
