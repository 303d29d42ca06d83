/* Systems whose ring is a free module over that of a smaller one. The status and the dimension are
 * then the smaller system's, and the degree is its degree times the rank. */
#include "solve/simplify/degrees.h"
#include "solve/simplify/roots.h"
#include "solve/simplify/rules.h"

sgb_status sgb_solve_in_powers(const sgb_subproblem *problem, sgb_answer *answer, bool *solved)
{
    sgb_context *context = problem->runtime->context;
    const sgb_system *system = problem->system;
    const uint32_t variables = system->variables;
    SGB_SCRATCH sgb_variable_image *images = NULL;
    SGB_TRY(sgb_images_init(context, &images, variables));
    if (!sgb_find_powers(images, system)) {
        return SGB_OK;
    }
    double rank = 1;
    for (uint32_t v = 0; v < variables; v++) {
        rank *= images[v].power;
    }
    sgb_note(context, "simplified: powers of variables replaced, which divides the degree by %.15g",
             rank);
    SGB_SCOPED(sgb_system) base = {0};
    SGB_SCOPED(sgb_answer) below = {0};
    SGB_TRY(sgb_rewrite(context, &base, variables, images, system, NULL, system->count));
    SGB_TRY(sgb_solve_smaller_in_full(problem, &below, &base, solved));
    if (!*solved) {
        return SGB_OK;
    }
    *answer = sgb_empty_answer(problem);
    sgb_answer_add(answer, &below, rank);
    SGB_SCOPED(sgb_tally) tally = {0};
    SGB_TRY(sgb_tally_init(problem, &tally, images));
    for (size_t i = 0; below.verdict == SGB_FINITELY_MANY && i < below.listed; i++) {
        SGB_TRY(sgb_lift_solution(&tally.lifts, below.points + i * variables));
    }
    return sgb_tally_finish(&tally, answer);
}

/* The polynomials that are solved for a variable each, once the base has been. */
typedef struct tower {
    struct level {
        uint32_t polynomial, variable;
        sgb_roots roots;
        size_t next; /* of the roots */
    } * levels;      /* the one that is solved last comes first */
    uint32_t height;
    double rank;
    bool is_curved;             /* some polynomial in it is not linear */
    sgb_variable_image *images; /* of the variables in the base */
    bool *is_level;             /* per polynomial */
} tower;

static void tower_clear(tower *self)
{
    for (uint32_t l = 0; l < self->height; l++) {
        sgb_roots_clear(&self->levels[l].roots);
    }
    sgb_free(self->levels);
    sgb_free(self->images);
    sgb_free(self->is_level);
}

/* The polynomials outside the tower that have a variable. */
typedef struct users {
    size_t count;
    uint32_t numbers; /* their exclusive or, which names the last one left */
    size_t visit;     /* the last one that changed this */
} users;

/* Counts a polynomial in or out, and queues the variables that this leaves with one user. */
static void change_users(users *table, const sgb_system *system, uint32_t index, bool in,
                         uint32_t *queue, size_t *queued)
{
    const sgb_polynomial f = sgb_system_at(system, index);
    const size_t visit = 2 * (size_t)index + 1 + in;
    for (size_t j = 0; j < f.count; j++) {
        const sgb_monomial monomial = sgb_monomials_at(&system->monomials, f.terms[j].monomial);
        for (size_t k = 0; k < monomial.count; k++) {
            users *entry = &table[monomial.factors[k].variable];
            if (entry->visit != visit) {
                *entry = (users){in ? entry->count + 1 : entry->count - 1, entry->numbers ^ index,
                                 visit};
                if (!in && entry->count == 1) {
                    queue[(*queued)++] = monomial.factors[k].variable;
                }
            }
        }
    }
}

/* The rank of the ring modulo f over that of the other variables, or 0 if it is not free. In the
 * torus every monomial is a unit, and the variable must be one too. */
static double rank_in(const sgb_subproblem *problem, sgb_polynomial f, uint32_t variable)
{
    const sgb_exponent_range span = sgb_exponent_range_of(problem->system, f, variable);
    if (problem->options.embedding.torus) {
        return span.at_low == 1 && span.at_high == 1 ? (double)(span.high - span.low) : 0;
    }
    return span.is_monic ? (double)span.high : 0;
}

static sgb_status tower_init(const sgb_subproblem *problem, tower *self)
{
    sgb_context *context = problem->runtime->context;
    const sgb_system *system = problem->system;
    SGB_SCRATCH users *table = NULL;
    SGB_SCRATCH uint32_t *queue = NULL;
    size_t queued = 0;
    SGB_TRY(SGB_NEW(context, &table, system->variables));
    SGB_TRY(SGB_NEW(context, &queue, system->variables));
    SGB_TRY(SGB_NEW(context, &self->levels, system->variables));
    SGB_TRY(SGB_NEW(context, &self->is_level, system->count));
    SGB_TRY(sgb_images_init(context, &self->images, system->variables));
    for (uint32_t i = 0; i < system->count; i++) {
        change_users(table, system, i, true, queue, &queued);
    }
    for (uint32_t v = 0; v < system->variables; v++) {
        if (table[v].count == 1) {
            queue[queued++] = v;
        }
    }
    self->rank = 1;
    for (size_t i = 0; i < queued; i++) {
        const uint32_t v = queue[i];
        const uint32_t index = table[v].numbers;
        const double rank =
            table[v].count == 1 ? rank_in(problem, sgb_system_at(system, index), v) : 0;
        if (rank > 0) {
            const size_t limit = self->height == 0 ? problem->options.max_solutions : SIZE_MAX;
            self->levels[self->height++] = (struct level){
                index, v, .roots = {problem->options.embedding.torus, .limit = limit}};
            self->rank *= rank;
            self->is_curved |= sgb_degree_of(system, sgb_system_at(system, index)) > 1;
            self->is_level[index] = true;
            self->images[v].variable = SGB_ABSENT;
            change_users(table, system, index, false, queue, &queued);
        }
        SGB_TRY(sgb_poll(context));
    }
    return SGB_OK;
}

static sgb_status enter_level(const sgb_subproblem *problem, struct level *level,
                              sgb_residue *point)
{
    level->next = 0;
    SGB_TRY(sgb_roots_find(problem->runtime->context, &level->roots, problem->system,
                           sgb_system_at(problem->system, level->polynomial), level->variable,
                           point));
    return sgb_poll(problem->runtime->context);
}

/* Adds every point above one of the base, depth first. */
static sgb_status climb(const sgb_subproblem *problem, tower *self, sgb_lifts *lifts,
                        sgb_residue *point)
{
    uint32_t l = self->height - 1;
    SGB_TRY(enter_level(problem, &self->levels[l], point));
    while (l < self->height) {
        struct level *level = &self->levels[l];
        if (level->next == level->roots.listed) {
            fmpz_add_ui(&lifts->count, &lifts->count, level->roots.count - level->roots.listed);
            l++;
            continue;
        }
        point[level->variable] = level->roots.smallest[level->next++];
        if (l == 0) {
            SGB_TRY(sgb_lift_solution(lifts, point));
        } else {
            SGB_TRY(enter_level(problem, &self->levels[--l], point));
        }
    }
    return SGB_OK;
}

static sgb_status solve_base(const sgb_subproblem *problem, tower *self, sgb_answer *below,
                             bool *listed)
{
    sgb_context *context = problem->runtime->context;
    const sgb_system *system = problem->system;
    SGB_SCRATCH uint32_t *chosen = NULL;
    SGB_SCOPED(sgb_system) base = {0};
    size_t count = 0;
    SGB_TRY(SGB_NEW(context, &chosen, system->count));
    for (uint32_t i = 0; i < system->count; i++) {
        chosen[count] = i;
        count += !self->is_level[i];
    }
    const uint32_t variables = sgb_images_renumber(self->images, system->variables);
    SGB_TRY(sgb_rewrite(context, &base, variables, self->images, system, chosen, count));
    return sgb_solve_smaller_in_full(problem, below, &base, listed);
}

sgb_status sgb_solve_as_tower(const sgb_subproblem *problem, sgb_answer *answer, bool *solved)
{
    sgb_context *context = problem->runtime->context;
    const uint32_t variables = problem->system->variables;
    SGB_SCOPED(tower) self = {0};
    SGB_SCOPED(sgb_answer) below = {0};
    SGB_TRY(tower_init(problem, &self));
    /* Linear polynomials cost the algorithms nothing. One that defines a variable is often there to
     * separate the solutions, which makes their certificate cheap. */
    if (!self.is_curved && self.height < problem->system->count) {
        return SGB_OK;
    }
    sgb_note(context, "simplified: a triangular part in %zu of %zu variables", (size_t)self.height,
             (size_t)variables);
    SGB_TRY(solve_base(problem, &self, &below, solved));
    if (!*solved) {
        return SGB_OK;
    }
    *answer = sgb_empty_answer(problem);
    sgb_answer_add(answer, &below, self.rank);
    SGB_SCOPED(sgb_tally) tally = {0};
    SGB_SCRATCH sgb_residue *point = NULL;
    SGB_TRY(sgb_tally_init(problem, &tally, NULL));
    SGB_TRY(SGB_NEW(context, &point, variables));
    sgb_enter_phase(context, SGB_PHASE_CERTIFY);
    for (size_t i = 0; below.verdict == SGB_FINITELY_MANY && i < below.listed; i++) {
        sgb_place_point(point, self.images, variables,
                        below.points + i * (variables - self.height));
        SGB_TRY(climb(problem, &self, &tally.lifts, point));
    }
    return sgb_tally_finish(&tally, answer);
}
