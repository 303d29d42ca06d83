#include "api/values.h"

#include <errno.h>
#include <inttypes.h>
#include <locale.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/text.h"

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

sgb_status sgb_value_integer(sgb_context *context, const char *name, const char *text,
                             uint64_t least, uint64_t most, uint64_t *value)
{
    char *end = NULL;
    errno = 0;
    *value = strtoull(text, &end, 10);
    if (!is_digit(text[0]) || *end != '\0' || errno != 0 || *value < least || *value > most) {
        return sgb_fail(context, SGB_BAD_INPUT,
                        "%s: expected a whole number from %" PRIu64 " to %" PRIu64 ", not '%s'",
                        name, least, most, text);
    }
    return SGB_OK;
}

/* The finite, unsigned number that starts `text`, or -1. */
static double leading_number(const char *text, const char **rest)
{
    *rest = text;
    const locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    if (plain == (locale_t)0) {
        return -1;
    }
    char *end = NULL;
    const double number = strtod_l(text, &end, plain);
    freelocale(plain);
    *rest = end;
    return (is_digit(text[0]) || text[0] == '.') && isfinite(number) ? number : -1;
}

sgb_status sgb_value_real(sgb_context *context, const char *name, const char *text,
                          bool may_be_zero, double *value)
{
    const char *rest = NULL;
    *value = leading_number(text, &rest);
    if (*value < 0 || (*value == 0 && !may_be_zero) || *rest != '\0') {
        return sgb_fail(context, SGB_BAD_INPUT, "%s: expected a number %s, not '%s'", name,
                        may_be_zero ? "from 0 up" : "above 0", text);
    }
    return SGB_OK;
}

sgb_status sgb_value_size(sgb_context *context, const char *name, const char *text, size_t *value)
{
    static const char units[] = "kKmMgGtTpP";
    const char *rest = NULL;
    double bytes = leading_number(text, &rest);
    const char *unit = *rest != '\0' ? strchr(units, *rest) : NULL;
    if (unit != NULL) {
        bytes = ldexp(bytes, 10 * (int)((unit - units) / 2 + 1));
        rest += rest[1] == 'i' ? 2 : 1;
    }
    if (bytes < 1 || (*rest != '\0' && strcasecmp(rest, "B") != 0)) {
        return sgb_fail(context, SGB_BAD_INPUT, "%s: expected a size such as 512M or 4G, not '%s'",
                        name, text);
    }
    *value = bytes < (double)PTRDIFF_MAX ? (size_t)bytes : SIZE_MAX;
    return SGB_OK;
}

sgb_status sgb_value_choice(sgb_context *context, const char *name, const char *text,
                            const char *const *choices, size_t count, size_t *value)
{
    for (*value = 0; *value < count; ++*value) {
        if (strcmp(text, choices[*value]) == 0) {
            return SGB_OK;
        }
    }
    SGB_SCOPED(sgb_text) list = {.context = context};
    for (size_t i = 0; i < count; i++) {
        sgb_text_put(&list, i == 0 ? "" : i + 1 < count ? ", " : " or ");
        sgb_text_put(&list, choices[i]);
    }
    SGB_TRY(list.status);
    return sgb_fail(context, SGB_BAD_INPUT, "%s: expected %s, not '%s'", name, list.data, text);
}
