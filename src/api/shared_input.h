/* One input for all ranks. */
#ifndef SGB_API_SHARED_INPUT_H
#define SGB_API_SHARED_INPUT_H

#include "runtime/ranks.h"
#include "system/read.h"

/* Collective, and otherwise as sgb_system_read. Rank 0 alone opens the file, so that may be a pipe,
 * or lie on its machine only. */
sgb_status sgb_read_on_all_ranks(sgb_context *context, sgb_ranks *ranks, sgb_system *system,
                                 sgb_input input);

#endif
