/* The first position of a walk. The ring is a free module over the walked group's variables, with
 * the monomials of the other groups as generators. The inputs' multiples by those are its
 * relations, and each is imposed in its own degree. */
#include "groebner/walk/position.h"

#include "base/memory.h"

/* Monomials in the other groups, of at most some multidegree. */
typedef struct cofactors {
    sgb_monomials set;
    uint32_t *degrees; /* in the walked group, once homogenised to that multidegree */
} cofactors;

typedef struct sgb_walk_start {
    sgb_runtime *runtime;
    sgb_walk_position *position;
    sgb_group_set carried;
    uint32_t degree; /* of the next step, or of the open one */
    size_t inputs;   /* their multiples in that degree */
    cofactors generators;
    cofactors *multipliers; /* per class */
    sgb_factor *factors;    /* room for one monomial */

    /* Every monomial met so far. Each degree adds those that h does not divide, in the order of the
     * columns of a stage without relations. */
    sgb_monomials monomials;
    uint32_t *bounds;  /* per degree: where they start, then where the products by each x_j do */
    uint32_t *degrees; /* per monomial */
    size_t degree_capacity;
    sgb_map *normal_forms; /* per degree, of all its monomials; only the last few are kept */
} builder;

static void cofactors_clear(cofactors *list)
{
    sgb_monomials_clear(&list->set);
    sgb_free(list->degrees);
}

void sgb_start_free(builder *self)
{
    const sgb_grading *grading = self->position->grading;
    cofactors_clear(&self->generators);
    for (size_t c = 0; self->multipliers != NULL && c < grading->class_count; c++) {
        cofactors_clear(&self->multipliers[c]);
    }
    for (size_t d = 0; self->normal_forms != NULL && d <= grading->start.in[self->position->group];
         d++) {
        sgb_map_clear(&self->normal_forms[d]);
    }
    sgb_free(self->multipliers);
    sgb_free(self->factors);
    sgb_monomials_clear(&self->monomials);
    sgb_free(self->bounds);
    sgb_free(self->degrees);
    sgb_free(self->normal_forms);
    self->position->start = NULL;
    sgb_free(self);
}

/* The product lasts until the next one. */
static sgb_monomial product(const builder *self, sgb_monomial a, sgb_monomial b)
{
    return (sgb_monomial){self->factors, sgb_monomial_multiply(self->factors, a, b, 1)};
}

static sgb_monomial times_variable(const builder *self, sgb_monomial monomial, uint32_t variable)
{
    return product(self, monomial, (sgb_monomial){&(sgb_factor){variable, 1}, 1});
}

static sgb_status list_cofactors(const builder *self, cofactors *list, const sgb_multidegree *most)
{
    sgb_context *context = self->runtime->context;
    const sgb_grading *grading = self->position->grading;
    const sgb_groups *groups = &grading->groups;
    uint32_t number = 0;
    SGB_TRY(sgb_monomials_insert(context, &list->set, (sgb_monomial){0}, &number));
    for (uint32_t v = 0; v < groups->variables; v++) {
        const uint32_t b = groups->group_of[v];
        for (uint32_t i = 0; b != self->position->group && i < list->set.count; i++) {
            const sgb_monomial monomial = sgb_monomials_at(&list->set, i);
            if (sgb_group_degree(groups, monomial, b) < most->in[b]) {
                SGB_TRY(sgb_monomials_insert(context, &list->set, times_variable(self, monomial, v),
                                             &number));
            }
        }
        SGB_TRY(sgb_poll(context));
    }
    SGB_TRY(SGB_NEW(context, &list->degrees, list->set.count));
    for (uint32_t i = 0; i < list->set.count; i++) {
        list->degrees[i] = (uint32_t)sgb_grading_degree(grading, sgb_monomials_at(&list->set, i),
                                                        self->position->group, most);
    }
    return SGB_OK;
}

static sgb_status builder_init(builder *self)
{
    sgb_context *context = self->runtime->context;
    const sgb_grading *grading = self->position->grading;
    const size_t degrees = (size_t)grading->start.in[self->position->group] + 1;
    SGB_TRY(SGB_NEW(context, &self->factors, 2 * (size_t)grading->groups.variables));
    SGB_TRY(SGB_NEW(context, &self->bounds, degrees * (self->position->module.variables + 1)));
    SGB_TRY(SGB_NEW(context, &self->normal_forms, degrees));
    SGB_TRY(SGB_NEW(context, &self->multipliers, grading->class_count));
    for (size_t c = 0; c < grading->class_count; c++) {
        sgb_multidegree gap = grading->start;
        for (uint32_t b = 0; b < grading->groups.count; b++) {
            gap.in[b] -= grading->classes[c].degree.in[b];
        }
        SGB_TRY(list_cofactors(self, &self->multipliers[c], &gap));
    }
    return list_cofactors(self, &self->generators, &grading->start);
}

/* Entry 0 is where a degree's new monomials start, and entry 1 + j where those do whose last
 * variable is x_j. The last entry, that of h, is where they end. */
static uint32_t *bounds_of(const builder *self, uint32_t degree)
{
    return self->bounds + (size_t)degree * (self->position->module.variables + 1);
}

static sgb_status list_monomials(builder *self, uint32_t degree)
{
    sgb_context *context = self->runtime->context;
    const sgb_module *module = &self->position->module;
    sgb_monomials *all = &self->monomials;
    uint32_t *bounds = bounds_of(self, degree);
    uint32_t number = 0;
    bounds[0] = all->count;
    for (uint32_t i = 0; i < self->generators.set.count; i++) {
        if (self->generators.degrees[i] == degree) {
            SGB_TRY(sgb_monomials_insert(context, all, sgb_monomials_at(&self->generators.set, i),
                                         &number));
        }
    }
    bounds[1] = all->count;
    for (uint32_t j = 0; j + 1 < module->variables; j++) {
        if (degree >= module->weights[j]) {
            const uint32_t *source = bounds_of(self, degree - module->weights[j]);
            for (uint32_t i = source[0]; i < source[j + 2]; i++) {
                const sgb_monomial next =
                    times_variable(self, sgb_monomials_at(all, i), self->position->variables[j]);
                SGB_TRY(sgb_monomials_insert(context, all, next, &number));
            }
        }
        bounds[j + 2] = all->count;
    }
    SGB_TRY(SGB_GROW(context, &self->degrees, &self->degree_capacity, all->count));
    for (uint32_t i = bounds[0]; i < all->count; i++) {
        self->degrees[i] = degree;
    }
    sgb_count_work(self->runtime, (uint64_t)SGB_MONOMIAL_COST * (all->count - bounds[0]));
    return sgb_poll(context);
}

/* The row of a monomial among the normal forms of the last degree listed. */
static uint32_t row_of(const builder *self, sgb_monomial monomial)
{
    const uint32_t number = sgb_monomials_find(&self->monomials, monomial);
    const uint32_t *bounds = bounds_of(self, self->degrees[number]);
    return self->monomials.count - bounds[self->position->module.variables] + number - bounds[0];
}

/* The normal form of t x_j is that of t, times x_j. */
static sgb_status find_normal_forms(builder *self, uint32_t degree)
{
    sgb_module *module = &self->position->module;
    const sgb_stage *top = sgb_module_top(module);
    const uint32_t *bounds = bounds_of(self, degree);
    SGB_SCRATCH sgb_composite *parts = NULL;
    SGB_TRY(SGB_NEW(self->runtime->context, &parts, (size_t)module->variables + 1));
    size_t count = 0;
    parts[count++] = (sgb_composite){&top->normal_forms, NULL, 0, top->first[0], NULL};
    for (uint32_t j = 0; j < module->variables; j++) {
        const size_t rows = j + 1 < module->variables ? bounds[j + 2] - bounds[j + 1] : bounds[0];
        if (rows > 0) {
            parts[count] = (sgb_composite){&self->normal_forms[degree - module->weights[j]], NULL,
                                           0, rows, NULL};
            SGB_TRY(sgb_module_map(self->runtime, module, degree, j, &parts[count++].then));
        }
    }
    SGB_TRY(sgb_map_init(self->runtime, &self->normal_forms[degree], top->dimension, parts, count));
    if (degree >= module->heaviest) {
        sgb_map_clear(&self->normal_forms[degree - module->heaviest]);
    }
    return SGB_OK;
}

/* Writes one multiple of each polynomial of a class. Monomials are placed when first met, since
 * those of other classes may not have been listed. */
static sgb_status write_multiples(const builder *self, sgb_matrix rows, size_t kind,
                                  sgb_monomial multiplier)
{
    const sgb_grading *grading = self->position->grading;
    const sgb_system *system = grading->system;
    SGB_SCRATCH uint32_t *columns = NULL; /* plus 1 */
    SGB_TRY(sgb_poll(self->runtime->context));
    SGB_TRY(SGB_NEW(self->runtime->context, &columns, system->monomials.count));
    for (size_t i = 0, row = 0; i < system->count; i++) {
        if (grading->class_of[i] != kind) {
            continue;
        }
        const sgb_polynomial f = sgb_system_at(system, i);
        void *entries = sgb_matrix_at(&rows, row++, 0);
        for (size_t j = 0; j < f.count; j++) {
            const uint32_t number = f.terms[j].monomial;
            if (columns[number] == 0) {
                const sgb_monomial monomial = sgb_monomials_at(&system->monomials, number);
                columns[number] = 1 + row_of(self, product(self, monomial, multiplier));
            }
            sgb_row_set(rows.field, entries, columns[number] - 1, f.terms[j].coefficient);
        }
    }
    return SGB_OK;
}

/* Counts the inputs' multiples of a degree, and writes them unless `rows` is NULL. */
static sgb_status list_inputs(const builder *self, uint32_t degree, const sgb_matrix *rows,
                              size_t *count)
{
    const sgb_grading *grading = self->position->grading;
    *count = 0;
    for (size_t c = 0; c < grading->class_count; c++) {
        const sgb_degree_class *kind = &grading->classes[c];
        const cofactors *multipliers = &self->multipliers[c];
        for (uint32_t t = 0; t < multipliers->set.count; t++) {
            if (kind->degree.in[self->position->group] + multipliers->degrees[t] != degree) {
                continue;
            }
            if (rows != NULL) {
                SGB_TRY(write_multiples(self, sgb_matrix_row_range(*rows, *count, kind->count), c,
                                        sgb_monomials_at(&multipliers->set, t)));
            }
            *count += kind->count;
        }
    }
    return SGB_OK;
}

static sgb_status impose_inputs(builder *self, uint32_t degree, size_t count, sgb_guide *guide)
{
    sgb_runtime *runtime = self->runtime;
    sgb_map *normal_forms = &self->normal_forms[degree];
    SGB_SCOPED(sgb_matrix) rows = {0};
    sgb_enter_phase(runtime->context, SGB_PHASE_BUILD);
    SGB_TRY(sgb_matrix_init(runtime, &rows, count, normal_forms->rows));
    SGB_TRY(list_inputs(self, degree, &rows, &count));
    if (normal_forms->columns < normal_forms->rows) {
        SGB_SCOPED(sgb_matrix) reduced = {0};
        SGB_TRY(sgb_matrix_init(runtime, &reduced, count, normal_forms->columns));
        SGB_TRY(sgb_map_apply(runtime, reduced, SGB_ADD, rows, normal_forms));
        sgb_matrix_move(&rows, &reduced);
    }
    return sgb_impose_inputs(runtime, &self->position->module, guide, rows, normal_forms);
}

/* The rows of a group's maps are the monomials that it may still multiply. */
static sgb_status read_side(const builder *self, uint32_t group, const sgb_map *normal_forms)
{
    sgb_walk_position *position = self->position;
    const sgb_groups *groups = &position->grading->groups;
    SGB_SCRATCH uint32_t *sources = NULL;
    SGB_SCRATCH uint32_t *rows = NULL;
    SGB_TRY(SGB_NEW(self->runtime->context, &sources, self->monomials.count));
    SGB_TRY(SGB_NEW(self->runtime->context, &rows, self->monomials.count));
    size_t count = 0;
    for (uint32_t i = 0; i < self->monomials.count; i++) {
        if (sgb_group_degree(groups, sgb_monomials_at(&self->monomials, i), group) <
            groups->degrees[group]) {
            sources[count++] = i;
        }
    }
    SGB_TRY(sgb_matrix_init(self->runtime, &position->sides[group].maps, count,
                            ((size_t)groups->sizes[group] + 1) * normal_forms->columns));
    for (uint32_t v = 0, i = 0; v <= groups->variables; v++) {
        if (v < groups->variables && groups->group_of[v] != group) {
            continue;
        }
        for (size_t s = 0; s < count; s++) {
            const sgb_monomial source = sgb_monomials_at(&self->monomials, sources[s]);
            rows[s] =
                row_of(self, v < groups->variables ? times_variable(self, source, v) : source);
        }
        SGB_TRY(sgb_composite_write(self->runtime, sgb_walk_position_side_map(position, group, i++),
                                    &(sgb_composite){normal_forms, rows, 0, count, NULL}));
    }
    return SGB_OK;
}

static sgb_status read_coordinates(const builder *self, const sgb_map *normal_forms)
{
    const size_t count = (size_t)self->position->grading->groups.variables + 1;
    sgb_matrix *coordinates = &self->position->coordinates;
    SGB_SCRATCH uint32_t *rows = NULL;
    SGB_TRY(SGB_NEW(self->runtime->context, &rows, count));
    for (uint32_t v = 0; v < count; v++) {
        rows[v] = row_of(self, (sgb_monomial){&(sgb_factor){v - 1, 1}, v > 0});
    }
    SGB_TRY(sgb_matrix_init(self->runtime, coordinates, count, normal_forms->columns));
    return sgb_composite_write(self->runtime, *coordinates,
                               &(sgb_composite){normal_forms, rows, 0, count, NULL});
}

sgb_status sgb_walk_position_init(sgb_runtime *runtime, sgb_walk_position *position,
                                  const sgb_grading *grading, uint32_t group, sgb_group_set carried)
{
    sgb_context *context = runtime->context;
    *position = (sgb_walk_position){.grading = grading, .degree = grading->start, .group = group};
    const double columns = sgb_grading_monomials(grading, &grading->start);
    SGB_TRY(sgb_require_memory(context, columns * columns * runtime->field.width,
                               "the first matrix of the walk"));
    sgb_enter_phase(context, SGB_PHASE_BUILD);
    SGB_TRY(sgb_walk_position_init_module(context, position));
    SGB_TRY(SGB_NEW(context, &position->start, 1));
    *position->start = (builder){runtime, position, .carried = carried};
    return builder_init(position->start);
}

sgb_status sgb_start_begin_step(builder *self, sgb_guide *guide)
{
    sgb_walk_position *position = self->position;
    position->degree.in[position->group] = self->degree;
    sgb_expectation expected =
        sgb_walk_position_expect(position, position->grading, guide->is_trusted);
    SGB_TRY(list_inputs(self, self->degree, NULL, &self->inputs));
    const double columns = sgb_grading_monomials(position->grading, &position->degree);
    expected.inputs = self->inputs;
    expected.cost += (double)self->inputs * (double)self->inputs * columns / 2;
    return sgb_guide_begin(self->runtime, guide, expected);
}

/* Reads the position off the last degree's normal forms, and frees the builder. */
static sgb_status arrive(builder *self)
{
    const sgb_walk_position *position = self->position;
    const sgb_map *normal_forms = &self->normal_forms[self->degree];
    for (uint32_t b = 0; b < position->grading->groups.count; b++) {
        if (b != position->group && self->carried >> b & 1) {
            SGB_TRY(read_side(self, b, normal_forms));
        }
    }
    SGB_TRY(read_coordinates(self, normal_forms));
    sgb_start_free(self);
    return SGB_OK;
}

sgb_status sgb_start_advance(builder *self, sgb_guide *guide)
{
    sgb_walk_position *position = self->position;
    const uint32_t degree = self->degree;
    if (!guide->is_extended) {
        SGB_TRY(list_monomials(self, degree));
    }
    const uint32_t *bounds = bounds_of(self, degree);
    SGB_TRY(sgb_staircase_step(self->runtime, &position->module, bounds[1] - bounds[0], guide));
    if (guide->wanted > 0) {
        return SGB_OK;
    }
    SGB_TRY(find_normal_forms(self, degree));
    if (self->inputs > 0) {
        SGB_TRY(impose_inputs(self, degree, self->inputs, guide));
    }
    if (guide->record.rows > 0) { /* a degree without rows is not worth a line in the journal */
        SGB_TRY(sgb_guide_end(self->runtime, guide, sgb_walk_position_dimension(position)));
    }
    guide->is_open = false;
    if (degree == position->grading->start.in[position->group]) {
        return arrive(self);
    }
    self->degree++;
    return SGB_OK;
}
