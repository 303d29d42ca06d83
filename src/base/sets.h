/* Disjoint sets of numbers, as a forest in which a root is its own parent. */
#ifndef SGB_BASE_SETS_H
#define SGB_BASE_SETS_H

#include <stdint.h>

/* The root of a number's set. It halves the path there. */
static inline uint32_t sgb_find_root(uint32_t *parents, uint32_t number)
{
    while (parents[number] != number) {
        number = parents[number] = parents[parents[number]];
    }
    return number;
}

#endif
