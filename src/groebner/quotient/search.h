/* How a degree-by-degree algorithm searches for a relaxation that the stopping test accepts: it
 * asks before each step, and says what it expects. */
#ifndef SGB_GROEBNER_QUOTIENT_SEARCH_H
#define SGB_GROEBNER_QUOTIENT_SEARCH_H

#include "quotient/quotient.h"

/* What an algorithm knows before a step. Costs are in the unit of sgb_work_done. */
typedef struct sgb_forecast {
    uint32_t degree; /* that the step reaches; 0 for the stopping test's, which ends the search */
    double cost;     /* of the step, judged from the dimensions observed so far */
    bool missed;     /* a dimension has exceeded its prediction, or the predicted end has passed */
} sgb_forecast;

typedef struct sgb_search {
    const sgb_stop_test *stop;
    uint32_t max_degree; /* 0 for no limit */
    bool no_shortcut;    /* Matrix-F5 builds every Macaulay matrix */

    /* If not NULL, it is called before each step, and other algorithms may take their turns in it.
     * It fails with SGB_LIMIT to end the search, and then does so at every later call. */
    sgb_status (*pause)(void *state, const sgb_forecast *forecast);
    void *state;
} sgb_search;

/* Fails with SGB_LIMIT if the search may not take this step. It may change the journal's phase. */
sgb_status sgb_search_allows(sgb_runtime *runtime, const sgb_search *search, sgb_forecast forecast);

#endif
