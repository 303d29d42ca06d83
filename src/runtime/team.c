#include "runtime/team.h"

/* A shorter loop reports no progress, and a longer one no more often than this. */
static const double REPORT_SECONDS = 0.1;

void sgb_team_signal(sgb_team *team)
{
    atomic_fetch_add_explicit(&team->epoch, 1, memory_order_relaxed);
    pthread_cond_broadcast(&team->changed);
}

/* Under the lock, which it lets go meanwhile: spins briefly, then sleeps until the next signal. */
static void await_signal(sgb_team *team)
{
    const unsigned seen = atomic_load_explicit(&team->epoch, memory_order_relaxed);
    pthread_mutex_unlock(&team->lock);
    const double end = sgb_clock() + team->spin_seconds;
    while (atomic_load_explicit(&team->epoch, memory_order_relaxed) == seen && sgb_clock() < end) {
    }
    pthread_mutex_lock(&team->lock);
    while (atomic_load_explicit(&team->epoch, memory_order_relaxed) == seen) {
        pthread_cond_wait(&team->changed, &team->lock);
    }
}

/* Under the lock: calls back those who left a node's tasks to its idle threads, once it has none.
 */
static void admit_thieves(sgb_team *team, sgb_crew *crew)
{
    if (crew->passed_over && crew->idle == 0) {
        crew->passed_over = false;
        sgb_team_signal(team);
    }
}

static bool is_open(const sgb_source *source)
{
    return !source->exhausted && source->status == SGB_OK;
}

static bool is_over(const sgb_source *source)
{
    return !is_open(source) && source->running == 0;
}

static sgb_status run_ticket(sgb_member *member, sgb_source *source, sgb_ticket *ticket)
{
    sgb_runtime *runtime = member->worker.runtime;
    const bool traced = runtime->team->options.trace;
    SGB_TRY(sgb_poll(runtime->context));
    ticket->span.start = traced ? sgb_clock() : 0;
    const sgb_ticket *outer = member->ticket;
    member->ticket = ticket;
    const sgb_status status = source->run(source, ticket, &member->worker);
    member->ticket = outer;
    SGB_TRY(status);
    return traced ? sgb_timeline_add(runtime->context, &member->timeline, ticket->span) : SGB_OK;
}

/* Under the lock, which it lets go meanwhile: runs a task of the source that belongs to `node`, if
 * one is ready. The source may be gone once the lock is next released. */
static bool run_one(sgb_member *member, sgb_source *source, uint32_t node)
{
    sgb_team *team = member->worker.runtime->team;
    sgb_ticket ticket = {
        .span = {.name = source->name, .kind = SGB_SPAN_TASK, .parent = source->id},
        .node = source->nodes > 1 ? node : 0,
        .urgent = source->urgent};
    const bool offered = source->nodes > 1 || source->urgent || node == source->maker->node;
    if (!offered || !is_open(source) || !source->claim(source, ticket.node, &ticket)) {
        return false;
    }
    ticket.span.id = ++team->spans;
    source->running++;
    if (source->shared) {
        admit_thieves(team, &team->crews[member->node]);
    }
    pthread_mutex_unlock(&team->lock);
    const sgb_status status = run_ticket(member, source, &ticket);
    pthread_mutex_lock(&team->lock);
    source->running--;

    /* A thread takes up what its own task readied, unless that was stolen from another node. */
    bool news = node != member->node;
    if (status != SGB_OK && source->status == SGB_OK) {
        source->status = status;
    } else if (status == SGB_OK && source->finish != NULL) {
        news |= source->finish(source, &ticket);
    }
    const bool awaited = is_over(source) && source->maker != member;
    if (source->shared && (news || awaited)) {
        sgb_team_signal(team);
    }
    return true;
}

/* Under the lock: runs a task of this thread's node, or else steals from a node whose own threads
 * are all busy, or else waits. */
static void take_turn(sgb_member *member)
{
    sgb_team *team = member->worker.runtime->team;
    const uint32_t nodes = team->layout.node_count;
    for (uint32_t distance = 0; distance < nodes; distance++) {
        const uint32_t node = (member->node + distance) % nodes;
        if (distance > 0 && team->crews[node].idle > 0) {
            team->crews[node].passed_over = true;
            continue;
        }
        for (sgb_source *source = team->sources; source != NULL; source = source->next) {
            if (run_one(member, source, node)) {
                return;
            }
        }
    }
    team->crews[member->node].idle++;
    await_signal(team);
    team->crews[member->node].idle--;
}

void sgb_team_serve(sgb_member *member)
{
    sgb_team *team = member->worker.runtime->team;
    pthread_mutex_lock(&team->lock);
    while (!team->dismissed) {
        take_turn(member);
    }
    pthread_mutex_unlock(&team->lock);
}

/* Takes the lock, and offers a shared source to the team. */
static sgb_span open_source(sgb_member *member, sgb_source *source, sgb_span_kind kind)
{
    sgb_team *team = member->worker.runtime->team;
    const double start = team->options.trace ? sgb_clock() : 0;
    pthread_mutex_lock(&team->lock);
    source->id = ++team->spans;
    source->maker = member;
    if (source->shared) {
        sgb_source **link = &team->sources;
        while (!source->urgent && *link != NULL) {
            link = &(*link)->next;
        }
        source->next = *link;
        *link = source;
        sgb_team_signal(team);
    }
    return (sgb_span){.name = source->name, .kind = kind, .id = source->id, .start = start};
}

/* Withdraws a source that is over, and releases the lock. */
static sgb_status close_source(sgb_member *member, const sgb_source *source, sgb_span span)
{
    sgb_runtime *runtime = member->worker.runtime;
    sgb_team *team = runtime->team;
    for (sgb_source **link = &team->sources; *link != NULL; link = &(*link)->next) {
        if (*link == source) {
            *link = source->next;
            break;
        }
    }
    pthread_mutex_unlock(&team->lock);
    const sgb_status traced =
        team->options.trace ? sgb_timeline_add(runtime->context, &member->timeline, span) : SGB_OK;
    return source->status != SGB_OK ? source->status : traced;
}

/* The forking thread takes no other task meanwhile, so as to resume its own at once. */
sgb_status sgb_team_run_fork(sgb_member *member, sgb_source *source)
{
    sgb_team *team = member->worker.runtime->team;
    source->shared = true;
    source->urgent = member->ticket->urgent;
    sgb_span span = open_source(member, source, SGB_SPAN_FORK);
    span.parent = member->ticket->span.id;
    while (!is_over(source)) {
        if (!run_one(member, source, member->node)) {
            await_signal(team);
        }
    }
    return close_source(member, source, span);
}

/* Under the lock, which the observer must not hold up. */
static void report_progress(sgb_runtime *runtime, sgb_source *source, double *due)
{
    if (runtime->context->journal.observe == NULL || !is_open(source) || sgb_clock() < *due) {
        return;
    }
    const double fraction = source->fraction;
    pthread_mutex_unlock(&runtime->team->lock);
    const sgb_status status = sgb_tell_progress(runtime->context, fraction);
    *due = sgb_clock() + REPORT_SECONDS;
    pthread_mutex_lock(&runtime->team->lock);
    source->status = source->status != SGB_OK ? source->status : status;
}

sgb_status sgb_team_run(sgb_runtime *runtime, sgb_source *source)
{
    sgb_team *team = runtime->team;
    sgb_member *member = &team->members[0];

    /* The caller's thread is bound only while it works for the team. */
    sgb_binding binding;
    binding.changed = false;
    if (source->shared && team->options.placement != SGB_PLACEMENT_NONE) {
        sgb_bind_thread(&team->layout, 0, &binding);
    }
    team->region = source;
    double due = runtime->context->journal.observe != NULL ? sgb_clock() + REPORT_SECONDS : 0;
    sgb_span span =
        open_source(member, source, source->shared ? SGB_SPAN_PARALLEL : SGB_SPAN_SERIAL);
    span.phase = runtime->context->journal.phase;
    while (!is_over(source)) {
        if (source->shared) {
            take_turn(member);
        } else {
            run_one(member, source, member->node);
        }
        report_progress(runtime, source, &due);
    }
    const sgb_status status = close_source(member, source, span);
    team->region = NULL;
    sgb_unbind_thread(&binding);
    return status;
}
