/* Checking real points over Q. It shares no code with the solver. */
#ifndef SGB_BENCH_COMPETITORS_BOXES_H
#define SGB_BENCH_COMPETITORS_BOXES_H

#include "bench/competitors/verify.h"

typedef struct sgb_claimed_boxes {
    /* The two ends of each side of each box, as A, A/B or A / 2^K, between brackets and commas. */
    const char *text;
    size_t sides; /* of a box; those after the system's variables are passed over */
    bool all;     /* there are no other real points */
} sgb_claimed_boxes;

/* Each box is narrow, and interval arithmetic on it leaves every polynomial room to vanish. States
 * their number and a digest of their midpoints, to 32 binary places. Fails as verify.h says. */
sgb_status sgb_verify_boxes(sgb_context *context, const sgb_workload *workload,
                            const sgb_claimed_boxes *boxes, sgb_findings *findings);

#endif
