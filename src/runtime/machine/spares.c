#include "runtime/machine/spares.h"

#include <sys/mman.h>

#include "runtime/machine/arena.h"

/* The shortest run of at least so many bytes, or NULL. */
static sgb_page_run *shortest(sgb_spares *spares, size_t bytes)
{
    sgb_page_run *best = NULL;
    for (sgb_page_run *run = spares->runs; run < spares->runs + spares->count; run++) {
        if (run->bytes >= bytes && (best == NULL || run->bytes < best->bytes)) {
            best = run;
        }
    }
    return best;
}

static sgb_page_run cut_off(sgb_spares *spares, sgb_page_run *run, size_t bytes)
{
    const sgb_page_run front = {run->start, bytes, run->is_zero};
    run->start += bytes;
    run->bytes -= bytes;
    spares->bytes -= bytes;
    if (run->bytes == 0) {
        *run = spares->runs[--spares->count];
    }
    return front;
}

void sgb_spares_add(sgb_spares *spares, sgb_page_run run)
{
    for (size_t i = spares->count; i-- > 0;) {
        const sgb_page_run other = spares->runs[i];
        const bool precedes = other.start + other.bytes == run.start;
        if (precedes || run.start + run.bytes == other.start) {
            cut_off(spares, &spares->runs[i], other.bytes);
            run = (sgb_page_run){precedes ? other.start : run.start, other.bytes + run.bytes,
                                 other.is_zero && run.is_zero};
        }
    }
    spares->runs[spares->count++] = run;
    spares->bytes += run.bytes;
    if (spares->count > SGB_MOST_SPARE_RUNS) {
        sgb_spares_trim(spares, spares->bytes - shortest(spares, 0)->bytes);
    }
}

sgb_page_run sgb_spares_take(sgb_spares *spares, size_t bytes)
{
    sgb_page_run *run = shortest(spares, bytes);
    return run != NULL ? cut_off(spares, run, bytes) : (sgb_page_run){0};
}

void sgb_spares_trim(sgb_spares *spares, size_t bytes)
{
    while (spares->bytes > bytes && spares->bytes - bytes >= SGB_HUGE_PAGE / 2) {
        sgb_page_run *run = shortest(spares, 0);
        const size_t excess =
            (spares->bytes - bytes + SGB_HUGE_PAGE / 2) / SGB_HUGE_PAGE * SGB_HUGE_PAGE;
        const sgb_page_run whole = cut_off(spares, run, run->bytes);
        const size_t kept = whole.bytes - SGB_MIN(whole.bytes, excess);
        munmap(whole.start + kept, whole.bytes - kept);
        if (kept > 0) {
            sgb_spares_add(spares, (sgb_page_run){whole.start, kept, whole.is_zero});
        }
    }
}
