/* What the readers of all formats share: variables, the field, equations and warnings. */
#ifndef SGB_SYSTEM_FORMATS_READING_H
#define SGB_SYSTEM_FORMATS_READING_H

#include "system/formats/field.h"
#include "system/reader/collector.h"

/* It stays at one address. The variables are the parser's names until the reading ends. */
typedef struct sgb_reading {
    sgb_source source;
    sgb_parser parser;
    sgb_collector collector;
    const sgb_input *input;
    bool has_field;

    struct sgb_comparison *comparisons; /* the entries that are conditions */
    size_t comparison_count, comparison_capacity;
} sgb_reading;

/* Opens the input, whose polynomials will be appended to the system. */
sgb_status sgb_reading_init(sgb_context *context, sgb_reading *reading, sgb_system *system,
                            const sgb_input *input);
void sgb_reading_clear(sgb_reading *reading);

/* Errors about a variable point at the current token. */
sgb_status sgb_declare_variable(sgb_reading *reading, const char *name, size_t length);

/* Declares the names that start at the current token, between commas. */
sgb_status sgb_read_variables(sgb_reading *reading);

/* Sets the field from the one that is named at this position, and the input's. A format that names
 * no field is over Q. There, the tokens after the current one may be decimals. */
sgb_status sgb_choose_field(sgb_reading *reading, sgb_position position, const sgb_field *named);
sgb_status sgb_choose_characteristic(sgb_reading *reading, sgb_position position,
                                     uint64_t characteristic);

/* Reads one polynomial, or an equation between two. */
sgb_status sgb_read_equation(sgb_reading *reading);

/* The rest of that, once its first sum has been collected. */
sgb_status sgb_finish_equation(sgb_reading *reading);

/* Explains why the current token cannot follow a polynomial, in place of what was expected. */
sgb_status sgb_refuse_continuation(const sgb_lexer *lexer, const char *expected);

/* Steps over the current token, which must be spelled so. */
sgb_status sgb_expect(sgb_lexer *lexer, const char *text);

/* Steps over the current token, which must be an integer: `what` describes it. */
sgb_status sgb_expect_integer(sgb_lexer *lexer, const char *what, uint64_t *value);

/* Steps into a list. *closer becomes the token that ends it, or SGB_TOKEN_END if it is bare. */
sgb_status sgb_open_list(sgb_lexer *lexer, bool parentheses, int *closer);

sgb_status sgb_warn(const sgb_reading *reading, sgb_position position, const char *warning);

#endif
