/* The minimal polynomial of the vector for 1 under a map T, without computing its powers.
 *
 * A basis falls into chains v, v T, v T^2, ..., and only the image of each chain's end is a dense
 * row. A few chains grow: the images of their ends enter the basis, in exchange for the ends of
 * other chains. Then fewer of those grow, until minors.h can finish, or else only the chain of 1 is
 * left, whose end's image gives the polynomial. For k dense rows that takes about k D^2
 * multiply-adds, nearly all in products. */
#ifndef SGB_QUOTIENT_SHAPE_EXCHANGE_H
#define SGB_QUOTIENT_SHAPE_EXCHANGE_H

#include "quotient/shape/shift_map.h"

/* The first of `vectors` is that for 1, and is not zero. If all lie in its Krylov space, which sets
 * `spans`, this initialises `expressed` to their coordinates on the powers of T, with those of the
 * first dependent power in place of the first vector's. */
sgb_status sgb_express_in_powers(sgb_runtime *runtime, sgb_matrix *expressed, bool *spans,
                                 const sgb_shift_map *map, sgb_matrix vectors);

#endif
