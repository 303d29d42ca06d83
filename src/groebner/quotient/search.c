#include "groebner/quotient/search.h"

#include <inttypes.h>

sgb_status sgb_search_allows(sgb_runtime *runtime, const sgb_search *search, uint32_t degree,
                             double cost)
{
    if (search->max_degree > 0 && degree > search->max_degree) {
        return sgb_fail(runtime->context, SGB_LIMIT,
                        "the quotient has not settled by the maximal degree %" PRIu32,
                        search->max_degree);
    }
    if (search->work_limit > 0 && (double)runtime->multiply_adds + cost > search->work_limit) {
        return sgb_fail(runtime->context, SGB_LIMIT, "the dimensions have left the prediction");
    }
    return sgb_poll(runtime->context);
}
