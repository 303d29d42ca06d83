/* Deciding the signs that an input asks for at a real point, exactly. */
#ifndef SGB_RATIONAL_REAL_SIGNS_H
#define SGB_RATIONAL_REAL_SIGNS_H

#include "rational/real/box.h"

typedef struct sgb_sign_tests {
    struct sgb_sign_test *at;
    size_t count;
} sgb_sign_tests;

/* The conditions outlive the tests. */
sgb_status sgb_sign_tests_init(sgb_context *context, sgb_sign_tests *tests,
                               const sgb_conditions *conditions);
void sgb_sign_tests_clear(sgb_sign_tests *tests);

typedef enum sgb_judgement {
    SGB_NEEDS_SMALLER_BOX,
    SGB_MEETS_ALL,
    SGB_FAILS_ONE,
} sgb_judgement;

/* Judges the point in a box, no side of which holds 0 unless it is exact. The root is the point's,
 * and is looked at only if some side is not exact. */
sgb_status sgb_judge_signs(sgb_context *context, sgb_judgement *judgement, sgb_sign_tests *tests,
                           const sgb_real_solutions *solutions, const sgb_interval *box,
                           const sgb_root *root);

#endif
