#include "groebner/classical/rules/numbers.h"

#include "base/memory.h"

void sgb_numbers_clear(sgb_numbers *numbers)
{
    sgb_free(numbers->at);
    *numbers = (sgb_numbers){0};
}

sgb_status sgb_numbers_push(sgb_context *context, sgb_numbers *numbers, uint32_t number)
{
    SGB_TRY(SGB_GROW(context, &numbers->at, &numbers->capacity, numbers->count + 1));
    numbers->at[numbers->count++] = number;
    return SGB_OK;
}

sgb_status sgb_numbers_assign(sgb_context *context, sgb_numbers *numbers, const uint32_t *source,
                              size_t count)
{
    SGB_TRY(SGB_GROW(context, &numbers->at, &numbers->capacity, count));
    for (size_t i = 0; i < count; i++) {
        numbers->at[i] = source[i];
    }
    numbers->count = count;
    return SGB_OK;
}
