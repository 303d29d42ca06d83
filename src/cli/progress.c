#include "cli/progress.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

/* In seconds. A job shorter than the first delay stays silent. A log's lines come ever further
 * apart, so that a day's run leaves a readable one. */
static const double TERMINAL_DELAY = 0.5;
static const double LOG_DELAY = 2;
static const double LONGEST_LOG_GAP = 60;

static const double HINT_DELAY = 1;

/* A fraction is that of one step, and a phase may have many. It is shown only while it says
 * something of the wait: the step has run for this long, has taken this share of the phase so far,
 * and has been heard from within this share of its own time. */
static const double SHORTEST_SAMPLE = 1;
static const double LEAST_SHARE_OF_PHASE = 0.5;
static const double LONGEST_SILENCE = 0.25;

typedef struct phrase {
    char text[160];
} phrase;

void cli_progress_init(cli_progress *progress, bool verbose, double now)
{
    const char *type = getenv("TERM");
    const bool terminal = isatty(STDERR_FILENO) && (type == NULL || strcmp(type, "dumb") != 0);
    *progress = (cli_progress){.verbose = verbose,
                               .terminal = terminal,
                               .start = now,
                               .next_line = now + (terminal ? TERMINAL_DELAY : LOG_DELAY),
                               .fraction = -1};
}

void cli_progress_erase(cli_progress *progress)
{
    if (progress->drawn) {
        fputs("\r\033[K", stderr);
        progress->drawn = false;
    }
}

void cli_progress_update(cli_progress *progress, const sgb_progress *event, double now)
{
    if (event->note != NULL && strncmp(event->note, "hint: ", strlen("hint: ")) == 0) {
        snprintf(progress->hint, sizeof progress->hint, "%s", event->note);
        progress->hint_time = now + HINT_DELAY;
        return;
    }
    if (event->note != NULL && strncmp(event->note, "lifting: ", strlen("lifting: ")) == 0) {
        snprintf(progress->lifted, sizeof progress->lifted, " (%s)",
                 event->note + strlen("lifting: "));
    }
    const char *line = event->step != NULL ? event->step : event->note;
    if (line != NULL && progress->verbose) {
        cli_progress_erase(progress);
        fprintf(stderr, "%s\n", line);
    }
    if (event->step != NULL) {
        snprintf(progress->last_step, sizeof progress->last_step, "%s", event->step);
    }
    if (line != NULL) {
        return;
    }
    /* One phase may hold several matrices, each of which counts from 0 again. */
    const bool entered = strcmp(progress->phase, event->phase) != 0;
    if (entered) {
        snprintf(progress->phase, sizeof progress->phase, "%s", event->phase);
        progress->phase_time = now;
    }
    if (entered || progress->fraction < 0 || event->fraction < progress->fraction) {
        progress->mark_time = now;
        progress->mark_fraction = fmax(event->fraction, 0);
    }
    progress->fraction = fmin(event->fraction, 1);
    progress->fraction_time = now;
}

static phrase duration(double seconds)
{
    phrase result;
    const double minutes = floor(seconds / 60);
    if (seconds < 100) {
        snprintf(result.text, sizeof result.text, "%.*f s", seconds < 10 ? 1 : 0, seconds);
    } else if (minutes < 100) {
        snprintf(result.text, sizeof result.text, "%.0f min %.0f s", minutes,
                 floor(fmod(seconds, 60)));
    } else {
        snprintf(result.text, sizeof result.text, "%.0f h %.0f min", floor(minutes / 60),
                 fmod(minutes, 60));
    }
    return result;
}

static bool has_estimate(const cli_progress *progress, double now)
{
    const double taken = now - progress->mark_time;
    return progress->fraction > progress->mark_fraction && taken >= SHORTEST_SAMPLE &&
           taken >= LEAST_SHARE_OF_PHASE * (now - progress->phase_time) &&
           now - progress->fraction_time <= LONGEST_SILENCE * taken;
}

/* Such as "phase echelon, this step 43% done, about 12 s left in it". Nothing foretells the number
 * of primes well enough for a time. */
static phrase position(const cli_progress *progress, double now)
{
    phrase result;
    if (strcmp(progress->phase, "lifting") == 0) {
        snprintf(result.text, sizeof result.text, "phase lifting%s", progress->lifted);
    } else if (has_estimate(progress, now)) {
        const double rate =
            (progress->fraction - progress->mark_fraction) / (now - progress->mark_time);
        snprintf(result.text, sizeof result.text,
                 "phase %s, this step %.0f%% done, about %.24s left in it", progress->phase,
                 floor(100 * progress->fraction), duration((1 - progress->fraction) / rate).text);
    } else {
        snprintf(result.text, sizeof result.text, "phase %s", progress->phase);
    }
    return result;
}

static int terminal_width(void)
{
    struct winsize size;
    return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

void cli_progress_tick(cli_progress *progress, double now)
{
    if (progress->shown && progress->hint[0] != '\0' && now >= progress->hint_time) {
        cli_progress_erase(progress);
        fprintf(stderr, "sparsegb: %s\n", progress->hint);
        progress->hint[0] = '\0';
    }
    if (!progress->shown || progress->phase[0] == '\0' || now < progress->next_line ||
        (progress->typed && strcmp(progress->phase, "read") == 0)) {
        return;
    }
    const double elapsed = now - progress->start;
    const int named = (int)strcspn(progress->last_step, ":");
    char line[400];
    snprintf(line, sizeof line, "[%.24s] %s%s%.*s", duration(elapsed).text,
             position(progress, now).text, named > 0 ? "; after " : "", named, progress->last_step);
    if (progress->terminal) {
        fprintf(stderr, "\r%.*s\033[K", terminal_width() - 1, line);
        progress->drawn = true;
    } else {
        fprintf(stderr, "%s\n", line);
        progress->next_line = now + fmin(elapsed, LONGEST_LOG_GAP);
    }
}

void cli_progress_print_stop(cli_progress *progress, const char *reason, double now)
{
    cli_progress_erase(progress);
    const bool in_phase = progress->phase[0] != '\0';
    fprintf(stderr, "sparsegb: %s; stopped after %s%s%s%s%s\n", reason,
            duration(now - progress->start).text, in_phase ? " in " : "",
            in_phase ? position(progress, now).text : "",
            progress->last_step[0] != '\0' ? "; the last step was " : "", progress->last_step);
}
