/* Turns a context's events into calls of a public progress callback. */
#ifndef SGB_API_RELAY_H
#define SGB_API_RELAY_H

#include "base/context.h"
#include "sparsegb.h"

typedef struct sgb_relay {
    sgb_progress_callback *callback; /* may be NULL */
    void *data;
} sgb_relay;

/* The relay stays at one address while the context is in use. */
void sgb_relay_attach(sgb_relay *relay, sgb_context *context);

#endif
