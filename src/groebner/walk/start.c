/* The first position of a walk, from the Macaulay matrix of its multidegree. */
#include "groebner/walk/position.h"

#include "base/memory.h"
#include "groebner/walk/numbering.h"

/* The monomials of the product of simplices. A column has one digit per group, its number in that
 * group's simplex; the walked group's digit is the most significant. */
typedef struct grid {
    const sgb_grading *grading;
    uint32_t count; /* of groups */
    sgb_numbering numberings[SGB_MAX_GROUPS];
    uint32_t strides[SGB_MAX_GROUPS];
    uint32_t columns;
    uint32_t *places; /* per variable: its number within its group */
} grid;

static void grid_clear(grid *space)
{
    for (uint32_t b = 0; b < space->count; b++) {
        sgb_numbering_clear(&space->numberings[b]);
    }
    sgb_free(space->places);
}

static sgb_status grid_init(sgb_context *context, grid *space, const sgb_grading *grading,
                            uint32_t walked)
{
    const sgb_groups *groups = &grading->groups;
    *space = (grid){.grading = grading, .count = groups->count, .columns = 1};
    for (uint32_t i = 1; i <= groups->count; i++) {
        const uint32_t b = (walked + i) % groups->count;
        SGB_TRY(sgb_numbering_init(context, &space->numberings[b], groups->sizes[b] + 1,
                                   grading->start.in[b]));
        space->strides[b] = space->columns;
        space->columns *= sgb_numbering_size(&space->numberings[b], grading->start.in[b]);
    }
    uint32_t seen[SGB_MAX_GROUPS] = {0};
    SGB_TRY(SGB_NEW(context, &space->places, groups->variables));
    for (uint32_t v = 0; v < groups->variables; v++) {
        space->places[v] = seen[groups->group_of[v]]++;
    }
    return SGB_OK;
}

/* The column of a monomial, homogenised to `degree`, times the multiplier with the given number
 * among those that lead from there to the first multidegree. */
static uint32_t find_column(const grid *space, sgb_monomial monomial, const sgb_multidegree *degree,
                            uint32_t multiplier)
{
    uint32_t column = 0;
    for (uint32_t b = 0; b < space->count; b++) {
        const sgb_numbering *numbering = &space->numberings[b];
        uint32_t digit = 0;
        uint32_t reached = 0;
        for (size_t j = 0; j < monomial.count; j++) {
            const sgb_factor factor = monomial.factors[j];
            const bool belongs = space->grading->groups.group_of[factor.variable] == b;
            for (int32_t e = 0; belongs && e < factor.exponent; e++) {
                digit = sgb_numbering_times(numbering, digit, reached++,
                                            space->places[factor.variable]);
            }
        }
        while (reached < degree->in[b]) {
            digit = sgb_numbering_times(numbering, digit, reached++, numbering->variables - 1);
        }
        const uint32_t gap = numbering->degree - reached;
        if (gap > 0) {
            const uint32_t choices = sgb_numbering_size(numbering, gap);
            digit = sgb_numbering_multiply(numbering, digit, reached, multiplier % choices, gap);
            multiplier /= choices;
        }
        column += digit * space->strides[b];
    }
    return column;
}

static uint32_t count_multipliers(const grid *space, const sgb_multidegree *degree)
{
    uint32_t count = 1;
    for (uint32_t b = 0; b < space->count; b++) {
        const sgb_numbering *numbering = &space->numberings[b];
        count *= sgb_numbering_size(numbering, numbering->degree - degree->in[b]);
    }
    return count;
}

/* Writes one multiple of each polynomial of a class. Monomials are placed when first met, since
 * those of other classes may not fit this one's degree. */
static sgb_status write_multiples(sgb_context *context, sgb_matrix rows, const grid *space,
                                  size_t kind, uint32_t multiplier)
{
    const sgb_grading *grading = space->grading;
    const sgb_system *system = grading->system;
    SGB_SCRATCH uint32_t *columns = NULL; /* plus 1 */
    SGB_TRY(sgb_poll(context));
    SGB_TRY(SGB_NEW(context, &columns, system->monomials.count));
    for (size_t i = 0, row = 0; i < system->count; i++) {
        if (grading->class_of[i] != kind) {
            continue;
        }
        const sgb_polynomial f = sgb_system_at(system, i);
        void *entries = sgb_matrix_at(&rows, row++, 0);
        for (size_t j = 0; j < f.count; j++) {
            uint32_t *column = &columns[f.terms[j].monomial];
            if (*column == 0) {
                *column = 1 + find_column(space,
                                          sgb_monomials_at(&system->monomials, f.terms[j].monomial),
                                          &grading->classes[kind].degree, multiplier);
            }
            sgb_row_set(rows.field, entries, *column - 1, f.terms[j].coefficient);
        }
    }
    return SGB_OK;
}

static sgb_status build_matrix(sgb_runtime *runtime, sgb_matrix *matrix, const grid *space)
{
    const sgb_grading *grading = space->grading;
    size_t rows = 0;
    for (size_t c = 0; c < grading->class_count; c++) {
        rows += grading->classes[c].count * count_multipliers(space, &grading->classes[c].degree);
    }
    SGB_TRY(sgb_matrix_init(runtime, matrix, rows, space->columns));
    rows = 0;
    for (size_t c = 0; c < grading->class_count; c++) {
        const sgb_degree_class *kind = &grading->classes[c];
        for (uint32_t t = count_multipliers(space, &kind->degree); t-- > 0; rows += kind->count) {
            SGB_TRY(write_multiples(runtime->context,
                                    sgb_matrix_row_range(*matrix, rows, kind->count), space, c, t));
        }
    }
    return SGB_OK;
}

/* The rows of a group's maps, the monomials one degree lower in it, by increasing last variable. */
static uint32_t count_sources(const grid *space, uint32_t group, uint32_t *others)
{
    const sgb_numbering *numbering = &space->numberings[group];
    *others = space->columns / sgb_numbering_size(numbering, numbering->degree);
    return *others * sgb_numbering_size(numbering, numbering->degree - 1);
}

static void write_map(sgb_matrix map, sgb_matrix normal_forms, uint32_t *scratch, const grid *space,
                      uint32_t group, uint32_t variable)
{
    const sgb_numbering *numbering = &space->numberings[group];
    const uint32_t stride = space->strides[group];
    const uint32_t span = stride * sgb_numbering_size(numbering, numbering->degree);
    uint32_t count = 0;
    for (uint32_t t = 0; t < sgb_numbering_size(numbering, numbering->degree - 1); t++) {
        const uint32_t digit = sgb_numbering_times(numbering, t, numbering->degree - 1, variable);
        for (uint32_t high = 0; high < space->columns; high += span) {
            for (uint32_t low = 0; low < stride; low++) {
                scratch[count++] = high + digit * stride + low;
            }
        }
    }
    sgb_matrix_copy(map, sgb_matrix_select_rows(normal_forms, scratch, count));
}

/* Reads the maps and the coordinates off the normal forms of all the monomials. */
static sgb_status read_off(sgb_runtime *runtime, sgb_position *position, const grid *space,
                           sgb_matrix normal_forms, sgb_group_set carried)
{
    const uint32_t variables = space->grading->groups.variables;
    const size_t dimension = normal_forms.columns;
    SGB_SCRATCH uint32_t *rows = NULL;
    SGB_TRY(SGB_NEW(runtime->context, &rows, space->columns));
    for (uint32_t b = 0, others = 0; b < space->count; b++) {
        const uint32_t count = space->numberings[b].variables;
        const uint32_t source = count_sources(space, b, &others);
        const bool is_walked = b == position->group;
        if (!is_walked && !(carried >> b & 1)) {
            continue;
        }
        if (!is_walked) {
            SGB_TRY(sgb_matrix_init(runtime, &position->sides[b].maps, source, count * dimension));
        }
        for (uint32_t i = 0; i < count; i++) {
            if (is_walked) {
                SGB_TRY(sgb_matrix_init(runtime, &position->stage->maps[i], source, dimension));
            }
            write_map(sgb_position_map(position, b, i), normal_forms, rows, space, b, i);
        }
    }
    position->stage->filled = 0;

    for (uint32_t v = 0; v <= variables; v++) {
        const sgb_factor factor = {v - 1, 1};
        rows[v] = find_column(space, (sgb_monomial){&factor, v > 0}, &position->degree, 0);
    }
    return sgb_matrix_duplicate(runtime, &position->coordinates,
                                sgb_matrix_select_rows(normal_forms, rows, variables + 1));
}

static sgb_status make_stage(sgb_runtime *runtime, sgb_position *position, const grid *space)
{
    const sgb_numbering *numbering = &space->numberings[position->group];
    uint32_t others = 0;
    const uint32_t source = count_sources(space, position->group, &others);
    SGB_SCRATCH uint32_t *reach = NULL;
    SGB_TRY(SGB_NEW(runtime->context, &reach, numbering->variables));
    for (uint32_t j = 0; j < numbering->variables; j++) {
        reach[j] = others * sgb_numbering_first(numbering, numbering->degree - 1)[j + 1];
    }
    return sgb_stage_new(runtime, &position->stage, numbering->variables, source, reach);
}

sgb_status sgb_position_start(sgb_runtime *runtime, sgb_position *position,
                              const sgb_grading *grading, uint32_t group, sgb_group_set carried,
                              sgb_step *record)
{
    sgb_context *context = runtime->context;
    *position = (sgb_position){.grading = grading, .degree = grading->start, .group = group};
    const double columns = sgb_grading_monomials(grading, &grading->start);
    SGB_TRY(sgb_require_memory(context, columns * columns * runtime->field.width,
                               "the first matrix of the walk"));

    sgb_enter_phase(context, SGB_PHASE_BUILD);
    SGB_SCOPED(grid) space = {0};
    SGB_SCOPED(sgb_matrix) matrix = {0};
    SGB_SCOPED(sgb_echelon) echelon = {0};
    SGB_TRY(grid_init(context, &space, grading, group));
    SGB_TRY(build_matrix(runtime, &matrix, &space));
    sgb_enter_phase(context, SGB_PHASE_ECHELON);
    SGB_TRY(sgb_echelonize(runtime, &echelon, matrix, SGB_ECHELON_IMAGE));
    *record = (sgb_step){.rows = matrix.rows,
                         .columns = matrix.columns,
                         .rank = echelon.rank,
                         .zero_reductions = matrix.rows - echelon.rank};

    sgb_enter_phase(context, SGB_PHASE_MAPS);
    SGB_SCOPED(sgb_matrix) normal_forms = {0};
    sgb_matrix_clear(&matrix);
    SGB_TRY(sgb_matrix_init(runtime, &normal_forms, space.columns, echelon.nullity));
    sgb_matrix_copy(sgb_matrix_select_rows(normal_forms, echelon.pivot_columns, echelon.rank),
                    echelon.image);
    for (size_t s = 0; s < echelon.nullity; s++) {
        sgb_matrix_set(&normal_forms, echelon.free_columns[s], s, 1);
    }
    SGB_TRY(make_stage(runtime, position, &space));
    SGB_TRY(sgb_stage_divide(runtime, position->stage, &echelon));
    return read_off(runtime, position, &space, normal_forms, carried);
}
