#include "rational/boxes.h"

#include "base/memory.h"
#include "solve/lift/integers.h"

void sgb_interval_clear(sgb_interval *interval)
{
    fmpq_clear(&interval->lower);
    fmpq_clear(&interval->upper);
    *interval = SGB_ZERO_INTERVAL;
}

void sgb_interval_set(sgb_interval *interval, const sgb_interval *other)
{
    fmpq_set(&interval->lower, &other->lower);
    fmpq_set(&interval->upper, &other->upper);
}

slong sgb_interval_scale(const sgb_interval *interval)
{
    const fmpq *inner = fmpq_sgn(&interval->lower) > 0 ? &interval->lower : &interval->upper;
    return (slong)fmpz_bits(fmpq_numref(inner)) - (slong)fmpz_bits(fmpq_denref(inner));
}

static void round_end(fmpq *end, slong level, bool upwards)
{
    SGB_SCOPED(sgb_integer) scaled = 0;
    fmpz_mul_2exp(&scaled, fmpq_numref(end), (ulong)level);
    (upwards ? fmpz_cdiv_q : fmpz_fdiv_q)(&scaled, &scaled, fmpq_denref(end));
    fmpq_set_fmpz_frac(end, &scaled, &(fmpz){1});
    fmpq_div_2exp(end, end, (ulong)level);
}

void sgb_round_interval_to(sgb_interval *interval, slong level)
{
    round_end(&interval->lower, level, false);
    round_end(&interval->upper, level, true);
}

sgb_status sgb_boxes_init(sgb_context *context, sgb_boxes *boxes, size_t count, uint32_t sides,
                          bool has_multiplicities)
{
    *boxes = (sgb_boxes){.count = count, .sides = sides};
    SGB_TRY(SGB_NEW(context, &boxes->at, count * sides));
    boxes->listed = count;
    for (size_t i = 0; i < count * sides; i++) {
        boxes->at[i] = (sgb_interval){{0, 1}, {1, 1}};
    }
    if (has_multiplicities) {
        SGB_TRY(SGB_NEW(context, &boxes->multiplicities, count));
    }
    return SGB_OK;
}

void sgb_boxes_clear(sgb_boxes *boxes)
{
    for (size_t i = 0; i < boxes->listed * boxes->sides; i++) {
        sgb_interval_clear(&boxes->at[i]);
    }
    sgb_free(boxes->at);
    sgb_free(boxes->multiplicities);
    *boxes = (sgb_boxes){0};
}

int sgb_compare_boxes(const sgb_interval *a, const sgb_interval *b, uint32_t sides)
{
    SGB_SCOPED(fmpq) of_a = {0, 1};
    SGB_SCOPED(fmpq) of_b = {0, 1};
    for (uint32_t v = 0; v < sides && fmpq_equal(&of_a, &of_b); v++) {
        fmpq_add(&of_a, &a[v].lower, &a[v].upper);
        fmpq_add(&of_b, &b[v].lower, &b[v].upper);
    }
    return fmpq_cmp(&of_a, &of_b);
}
