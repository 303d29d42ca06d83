#include "system/reader/collector.h"

#include <endian.h>
#include <string.h>

#include "base/memory.h"

enum {
    MAX_SPELLING = 1 << 12,
    MAX_DIGITS = 19,    /* that always fit in 64 bits */
    MAX_FORESIGHT = 64, /* the most by which the file's size may multiply the terms reserved */
};

typedef struct sgb_memo {
    size_t after_term; /* 1 + the index of the monomial's latest term, or 0 */
    size_t spelling;   /* where it starts in `spellings` */
    uint32_t length;   /* of the spelling; 0 for none */
    uint32_t next;     /* the memo of the term that followed */
} memo;

void sgb_collector_clear(sgb_collector *collector)
{
    sgb_free(collector->memos);
    sgb_text_clear(&collector->spellings);
    *collector = (sgb_collector){0};
}

static sgb_status cover_monomials(sgb_collector *collector)
{
    const size_t count = (size_t)collector->system->monomials.count + 1;
    SGB_TRY(
        SGB_GROW(collector->parser->context, &collector->memos, &collector->memo_capacity, count));
    while (collector->memo_count < count) {
        collector->memos[collector->memo_count++] = (memo){0};
    }
    return SGB_OK;
}

static const char *skip_spaces(const char *text)
{
    while (*text == ' ') {
        text++;
    }
    return text;
}

/* The first byte is the lowest. A window's padding allows this anywhere in it. */
static inline uint64_t load_word(const char *text)
{
    uint64_t word;
    memcpy(&word, text, sizeof word);
    return le64toh(word);
}

/* Converts the digits at the start of the text, which has one. The first eight are taken at once,
 * since a branch on the length of a random residue is often mispredicted. */
static inline const char *read_digits(const char *text, uint64_t *value)
{
    const uint64_t each = UINT64_C(0x0101010101010101);
    uint64_t digits = load_word(text) ^ each * '0';
    const uint64_t others = ((digits + each * (0x80 - 10)) | digits) & each * 0x80;
    const int count = others != 0 ? __builtin_ctzll(others) / 8 : 8;
    digits <<= 64 - 8 * count;
    digits = (digits * 10 + (digits >> 8)) & UINT64_C(0x00ff00ff00ff00ff);
    digits = (digits * 100 + (digits >> 16)) & UINT64_C(0x0000ffff0000ffff);
    *value = (digits * 10000 + (digits >> 32)) & UINT32_MAX;
    for (text += count; sgb_is_digit(*text); text++) {
        *value = 10 * *value + (uint64_t)(*text - '0');
    }
    return text;
}

/* As memcmp, for a length that is not 0, without a call. Both texts are padded to whole words. */
static inline bool same_text(const char *a, const char *b, size_t length)
{
    for (; length > 8; a += 8, b += 8, length -= 8) {
        if (load_word(a) != load_word(b)) {
            return false;
        }
    }
    return (load_word(a) ^ load_word(b)) << (64 - 8 * length) == 0;
}

/* Reads the start of a common term, such as "- 123*", and returns where its monomial stands. If
 * the term is of another form, no letter stands there. */
static inline const char *read_coefficient(const char *text, const sgb_field *field, bool negate,
                                           sgb_residue *coefficient)
{
    negate ^= *text == '-';
    text = skip_spaces(text + sgb_is_sign(*text));
    uint64_t value = 1;
    if (sgb_is_digit(*text)) {
        const char *digits = text;
        text = read_digits(text, &value);
        if (text - digits > MAX_DIGITS) {
            value = sgb_residue_of_digits(digits, (size_t)(text - digits), field);
        }
        if (*(text = skip_spaces(text)) != '*') {
            return digits;
        }
        text = skip_spaces(text + 1);
        value = sgb_field_of(field, value);
    }
    *coefficient = negate ? sgb_field_negate(field, value) : value;
    return text;
}

/* Takes terms for as long as they are the expected ones, and returns where it stopped. */
static const char *take_expected(sgb_collector *collector, const char *text, bool subtract)
{
    sgb_system *system = collector->system;
    const sgb_source *source = collector->parser->lexer.source;
    const char *window_end = source->window + source->length;
    memo *const memos = collector->memos;
    uint32_t previous = collector->previous;
    size_t count = system->term_count;
    while (count < system->term_capacity && *text != ',') {
        const uint32_t next = memos[previous].next;
        memo *expected = &memos[next];
        sgb_residue coefficient = 0;
        const char *monomial = read_coefficient(text, &system->field, subtract, &coefficient);
        if (expected->length == 0 || expected->length > window_end - monomial || coefficient == 0 ||
            expected->after_term > collector->begin ||
            !same_text(monomial, collector->spellings.data + expected->spelling,
                       expected->length)) {
            break;
        }
        const char *after = skip_spaces(monomial + expected->length);
        if (!sgb_is_sign(*after) && *after != ',') {
            break;
        }
        system->terms[count++] = (sgb_term){next - 1, coefficient};
        expected->after_term = count;
        previous = next;
        text = after;
    }
    collector->previous = previous;
    system->term_count = count;
    return text;
}

/* Remembers the spelling in the term that the parser has just read from `offset`, if that is a
 * common term. Its monomial then has the coefficient 1, whatever number stands in front. */
static sgb_status learn_spelling(sgb_collector *collector, uint64_t offset, sgb_term term)
{
    const sgb_lexer *lexer = &collector->parser->lexer;
    const sgb_source *source = lexer->source;
    if (offset < source->offset) {
        return SGB_OK;
    }
    const char *end = source->window + (lexer->previous_end - source->offset);
    sgb_residue coefficient = 0;
    const char *spelling = read_coefficient(source->window + (offset - source->offset),
                                            &collector->system->field, false, &coefficient);
    if (!sgb_is_letter(*spelling) || coefficient != term.coefficient ||
        end - spelling > MAX_SPELLING) {
        return SGB_OK;
    }
    const size_t length = (size_t)(end - spelling);
    memo *learned = &collector->memos[term.monomial + 1];
    sgb_text *spellings = &collector->spellings;
    if (learned->length == length &&
        memcmp(spellings->data + learned->spelling, spelling, length) == 0) {
        return SGB_OK;
    }
    /* The lexer has to see line ends and wide characters, to keep its position. */
    for (size_t i = 0; i < length; i++) {
        if ((unsigned char)spelling[i] < ' ' || (unsigned char)spelling[i] > '~') {
            return SGB_OK;
        }
    }
    learned->spelling = spellings->length;
    learned->length = (uint32_t)length;
    spellings->context = collector->parser->context;
    sgb_text_append(spellings, spelling, length);
    sgb_text_append(spellings, (char[8]){0}, 7 - (length - 1) % 8);
    return spellings->status;
}

/* Adds to the coefficient of a term in the system, which may be 0. */
static sgb_status add_to_term(sgb_collector *collector, sgb_position position, sgb_term *term,
                              const fmpq *value)
{
    sgb_system *system = collector->system;
    if (!sgb_field_is_rational(&system->field)) {
        term->coefficient =
            sgb_field_add(&system->field, term->coefficient, sgb_number_residue(value));
        return SGB_OK;
    }
    if (term->coefficient == 0) {
        return sgb_system_store_rational(collector->parser->context, system, value, term);
    }
    fmpq *sum = &system->rationals->values[term->coefficient];
    SGB_TRY(sgb_number_add(collector->parser, position, sum, value, &system->rationals->digits));
    term->coefficient = sgb_number_is_zero(sum) ? 0 : term->coefficient;
    return SGB_OK;
}

static sgb_status add_term(sgb_collector *collector, sgb_position position, uint32_t monomial,
                           const fmpq *value)
{
    sgb_system *system = collector->system;
    memo *added = &collector->memos[monomial + 1];
    collector->memos[collector->previous].next = monomial + 1;
    collector->previous = monomial + 1;
    if (added->after_term <= collector->begin) {
        SGB_TRY(sgb_system_push_term(collector->parser->context, system, (sgb_term){monomial, 0}));
        added->after_term = system->term_count;
    } else {
        sgb_folds_see_like_term(&collector->folds, added->after_term - 1);
    }
    sgb_term *term = &system->terms[added->after_term - 1];
    SGB_TRY(add_to_term(collector, position, term, value));
    collector->cancels |= term->coefficient == 0;
    return SGB_OK;
}

static sgb_status take_parsed(sgb_collector *collector, bool subtract)
{
    sgb_parser *parser = collector->parser;
    const uint64_t offset = parser->lexer.token.offset;
    SGB_SCOPED(sgb_parsed_term) product = {0};
    SGB_TRY(sgb_parse_term(parser, &product));
    SGB_SCOPED(fmpq) value = SGB_NUMBER(0);
    for (uint32_t i = 0; i < sgb_parsed_term_size(&product); i++) {
        uint32_t monomial = 0;
        SGB_TRY(sgb_parsed_term_at(parser, &product, i, &collector->system->monomials, &monomial,
                                   &value));
        if (sgb_number_is_zero(&value)) {
            continue;
        }
        SGB_TRY(cover_monomials(collector));
        if (sgb_parsed_term_size(&product) == 1 && !sgb_field_is_rational(&parser->field)) {
            SGB_TRY(learn_spelling(collector, offset,
                                   (sgb_term){monomial, sgb_number_residue(&value)}));
        }
        if (subtract) {
            sgb_number_negate(parser, &value);
        }
        SGB_TRY(add_term(collector, product.position, monomial, &value));
    }
    return SGB_OK;
}

sgb_status sgb_collect_sum(sgb_collector *collector, bool subtract)
{
    sgb_lexer *lexer = &collector->parser->lexer;
    SGB_TRY(cover_monomials(collector));
    sgb_folds_begin_sum(&collector->folds, lexer);
    do {
        if (lexer->token.starts_line) {
            sgb_folds_see_line(&collector->folds, lexer, collector->system->term_count);
        }
        const char *start = lexer->source->window + (lexer->token.offset - lexer->source->offset);
        const char *stop = !sgb_field_is_rational(&collector->system->field)
                               ? take_expected(collector, start, subtract)
                               : start;
        if (stop != start) {
            SGB_TRY(sgb_lexer_resume(lexer, stop));
        } else {
            SGB_TRY(take_parsed(collector, subtract));
        }
    } while (sgb_is_sign(lexer->token.kind));
    return SGB_OK;
}

/* When another polynomial like the last would not fit, reserves what the rest of the file promises,
 * so that the terms are seldom copied. */
static sgb_status reserve_terms(const sgb_collector *collector)
{
    sgb_system *system = collector->system;
    const sgb_lexer *lexer = &collector->parser->lexer;
    if (2 * system->term_count - collector->begin <= system->term_capacity ||
        lexer->source->size <= lexer->end + 1) {
        return SGB_OK;
    }
    const double growth = 1.03 * (double)lexer->source->size / (double)lexer->end;
    const size_t expected = (size_t)((double)system->term_count * SGB_MIN(growth, MAX_FORESIGHT));
    return SGB_GROW(collector->parser->context, &system->terms, &system->term_capacity, expected);
}

sgb_status sgb_collect_end_polynomial(sgb_collector *collector)
{
    sgb_system *system = collector->system;
    if (collector->cancels) {
        size_t kept = collector->begin;
        for (size_t i = collector->begin; i < system->term_count; i++) {
            collector->memos[system->terms[i].monomial + 1].after_term = 0;
            system->terms[kept] = system->terms[i];
            kept += system->terms[i].coefficient != 0;
        }
        system->term_count = kept;
        collector->has_cancelled = true;
        collector->cancels = false;
    }
    SGB_TRY(reserve_terms(collector));
    collector->begin = system->term_count;
    collector->previous = 0;
    return sgb_system_end_polynomial(collector->parser->context, system);
}

sgb_status sgb_collect_end_system(sgb_collector *collector)
{
    sgb_context *context = collector->parser->context;
    sgb_system *system = collector->system;
    if (!collector->has_cancelled) {
        return SGB_OK;
    }
    SGB_SCOPED(sgb_monomials) all = system->monomials;
    SGB_SCRATCH uint32_t *renumbered = NULL; /* plus 1 */
    system->monomials = (sgb_monomials){0};
    SGB_TRY(SGB_NEW(context, &renumbered, all.count));
    for (size_t i = 0; i < system->term_count; i++) {
        uint32_t *number = &renumbered[system->terms[i].monomial];
        if (*number == 0) {
            SGB_TRY(sgb_monomials_insert(context, &system->monomials,
                                         sgb_monomials_at(&all, system->terms[i].monomial),
                                         number));
            ++*number;
        }
        system->terms[i].monomial = *number - 1;
        if (i % (1 << 16) == 0) {
            SGB_TRY(sgb_poll(context));
        }
    }
    return SGB_OK;
}
