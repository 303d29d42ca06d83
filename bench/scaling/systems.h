/* The systems of the default scaling studies. Like the paper's, each has the fewest equations for
 * which the Hilbert series ends in degree 2. */
#ifndef SGB_BENCH_SCALING_SYSTEMS_H
#define SGB_BENCH_SCALING_SYSTEMS_H

#include "base/text.h"

/* Appends the name of the smallest system that gives each of so many threads about half a second.
 */
void sgb_put_strong_system(sgb_text *text, double threads);

/* Appends the name of a system whose work is in proportion to the threads. */
void sgb_put_weak_system(sgb_text *text, double threads);

#endif
