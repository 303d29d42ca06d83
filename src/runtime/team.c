/* Who runs which task. No wake-up is lost, because a thread that is about to run a task or to sleep
 * first publishes its crew's state, and then matches any crew's surplus with any crew's sleepers.
 * Of two threads that do so at once, at least one sees what the other published. */
#include "runtime/team.h"

#include <time.h>

/* A shorter loop reports no progress, and a longer one no more often than this. */
static const double REPORT_SECONDS = 0.1;

static sgb_team *team_of(const sgb_member *member)
{
    return member->worker.runtime->team;
}

static sgb_crew *crew_at(const sgb_member *member, uint32_t distance)
{
    const sgb_team *team = team_of(member);
    const uint32_t node = member->node + distance, nodes = team->layout.node_count;
    return &team->crews[node < nodes ? node : node - nodes];
}

static size_t new_id(sgb_team *team)
{
    return team->options.trace ? ++team->spans : 0;
}

static void fail(sgb_task_source *source, sgb_status status)
{
    sgb_status none = SGB_OK;
    atomic_compare_exchange_strong(&source->status, &none, status);
}

/* Under the lock: takes a share off the queue once it has no more to give, and closes it when its
 * last task has ended. After that its source may be gone at any moment. */
static void settle(sgb_member *member, sgb_crew *crew, sgb_share *share)
{
    if (share->queued && (share->left == 0 || share->source->status != SGB_OK)) {
        TAILQ_REMOVE(&crew->queue, share, link);
        share->queued = false;
    }
    if (share->source == NULL || share->queued || share->running > 0) {
        return;
    }
    share->source = NULL;
    if (share != &crew->region) {
        member->owed.waiter = share->waiter;
    } else if (--team_of(member)->open_shares == 0) {
        member->owed.end = true;
    }
}

/* Lets go of a lock, and tells other threads what happened under it. Each other crew has one thread
 * woken, which wakes the rest, so that this one gets on with its own task. */
static void leave(sgb_member *member, sgb_crew *crew)
{
    sgb_team *team = team_of(member);
    sgb_crew_unlock(crew, SGB_FAN_OUT);
    if (member->owed.waiter != NULL) {
        sem_post(&member->owed.waiter->alarm);
    }
    for (uint32_t node = 0; member->owed.news && node < team->layout.node_count; node++) {
        sgb_crew *other = &team->crews[node];
        if (other != crew) {
            sgb_crew_lock(other);
            settle(member, other, &other->region);
            sgb_crew_unlock(other, 1);
        }
    }
    if (member->owed.end) {
        sgb_crew_wake_first(crew_at(&team->members[0], 0));
    }
    member->owed = (sgb_messages){0};
}

/* Wakes threads to steal the tasks for which a node has too few of its own. */
static void call_thieves(const sgb_member *member)
{
    const uint32_t nodes = team_of(member)->layout.node_count;
    uint32_t wanted = 0;
    for (uint32_t distance = 0; nodes > 1 && distance < nodes && wanted < SGB_FAN_OUT; distance++) {
        wanted += crew_at(member, distance)->surplus;
    }
    wanted = SGB_MIN(wanted, SGB_FAN_OUT);
    for (uint32_t distance = 0; distance < nodes && wanted > 0; distance++) {
        sgb_crew *crew = crew_at(member, distance);
        wanted -= crew->asleep > 0 ? sgb_crew_wake(crew, wanted) : 0;
    }
}

static bool claim(sgb_team *team, sgb_share *share, sgb_ticket *ticket)
{
    const sgb_task_source *source = share->source;
    *ticket =
        (sgb_ticket){.span = {.name = source->name, .kind = SGB_SPAN_TASK, .parent = source->id},
                     .node = share->node,
                     .urgent = source->urgent};
    if (share->left == 0 || source->status != SGB_OK || !source->claim(share, ticket)) {
        return false;
    }
    ticket->span.id = new_id(team);
    return true;
}

static sgb_status run_ticket(sgb_member *member, sgb_task_source *source, sgb_ticket *ticket)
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

/* True if that concerns the source's other shares. */
static bool finish(sgb_share *share, const sgb_ticket *ticket, sgb_status status)
{
    if (status != SGB_OK) {
        fail(share->source, status);
        return true;
    }
    return share->source->finish != NULL && share->source->finish(share, ticket);
}

/* Under the crew's lock, which it lets go meanwhile: runs a task of the share, if one is ready. */
static bool run_one(sgb_member *member, sgb_crew *crew, sgb_share *share)
{
    sgb_task_source *source = share->source;
    sgb_ticket ticket;
    if (!claim(team_of(member), share, &ticket)) {
        return false;
    }
    share->running++;
    settle(member, crew, share);
    leave(member, crew);
    call_thieves(member);
    const sgb_status status = run_ticket(member, source, &ticket);
    sgb_crew_lock(crew);
    share->running--;
    member->owed.news = finish(share, &ticket, status) && source->nodes > 1;
    settle(member, crew, share);
    return true;
}

/* Likewise for the first ready task of a crew's queue. */
static bool run_first(sgb_member *member, sgb_crew *crew)
{
    for (sgb_share *share = TAILQ_FIRST(&crew->queue); share != NULL;
         share = TAILQ_NEXT(share, link)) {
        if (run_one(member, crew, share)) {
            return true;
        }
    }
    return false;
}

static bool has_urgent(const sgb_crew *crew)
{
    return crew->urgent;
}

static bool has_surplus(const sgb_crew *crew)
{
    return crew->surplus > 0;
}

/* Under the lock of its own crew, which it lets go meanwhile: visits the next crew that is in need,
 * if any, and runs a task there unless another thread came first. */
static bool steal(sgb_member *member, bool (*is_in_need)(const sgb_crew *crew))
{
    for (uint32_t distance = 1; distance < team_of(member)->layout.node_count; distance++) {
        sgb_crew *crew = crew_at(member, distance), *home = crew_at(member, 0);
        if (is_in_need(crew)) {
            leave(member, home);
            sgb_crew_lock(crew);
            if (is_in_need(crew)) {
                run_first(member, crew);
            }
            leave(member, crew);
            sgb_crew_lock(home);
            return true;
        }
    }
    return false;
}

/* Under the lock of its own crew, which it lets go meanwhile: runs a task, or else sleeps. */
static void take_turn(sgb_member *member)
{
    sgb_crew *home = crew_at(member, 0);
    if ((!has_urgent(home) && steal(member, has_urgent)) || run_first(member, home) ||
        steal(member, has_surplus)) {
        return;
    }
    sgb_crew_add_sleeper(home, &member->sleeper);
    leave(member, home);
    call_thieves(member);
    sgb_crew_sleep(home, &member->sleeper, team_of(member)->spin_seconds);
}

/* Under the lock of member 0's crew, which it lets go. */
static void see_region_through(sgb_member *first)
{
    while (team_of(first)->open_shares > 0) {
        take_turn(first);
    }
    leave(first, crew_at(first, 0));
}

/* Thread 0 never spins, since the caller is at work on its processor. */
static void answer_calls(sgb_member *first)
{
    sgb_team *team = team_of(first);
    while (true) {
        if (sem_wait(&team->call) != 0) {
            continue; /* a signal handler ran */
        }
        if (team->dismissed) {
            return;
        }
        sgb_crew_lock(crew_at(first, 0));
        crew_at(first, 0)->coming--;
        see_region_through(first);
        sem_post(&team->answer);
    }
}

void sgb_team_serve(sgb_member *member)
{
    if (member->worker.thread == 0) {
        answer_calls(member);
        return;
    }
    sgb_crew *home = crew_at(member, 0);
    sgb_crew_lock(home);
    while (!team_of(member)->dismissed) {
        take_turn(member);
    }
    leave(member, home);
}

static sgb_share share_of(const sgb_team *team, sgb_task_source *source, uint32_t node)
{
    sgb_share share = {.source = source, .node = node, .left = source->count};
    if (source->nodes > 1) {
        share.next = sgb_next_block(&team->layout, node, 0);
        share.left = sgb_count_blocks(&team->layout, node, source->count);
    }
    return share;
}

/* Under the crew's lock. */
static void offer(sgb_member *member, sgb_crew *crew, sgb_share *share)
{
    if (share->source->urgent) {
        TAILQ_INSERT_HEAD(&crew->queue, share, link);
    } else {
        TAILQ_INSERT_TAIL(&crew->queue, share, link);
    }
    share->queued = true;
    settle(member, crew, share);
}

static sgb_trace_span open_span(sgb_team *team, sgb_task_source *source, sgb_span_kind kind)
{
    source->id = new_id(team);
    const double start = team->options.trace ? sgb_clock() : 0;
    return (sgb_trace_span){.name = source->name, .kind = kind, .id = source->id, .start = start};
}

/* Returns the outcome of a source that is over. */
static sgb_status close_span(sgb_member *member, const sgb_task_source *source, sgb_trace_span span)
{
    sgb_runtime *runtime = member->worker.runtime;
    const sgb_status traced = runtime->team->options.trace
                                  ? sgb_timeline_add(runtime->context, &member->timeline, span)
                                  : SGB_OK;
    const sgb_status status = source->status;
    return status != SGB_OK ? status : traced;
}

/* The forking thread takes no other task meanwhile, so as to resume its own at once. */
sgb_status sgb_team_run_fork(sgb_member *member, sgb_task_source *source)
{
    sgb_team *team = team_of(member);
    sgb_crew *home = crew_at(member, 0);
    source->urgent = member->ticket->urgent;
    sgb_trace_span span = open_span(team, source, SGB_SPAN_FORK);
    span.parent = member->ticket->span.id;
    sgb_share share = share_of(team, source, 0);

    sgb_crew_lock(home);
    offer(member, home, &share);
    while (share.queued && run_one(member, home, &share)) {
    }
    const bool waits = share.source != NULL;
    share.waiter = &member->sleeper;
    leave(member, home);
    if (waits) {
        sgb_await_alarm(&member->sleeper, team->spin_seconds);
    }
    return close_span(member, source, span);
}

static void run_alone(sgb_member *caller, sgb_task_source *source)
{
    sgb_runtime *runtime = caller->worker.runtime;
    const bool reports = runtime->context->journal.observe != NULL;
    double due = reports ? sgb_clock() + REPORT_SECONDS : 0;
    sgb_share share = share_of(runtime->team, source, 0);
    sgb_ticket ticket;
    while (claim(runtime->team, &share, &ticket)) {
        finish(&share, &ticket, run_ticket(caller, source, &ticket));
        if (reports && share.left > 0 && source->status == SGB_OK && sgb_clock() >= due) {
            source->status = sgb_tell_progress(runtime->context, SGB_MIN(share.fraction, 1));
            due = sgb_clock() + REPORT_SECONDS;
        }
    }
}

/* If the observer stops the job, the tasks find that out when they poll. */
static void report_shares(const sgb_member *first, const sgb_task_source *source)
{
    double fraction = 0;
    bool open = false;
    for (uint32_t distance = 0; distance < source->nodes; distance++) {
        sgb_crew *crew = crew_at(first, distance);
        sgb_crew_lock(crew);
        fraction += crew->region.fraction;
        open |= crew->region.queued;
        sgb_crew_unlock(crew, 0);
    }
    if (open) {
        (void)sgb_tell_progress(first->worker.runtime->context, SGB_MIN(fraction, 1));
    }
}

/* False if it is time for a report first. The clock is the only one that sem_timedwait knows, and
 * if it is set, a report comes early or late. */
static bool await_answer(sgb_team *team)
{
    struct timespec due;
    clock_gettime(CLOCK_REALTIME, &due);
    const long second = 1000000000, later = due.tv_nsec + (long)(REPORT_SECONDS * (double)second);
    due = (struct timespec){due.tv_sec + later / second, later % second};
    return sem_timedwait(&team->answer, &due) == 0;
}

/* Member 0's crew gets its share last, and counts on that member for the first task of it. */
static void run_together(sgb_member *first, sgb_task_source *source)
{
    sgb_team *team = team_of(first);
    sgb_crew *home = crew_at(first, 0);
    team->open_shares = source->nodes;
    for (uint32_t distance = source->nodes; distance-- > 0;) {
        sgb_crew *crew = crew_at(first, distance);
        const sgb_share share = share_of(team, source, (uint32_t)(crew - team->crews));
        sgb_crew_lock(crew);
        crew->region = share;
        offer(first, crew, &crew->region);
        if (distance > 0) {
            sgb_crew_unlock(crew, 1);
        }
    }
    if (source->is_brief) {
        see_region_through(first);
        return;
    }
    home->coming++;
    leave(first, home);
    sem_post(&team->call);
    while (!await_answer(team)) {
        report_shares(first, source);
    }
}

sgb_status sgb_team_run(sgb_runtime *runtime, sgb_task_source *source)
{
    sgb_team *team = runtime->team;
    sgb_member *caller = &team->members[0];

    /* The caller's thread is bound only during a loop, which it then leaves on member 0's place. */
    sgb_binding binding;
    binding.changed = false;
    if (source->shared && team->binds_caller &&
        !(source->is_brief && sgb_is_in_place(&team->layout, 0))) {
        sgb_bind_thread(&team->layout, 0, &binding);
    }
    const double start = source->is_forgone ? sgb_clock() : 0;
    team->region = source;
    sgb_trace_span span =
        open_span(team, source, source->shared ? SGB_SPAN_PARALLEL : SGB_SPAN_SERIAL);
    span.phase = runtime->context->journal.phase;
    span.work_done = sgb_work_done(runtime);
    (source->shared ? run_together : run_alone)(caller, source);
    const sgb_status status = close_span(caller, source, span);
    team->region = NULL;
    team->forgone_seconds += source->is_forgone ? sgb_clock() - start : 0;
    sgb_unbind_thread(&binding);
    return status;
}
