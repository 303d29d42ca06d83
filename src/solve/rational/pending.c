#include "solve/rational/solve.h"

sgb_status sgb_solve_over_rationals(sgb_runtime *runtime, sgb_rational_answer *answer,
                                    const sgb_system *system, const sgb_options *options)
{
    (void)answer, (void)system, (void)options;
    return sgb_fail(runtime->context, SGB_BAD_INPUT, "solving in characteristic 0 needs --prime");
}
