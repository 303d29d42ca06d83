#include "bench/scaling/least.h"

#include "base/memory.h"
#include "base/random.h"

typedef struct sgb_least_time {
    uint64_t identity;
    double seconds;
    uint32_t run;     /* the last that had it, from 1; 0 in an empty slot */
    uint32_t repeats; /* of its key in that run, if it was the first with that key */
} least_time;

void sgb_least_times_clear(sgb_least_times *least)
{
    sgb_free(least->slots);
    *least = (sgb_least_times){0};
}

/* Its slot, or the empty one where it belongs. */
static least_time *slot_of(const sgb_least_times *least, uint64_t identity)
{
    size_t index = identity % least->capacity;
    while (least->slots[index].run != 0 && least->slots[index].identity != identity) {
        index = (index + 1) % least->capacity;
    }
    return &least->slots[index];
}

sgb_status sgb_least_times_begin(sgb_context *context, sgb_least_times *least, size_t spans)
{
    least->runs++;
    if (least->count + spans < least->capacity - least->capacity / 8) {
        return SGB_OK;
    }
    sgb_least_times larger = {NULL, least->count, 3 * (least->count + spans) + 8, least->runs};
    SGB_TRY(SGB_NEW(context, &larger.slots, larger.capacity));
    for (size_t i = 0; i < least->capacity; i++) {
        if (least->slots[i].run != 0) {
            *slot_of(&larger, least->slots[i].identity) = least->slots[i];
        }
    }
    sgb_free(least->slots);
    *least = larger;
    return SGB_OK;
}

uint64_t sgb_take_least_time(sgb_least_times *least, uint64_t key, double *seconds)
{
    uint64_t identity = key;
    least_time *slot = slot_of(least, key);
    if (slot->run == least->runs) {
        identity = sgb_mix(key + ++slot->repeats);
        slot = slot_of(least, identity);
    }
    if (slot->run == 0) {
        least->count++;
    } else {
        *seconds = SGB_MIN(*seconds, slot->seconds);
    }
    *slot = (least_time){identity, *seconds, least->runs, 0};
    return identity;
}
