/* Solving a system over any field, with its conditions. */
#ifndef SGB_API_SOLVING_H
#define SGB_API_SOLVING_H

#include "api/compute.h"

/* Fills the result's answer. It does not show the conditions' inverses. */
sgb_status sgb_answer_question(sgb_runtime *runtime, sgb_result *result,
                               const sgb_statement *statement, sgb_options options,
                               const sgb_ideal_options *ideal);

#endif
