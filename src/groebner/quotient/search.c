#include "groebner/quotient/search.h"

#include <inttypes.h>

sgb_status sgb_search_allows(sgb_runtime *runtime, const sgb_search *search, sgb_forecast forecast)
{
    if (search->max_degree > 0 && forecast.degree > search->max_degree) {
        return sgb_fail(runtime->context, SGB_LIMIT,
                        "the quotient has not settled by the maximal degree %" PRIu32,
                        search->max_degree);
    }
    SGB_TRY(search->pause != NULL ? search->pause(search->state, &forecast) : SGB_OK);
    return sgb_poll(runtime->context);
}
