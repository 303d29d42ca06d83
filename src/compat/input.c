#include "compat/input.h"

#include <string.h>

#include "base/memory.h"

void compat_input_clear(compat_input *input)
{
    sgb_text_clear(&input->system);
    sgb_free(input->operands);
    sgb_text_clear(&input->file);
    *input = (compat_input){0};
}

/* The last comma in [body, end) that is not part of a name such as x[1,2], or NULL. */
static char *last_comma(const char *body, char *end)
{
    for (ptrdiff_t depth = 0; end > body;) {
        end--;
        if (*end == ',' && depth == 0) {
            return end;
        }
        depth += (*end == ')' || *end == ']') - (*end == '(' || *end == '[');
    }
    return NULL;
}

static char *next_line(char *text)
{
    text += strcspn(text, "\n");
    return text + (*text == '\n');
}

sgb_status compat_input_read(sgb_context *context, compat_input *input, const char *path,
                             size_t operands)
{
    input->file.context = input->system.context = context;
    SGB_TRY(sgb_text_read_file(&input->file, path));
    char *start = input->file.data;
    char *body = next_line(next_line(start));
    char *end = start + input->file.length;
    while (end > body && strchr(" \t\r\n,", end[-1]) != NULL) {
        end--;
    }
    SGB_TRY(SGB_NEW(context, &input->operands, SGB_MIN(operands, input->file.length)));
    for (size_t left = operands; left > 0; left--) {
        if (end == body || operands > input->file.length) {
            return sgb_fail(context, SGB_BAD_INPUT, "%s has fewer than %zu polynomial%s", path,
                            operands, operands == 1 ? "" : "s");
        }
        *end = '\0';
        char *comma = last_comma(body, end);
        input->operands[left - 1] = comma != NULL ? comma + 1 : body;
        end = comma != NULL ? comma : body;
    }
    sgb_text_append(&input->system, start, (size_t)(end - start));
    sgb_text_put(&input->system, end == body ? "0\n" : "\n");
    return input->system.status;
}
