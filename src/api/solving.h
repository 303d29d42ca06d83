/* Solving a system over any field, with its conditions. */
#ifndef SGB_API_SOLVING_H
#define SGB_API_SOLVING_H

#include "api/compute.h"
#include "rational/images/routine.h"

/* Refuses what the result asks for if it has no meaning in its field or its format. */
sgb_status sgb_check_question(sgb_context *context, const sgb_result *result,
                              const sgb_ideal_options *ideal);

/* Fills the result's answer. It does not show the conditions' inverses. The routine may be NULL. */
sgb_status sgb_answer_question(sgb_runtime *runtime, sgb_result *result,
                               const sgb_statement *statement, sgb_options options,
                               const sgb_ideal_options *ideal, const sgb_routine *routine);

#endif
