/* The entries of a list that are no equations, and denominators that are sums. */
#ifndef SGB_SYSTEM_FORMATS_RELATIONS_H
#define SGB_SYSTEM_FORMATS_RELATIONS_H

#include "system/formats/reading.h"

/* Reads one polynomial, or two with any of = == != < <= > >= between them. */
sgb_status sgb_read_relation(sgb_reading *reading);

/* Comes last: leaves the equations in the system, with one more for each inverse, and moves the
 * order relations to the conditions. The systems get their names afterwards. */
sgb_status sgb_sort_out_relations(sgb_reading *reading, sgb_conditions *conditions);

#endif
