/* A scheme is how one kind of field sums many products before it reduces. The dense product, the
 * sparse bundles and the peak are written on the functions that this file declares.
 *
 * A *slice* is one vector of coefficients. As a factor it becomes a *source* of SLICE_VECTORS
 * vectors, which meets a weight in PARTS steps. Its sums take SUM_VECTORS registers, and
 * SLICE_VECTORS vectors in memory, where all zeros is zero. A tile holds the sums of TILE_ROWS by
 * TILE_SLICES slices. Besides those constants and KIND, a scheme defines the type `scheme`: what it
 * needs of the field, with the members `prime`, broadcast, and `run`. If FOLDS, then sums have room
 * for `run` products between two folds; otherwise for SGB_MAX_DEPTH. */
#ifndef SGB_KERNELS_GENERIC_SCHEME_H
#define SGB_KERNELS_GENERIC_SCHEME_H

SGB_SPECIALISED scheme scheme_of(const sgb_field *field);
SGB_SPECIALISED void make_source(const scheme *by, vector *source, vector residues);
SGB_SPECIALISED void add_product(vector *sums, const vector *source, vector factor, size_t part);
SGB_SPECIALISED void fold(const scheme *by, vector *sums);

/* Sums that were stored are resumed with room for a run, or for SGB_BUNDLE_DEPTH products if it is
 * longer. The same memory must then take them back. */
SGB_SPECIALISED void resume_sums(const scheme *by, vector *sums, const vector *stored);
SGB_SPECIALISED void store_sums(const scheme *by, vector *stored, const vector *sums);
SGB_SPECIALISED vector reduce(const scheme *by, const vector *stored);

typedef struct tile_sums {
    vector at[TILE_ROWS][TILE_SLICES][SUM_VECTORS];
} tile_sums;

/* One term for each sum of a tile: slice j of row i gains sources[j * source_step] times the weight
 * at weights[i * weight_step]. */
typedef struct tile_term {
    const vector *sources;
    size_t source_step;
    const sgb_weight *weights;
    size_t weight_step;
} tile_term;

SGB_SPECIALISED void add_term(tile_sums *sums, tile_term term, const memo *known,
                              uint64_t field_size, size_t rows, size_t slices)
{
    UNROLLED
    for (size_t part = 0; part < PARTS; part++) {
        if (!has_part(field_size, part)) {
            break;
        }
        UNROLLED
        for (size_t i = 0; i < rows; i++) {
            const vector factor = factor_of(known, term.weights + i * term.weight_step, part);
            UNROLLED
            for (size_t j = 0; j < slices; j++) {
                add_product(sums->at[i][j], term.sources + j * term.source_step, factor, part);
            }
        }
    }
}

SGB_SPECIALISED void fold_tile(const scheme *by, tile_sums *sums, size_t rows, size_t slices)
{
    UNROLLED
    for (size_t i = 0; i < rows * slices; i++) {
        fold(by, sums->at[i / slices][i % slices]);
    }
}

/* Where the run that starts with term k ends. */
SGB_SPECIALISED size_t end_of_run(const scheme *by, size_t k, size_t depth)
{
    return !FOLDS || depth - k < by->run ? depth : k + by->run;
}

#endif
