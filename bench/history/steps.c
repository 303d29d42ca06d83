/* Each track is cut into the level stretches that minimise the squared residuals plus a price for
 * each cut (optimal partitioning). The price makes a false step anywhere in the history unlikely.
 */
#include "bench/history/steps.h"

#include <float.h>
#include <math.h>
#include <string.h>

#include "base/memory.h"

static const double false_alarm_rate = 0.05;

/* Of the median absolute value of a normal variable, to its standard deviation. */
static const double median_to_deviation = 1.4826;

/* A value so many standard deviations out is no ordinary noise. */
static const double stray_distance = 4;

/* No clock is steadier; it keeps a series without noise from dividing by zero. */
static const double least_noise = 1e-4;

enum {
    /* With fewer, a step would be taken for the scatter between commits. */
    LEAST_COMMITS = 5,
    /* With fewer, what benchmarks have in common cannot be told from a step in one. */
    LEAST_TRACKS = 5,
};

/* Arrays as long as the longest track, plus one. */
typedef struct search {
    double *values, *sums, *costs, *scratch;
    size_t *starts;
    double *offsets; /* by commit: what all benchmarks of its run had in common */
    double price, least_step;
} search;

static void search_clear(search *self)
{
    sgb_free(self->values);
    sgb_free(self->sums);
    sgb_free(self->costs);
    sgb_free(self->scratch);
    sgb_free(self->starts);
    sgb_free(self->offsets);
}

/* What the repetitions say of the variance of one sample. */
static sgb_estimate noise_within(const sgb_track *track)
{
    sgb_estimate pooled = {0};
    for (size_t i = 0; i < track->count; i++) {
        pooled.variance += track->samples[i].time.variance * track->samples[i].time.freedom;
        pooled.freedom += track->samples[i].time.freedom;
    }
    pooled.variance /= fmax(pooled.freedom, 1);
    return pooled;
}

/* What the differences of neighbours say, which takes in the machine's drift between runs. Steps
 * and strays are the few large ones. */
static sgb_estimate noise_between(const search *self, size_t count)
{
    if (count < LEAST_COMMITS) {
        return (sgb_estimate){0};
    }
    for (size_t i = 1; i < count; i++) {
        self->scratch[i - 1] = fabs(self->values[i] - self->values[i - 1]);
    }
    const double usual = median_to_deviation * sgb_median(self->scratch, count - 1).value;
    double squares = 0;
    size_t kept = 0;
    for (; kept < count - 1 && self->scratch[kept] <= stray_distance * usual; kept++) {
        squares += self->scratch[kept] * self->scratch[kept];
    }
    /* Neighbouring differences share a sample, which costs a third of the degrees of freedom. */
    return (sgb_estimate){0, squares / 2 / (double)kept, (double)kept * 2 / 3};
}

/* One commit far from both its neighbours, on the same side, is taken for a disturbed run. */
static void remove_strays(double *values, size_t count, double noise)
{
    const double far = stray_distance * noise;
    for (size_t i = 1; i + 1 < count; i++) {
        const double low = fmin(values[i - 1], values[i + 1]);
        const double high = fmax(values[i - 1], values[i + 1]);
        if (values[i] > high + far || values[i] < low - far) {
            values[i] = values[i] > high ? high : low;
        }
    }
}

/* Marks the first sample of each stretch but the first. A cut costs `price`, in squared values. */
static void partition(const search *self, sgb_track *track, double price)
{
    self->sums[0] = 0;
    self->costs[0] = 0;
    for (size_t end = 1; end <= track->count; end++) {
        track->samples[end - 1].is_step = false;
        self->sums[end] = self->sums[end - 1] + self->values[end - 1] - self->values[0];
        self->costs[end] = INFINITY;
        for (size_t start = 0; start < end; start++) {
            /* The sum of the squares of the values is the same for every partition. */
            const double sum = self->sums[end] - self->sums[start];
            const double cost = self->costs[start] + price - sum * sum / (double)(end - start);
            if (cost < self->costs[end]) {
                self->costs[end] = cost;
                self->starts[end] = start;
            }
        }
    }
    for (size_t start = self->starts[track->count]; start > 0; start = self->starts[start]) {
        track->samples[start].is_step = true;
    }
}

/* Levels are those of the times as measured, so that a step in every benchmark keeps its size. */
static void set_levels(const search *self, sgb_track *track, double noise)
{
    sgb_sample *samples = track->samples;
    for (size_t start = 0, end = 0; start < track->count; start = end) {
        double sum = 0;
        do {
            sum += self->values[end] + self->offsets[samples[end].commit];
        } while (++end < track->count && !samples[end].is_step);
        for (size_t i = start; i < end; i++) {
            samples[i].length = end - start;
            samples[i].level = sum / (double)(end - start);
            samples[i].error = noise / sqrt((double)(end - start));
        }
    }
}

/* Joining at the smallest first lets a slow creep add up to steps that count. */
static void join_small_steps(const search *self, sgb_track *track, double noise)
{
    for (;;) {
        set_levels(self, track, noise);
        sgb_sample *smallest = NULL;
        double size = self->least_step;
        for (sgb_sample *sample = track->samples + 1; sample < track->samples + track->count;
             sample++) {
            if (sample->is_step && fabs(sample->level - sample[-1].level) <= size) {
                size = fabs(sample->level - sample[-1].level);
                smallest = sample;
            }
        }
        if (smallest == NULL) {
            return;
        }
        smallest->is_step = false;
    }
}

static void fit(const search *self, sgb_track *track)
{
    for (size_t i = 0; i < track->count; i++) {
        self->values[i] = track->samples[i].time.value - self->offsets[track->samples[i].commit];
    }
    const sgb_estimate within = noise_within(track);
    const sgb_estimate between = noise_between(self, track->count);
    const sgb_estimate larger =
        within.freedom > 0 && within.variance >= between.variance ? within : between;
    const double noise = fmax(sqrt(larger.variance), least_noise);
    track->tested = larger.freedom > 0 && track->count > 1;
    if (track->tested) {
        remove_strays(self->values, track->count, noise);
        /* An estimated variance has Student's tails, and this is their price for the same risk. A
         * variance that the repetitions bear out is known better than its own freedom says. */
        const double freedom =
            larger.freedom +
            within.freedom *
                fmin(1, within.variance / fmax(between.variance, within.variance + DBL_MIN));
        partition(self, track, noise * noise * freedom * expm1(self->price / freedom));
    }
    join_small_steps(self, track, noise);
}

/* A busy machine slows every benchmark of one run alike. That shows in the residuals of a first
 * fit, and a second fit without it sees steps more sharply. */
static sgb_status find_offsets(sgb_context *context, search *self, const sgb_track *tracks,
                               size_t count, size_t commits)
{
    SGB_SCRATCH size_t *next = NULL;
    SGB_SCRATCH double *residuals = NULL;
    SGB_TRY(SGB_NEW(context, &next, count));
    SGB_TRY(SGB_NEW(context, &residuals, count));
    for (size_t commit = 0; commit < commits; commit++) {
        size_t present = 0;
        for (size_t i = 0; i < count; i++) {
            if (next[i] < tracks[i].count && tracks[i].samples[next[i]].commit == commit) {
                const sgb_sample *sample = &tracks[i].samples[next[i]++];
                residuals[present++] = sample->time.value - sample->level;
            }
        }
        self->offsets[commit] =
            present >= LEAST_TRACKS ? sgb_trimmed_mean(residuals, present).value : 0;
    }
    return SGB_OK;
}

static sgb_status fit_all(sgb_context *context, const search *self, sgb_track *tracks, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        SGB_TRY(sgb_poll(context));
        fit(self, &tracks[i]);
    }
    return SGB_OK;
}

sgb_status sgb_find_steps(sgb_context *context, sgb_track *tracks, size_t count, size_t commits,
                          double limit)
{
    SGB_SCOPED(search) self = {.least_step = log(limit)};
    SGB_TRY(SGB_NEW(context, &self.values, commits + 1));
    SGB_TRY(SGB_NEW(context, &self.sums, commits + 1));
    SGB_TRY(SGB_NEW(context, &self.costs, commits + 1));
    SGB_TRY(SGB_NEW(context, &self.scratch, commits + 1));
    SGB_TRY(SGB_NEW(context, &self.starts, commits + 1));
    SGB_TRY(SGB_NEW(context, &self.offsets, commits));
    double places = 1;
    for (size_t i = 0; i < count; i++) {
        places += (double)(tracks[i].count - 1);
    }
    /* A normal variable's square passes this with a chance below false_alarm_rate / places. */
    self.price = 2 * log(places / false_alarm_rate);
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && tracks[end].machine == tracks[first].machine) {
            end++;
        }
        memset(self.offsets, 0, commits * sizeof *self.offsets);
        SGB_TRY(fit_all(context, &self, tracks + first, end - first));
        SGB_TRY(find_offsets(context, &self, tracks + first, end - first, commits));
        SGB_TRY(fit_all(context, &self, tracks + first, end - first));
    }
    return SGB_OK;
}
