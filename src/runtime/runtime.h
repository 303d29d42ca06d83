/* Where a job runs: its field and kernels, its threads and their memory.
 * The topology is loaded, and threads are woken, only for work that repays it. */
#ifndef SGB_RUNTIME_RUNTIME_H
#define SGB_RUNTIME_RUNTIME_H

#include "base/context.h"
#include "base/residue.h"
#include "base/text.h"
#include "kernels/field.h"

typedef enum sgb_placement {
    SGB_PLACEMENT_AUTO, /* what OpenMP's variables say, or else spread */
    SGB_PLACEMENT_SPREAD,
    SGB_PLACEMENT_COMPACT,
    SGB_PLACEMENT_NONE,
} sgb_placement;

/* "auto", "spread", "compact" or "none". */
const char *sgb_placement_name(sgb_placement placement);

enum {
    SGB_MAX_THREADS = 8192
};

/* All zeros is the default. */
typedef struct sgb_runtime_options {
    uint32_t threads; /* 0: OMP_NUM_THREADS, else the cores that the process may use */
    sgb_isa isa;
    sgb_placement placement;
    bool trace;
    bool eager;              /* for tests: use the threads however small the work */
    const char *topology;    /* for tests: an hwloc synthetic description or XML text */
    struct sgb_ranks *ranks; /* NULL for a job on this process alone */
} sgb_runtime_options;

typedef struct sgb_runtime {
    sgb_context *context;
    sgb_field field;
    uint32_t threads;
    atomic_uint_least64_t multiply_adds; /* the same for every thread count and instruction set */
    atomic_uint_least64_t other_work;    /* as repeatable: see sgb_count_work */
    struct sgb_team *team;
    struct sgb_ranks *ranks; /* may be NULL: see ranks.h */
} sgb_runtime;

/* Counts work that `multiply_adds` leaves out or underrates, such as operations on monomials. The
 * unit is the time of one multiply-add in the product kernel. Safe on any thread. */
static inline void sgb_count_work(sgb_runtime *runtime, uint64_t work)
{
    atomic_fetch_add_explicit(&runtime->other_work, work, memory_order_relaxed);
}

/* All the work so far. It stands in for the clock wherever a choice must be repeatable. */
static inline double sgb_work_done(sgb_runtime *runtime)
{
    return (double)atomic_load(&runtime->multiply_adds) + (double)atomic_load(&runtime->other_work);
}

/* The runtime stays at one address, and outlives the matrices made with it. */
sgb_status sgb_runtime_init(sgb_runtime *runtime, sgb_context *context, const sgb_field *field,
                            const sgb_runtime_options *options);
void sgb_runtime_clear(sgb_runtime *runtime);

/* Zeroed, aligned matrix memory, or NULL; release it with sgb_free. It lies on the node that owns
 * column block `block`, or for SGB_ANY_BLOCK is interleaved over the nodes if it is large.
 * Safe on any thread. */
#define SGB_ANY_BLOCK SIZE_MAX
void *sgb_allocate_block(sgb_runtime *runtime, size_t block, size_t count, size_t size);

/* How many NUMA nodes share the column blocks of a large matrix. Not for use inside a task. */
sgb_status sgb_count_nodes(sgb_runtime *runtime, uint32_t *nodes);

/* What the machine, the process's cgroups and RLIMIT_AS leave free, in bytes: the default budget.
 */
size_t sgb_available_memory(void);

/* Appends what was found and where threads and blocks will go. */
sgb_status sgb_describe_topology(sgb_runtime *runtime, bool json, sgb_text *text);

/* Appends the timeline of a traced job, in the Trace Event format that Perfetto opens. */
sgb_status sgb_write_trace(const sgb_runtime *runtime, sgb_text *text);

#endif
