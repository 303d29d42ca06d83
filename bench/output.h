/* The one way that a command writes a file. */
#ifndef SGB_BENCH_OUTPUT_H
#define SGB_BENCH_OUTPUT_H

#include "base/text.h"

/* A regular file is replaced whole, keeping its permissions, or else is left as it was. Symbolic
 * links are followed. Devices, pipes and "-" (standard output) are written in place, and a pipe
 * whose reader has gone is no error. */
sgb_status sgb_write_file(sgb_context *context, const char *path, const void *bytes, size_t length);

/* The same for what `produce` appends to a text, which drains into the file and so stays short. */
typedef void sgb_producer(sgb_text *text, const void *argument);
sgb_status sgb_write_produced(sgb_context *context, const char *path, sgb_producer *produce,
                              const void *argument);

#endif
