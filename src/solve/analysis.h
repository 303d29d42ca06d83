/* What the support says about a system before any arithmetic (sections 2, 5 and 6). */
#ifndef SGB_SOLVE_ANALYSIS_H
#define SGB_SOLVE_ANALYSIS_H

#include "base/text.h"
#include "solve/options.h"

/* Appends the report, as lines for people or as one JSON object, ending in a newline. It uses the
 * options' embedding, and max_degree as the last degree to predict. */
sgb_status sgb_analyze(sgb_text *report, const sgb_system *system, const sgb_options *options,
                       bool json);

#endif
