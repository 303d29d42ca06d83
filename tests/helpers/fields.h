/* Fields of every kind, for tests that go through them. */
#ifndef SGB_TESTS_HELPERS_FIELDS_H
#define SGB_TESTS_HELPERS_FIELDS_H

#include "base/residue.h"
#include "helpers/test.h"
#include "system/read.h"

/* Primes of a whole word: the first above 2^32, some around 2^62, 2^64 - 2^32 + 1, and the last. */
#define TEST_WIDE_PRIMES                                                                           \
    "4294967311", "2305843009213693951", "4611686018427388039", "18446744069414584321",            \
        "18446744073709551557"

/* The generator of the third and of the last is not primitive. */
#define TEST_BINARY_FIELDS                                                                         \
    "GF(2)[a]/(a^2+a+1)", "GF(2)[a]/(a^3+a^2+1)", "GF(2)[a]/(a^4+a^3+a^2+a+1)",                    \
        "GF(2)[a]/(a^7+a+1)", "GF(2)[a]/(a^8+a^4+a^3+a^2+1)", "GF(2)[a]/(a^8+a^4+a^3+a+1)"

static inline sgb_field test_field(sgb_context *context, const char *text)
{
    sgb_field field = {0};
    assert_ok(context, sgb_field_read_text(context, &field, "field", text));
    return field;
}

#endif
