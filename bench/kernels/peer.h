/* Runs a library that is in an optional program of peers/. */
#ifndef SGB_BENCH_KERNELS_PEER_H
#define SGB_BENCH_KERNELS_PEER_H

#include "bench/competitors/launcher.h"
#include "bench/kernels/operation.h"

typedef struct sgb_peer {
    sgb_launcher launcher;
    sgb_path program; /* empty if it is not there */
    char variant[32]; /* of the last run: OpenBLAS's core type, or M4RIE's layout */
} sgb_peer;

/* Looks for sparsegb-NAME beside this program. */
sgb_status sgb_peer_init(sgb_context *context, sgb_peer *peer, const char *name);
void sgb_peer_clear(sgb_peer *peer);
sgb_status sgb_time_peer(const sgb_operands *operands, sgb_peer *peer, sgb_timing *timing);

static inline bool sgb_peer_is_built(const sgb_peer *peer)
{
    return peer->program.text[0] != '\0';
}

#endif
