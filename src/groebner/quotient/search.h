/* How far a degree-by-degree algorithm may go in search of a relaxation that the stopping test
 * accepts. */
#ifndef SGB_GROEBNER_QUOTIENT_SEARCH_H
#define SGB_GROEBNER_QUOTIENT_SEARCH_H

#include "groebner/quotient/quotient.h"

typedef struct sgb_search {
    const sgb_stop_test *stop;
    uint32_t max_degree; /* 0 for no limit */

    /* If not 0, another algorithm stands by. The search then gives up early: as soon as it
     * expects the runtime's multiply-adds to pass this figure. */
    double work_limit;
} sgb_search;

/* Fails with SGB_LIMIT if the search may not go on to this degree, at about this cost. */
sgb_status sgb_search_allows(sgb_runtime *runtime, const sgb_search *search, uint32_t degree,
                             double cost);

#endif
