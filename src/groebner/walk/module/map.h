/* A linear map most of whose rows are unit vectors. Multiplying by a variable takes most monomials
 * of a staircase to others, and those rows cost neither memory nor arithmetic. The others are in
 * column blocks, so functions that take a runtime are collective. */
#ifndef SGB_GROEBNER_WALK_MODULE_MAP_H
#define SGB_GROEBNER_WALK_MODULE_MAP_H

#include "linalg/echelon.h"
#include "linalg/product.h"

/* Marks an entry that is the number of a dense row, and not the column of a unit vector. */
#define SGB_DENSE_ROW (UINT32_C(1) << 31)

/* Copying an entry is worth this many multiply-adds. */
enum {
    SGB_MOVE_COST = 8
};

typedef struct sgb_map {
    size_t rows, columns;
    uint32_t *entries;      /* per row; NULL in a map that has not been made */
    sgb_block_matrix dense; /* the other rows, in their order */
    uint32_t *sources;      /* per dense row: its row of the map */
    uint32_t *starts;       /* per dense row: it and all later ones are zero before this column */
} sgb_map;

/* Some rows of one map, followed by another. */
typedef struct sgb_composite {
    const sgb_map *map;
    const uint32_t *list; /* of the rows; NULL for consecutive ones */
    size_t first, count;  /* within the list */
    const sgb_map *then;  /* NULL for the identity */
} sgb_composite;

sgb_status sgb_map_init_identity(sgb_runtime *runtime, sgb_map *map, size_t size);

/* A copy of a matrix, with every row dense. */
sgb_status sgb_map_init_dense(sgb_runtime *runtime, sgb_map *map, sgb_matrix matrix);

/* From the columns of an echelon form to its free columns. It takes the image, dealt or not. */
sgb_status sgb_map_init_projection(sgb_runtime *runtime, sgb_map *map, sgb_echelon *echelon);

/* The rows of `count` composites, one below the other. */
sgb_status sgb_map_init(sgb_runtime *runtime, sgb_map *map, size_t columns,
                        const sgb_composite *parts, size_t count);
void sgb_map_clear(sgb_map *map);

/* Replaces a map by itself followed by `then`. */
sgb_status sgb_map_compose(sgb_runtime *runtime, sgb_map *map, const sgb_map *then);

/* Adds to `target`, or subtracts from it, the images of the rows of `vectors`. */
sgb_status sgb_map_apply(sgb_runtime *runtime, sgb_matrix target, sgb_update update,
                         sgb_matrix vectors, const sgb_map *map);
sgb_status sgb_map_apply_blocks(sgb_runtime *runtime, const sgb_block_matrix *target,
                                sgb_update update, const sgb_block_matrix *vectors,
                                const sgb_map *map);

/* Writes a composite's rows into `target`, which is zero and has no row index. */
sgb_status sgb_composite_write(sgb_runtime *runtime, sgb_matrix target, const sgb_composite *part);
sgb_status sgb_composite_write_blocks(sgb_runtime *runtime, const sgb_block_matrix *target,
                                      const sgb_composite *part);

/* Initialises `matrix` to the whole map. */
sgb_status sgb_map_expand(sgb_runtime *runtime, sgb_matrix *matrix, const sgb_map *map);

#endif
