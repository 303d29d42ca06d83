/* A growing string. The library writes text here and never to a stream. */
#ifndef SGB_BASE_TEXT_H
#define SGB_BASE_TEXT_H

#include <string.h>

#include "base/context.h"

/* Initialise with a context: SGB_SCOPED(sgb_text) text = {.context = context};
 * The first failed append sets `status` and later ones do nothing, so a writer checks once. */
typedef struct sgb_text {
    sgb_context *context;
    char *data; /* terminated by NUL; NULL until the first append */
    size_t length, capacity;
    sgb_status status;

    /* If not NULL, a writer of long texts may hand what it has so far to this, and drop it. */
    sgb_status (*drain)(void *sink, const char *bytes, size_t length);
    void *sink;
} sgb_text;

void sgb_text_clear(sgb_text *text);
void sgb_text_append(sgb_text *text, const char *bytes, size_t length);
void sgb_text_put(sgb_text *text, const char *string);
void sgb_text_put_number(sgb_text *text, uint64_t number);
__attribute__((format(printf, 2, 3))) void sgb_text_printf(sgb_text *text, const char *format, ...);

/* Makes room for `length` more bytes, and returns where they go, or NULL. sgb_text_extend then
 * takes in those that were written, which end at `end`. */
char *sgb_text_reserve(sgb_text *text, size_t length);
void sgb_text_extend(sgb_text *text, const char *end);

/* Empties the text into its drain, if it has one and at least `least` bytes. */
void sgb_text_drain(sgb_text *text, size_t least);

enum {
    SGB_SPELLING_ROOM = 24
};

/* The eight digits of a number below 10^8, as the bytes of a word in memory order. All are found at
 * once, by divisions by 10^4, 10^2 and 10 in two, four and eight lanes. */
static inline uint64_t sgb_eight_digits(uint32_t number)
{
    _Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "the first digit is the lowest byte");
    const uint64_t fours = number / 10000 | (uint64_t)(number % 10000) << 32;
    const uint64_t hundreds = (fours * 10486 >> 20) & UINT64_C(0x0000007f0000007f);
    const uint64_t twos = hundreds | (fours - 100 * hundreds) << 16;
    const uint64_t tens = (twos * 103 >> 10) & UINT64_C(0x000f000f000f000f);
    return tens | (twos - 10 * tens) << 8;
}

/* The digits of a number below 10^8, without the zeros in front. */
static inline char *sgb_spell_short_number(char *out, uint32_t number)
{
    uint64_t digits = sgb_eight_digits(number);
    const int zeros = __builtin_ctzll(digits | UINT64_C(1) << 56) / 8;
    digits = (digits | UINT64_C(0x3030303030303030)) >> 8 * zeros;
    memcpy(out, &digits, sizeof digits);
    return out + 8 - zeros;
}

/* Writes a number in decimal and returns its end. It may overwrite SGB_SPELLING_ROOM bytes. */
static inline char *sgb_spell_number(char *out, uint64_t number)
{
    uint32_t groups[2];
    size_t count = 0;
    for (; number >= 100000000; number /= 100000000) {
        groups[count++] = (uint32_t)(number % 100000000);
    }
    out = sgb_spell_short_number(out, (uint32_t)number);
    for (; count > 0; out += 8) {
        const uint64_t digits = sgb_eight_digits(groups[--count]) | UINT64_C(0x3030303030303030);
        memcpy(out, &digits, sizeof digits);
    }
    return out;
}

/* Each appends all that is left of a file. Afterwards text->data is not NULL. */
sgb_status sgb_text_read(sgb_text *text, int file, const char *name);
sgb_status sgb_text_read_file(sgb_text *text, const char *path);

#endif
