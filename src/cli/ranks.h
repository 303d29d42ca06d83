/* What the processes of sparsegb-mpi settle among themselves before they compute. */
#ifndef SGB_CLI_RANKS_H
#define SGB_CLI_RANKS_H

#include "cli/job.h"

/* Gives this rank its share of the machine's memory, and silences it unless it is rank 0. */
void cli_prepare_rank(cli_job *job);

/* Collective. Fails unless all ranks are the same program and were asked the same question, and
 * gives them one budget. */
sgb_status cli_join_ranks(cli_job *job);

#endif
