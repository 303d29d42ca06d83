/* What `bench rate` prints, for people and as JSON. */
#ifndef SGB_BENCH_RATING_SUMMARY_H
#define SGB_BENCH_RATING_SUMMARY_H

#include <jansson.h>

#include "bench/rating/run.h"

typedef struct sgb_rating_summary {
    const json_t *machine; /* the context of the results */
    sgb_platform platform;
    const sgb_rating_class *size;
    uint64_t seed;
    const sgb_rating_run *run; /* the one that stands for all */
    size_t runs;
} sgb_rating_summary;

/* The last line is the rating. Failure shows in text->status. */
void sgb_write_rating(sgb_text *text, const sgb_rating_summary *summary);
void sgb_write_rating_json(sgb_text *text, const sgb_rating_summary *summary);

/* Needs only the machine and the platform. A class fits if the context's budget holds it. */
sgb_status sgb_list_classes(sgb_text *text, const sgb_rating_summary *summary, bool json);

#endif
