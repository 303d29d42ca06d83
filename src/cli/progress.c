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

/* A rate taken over less time than this swings too much to be shown. */
static const double SHORTEST_SAMPLE = 0.2;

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
    if (entered || event->fraction < 0 || event->fraction < progress->fraction) {
        snprintf(progress->phase, sizeof progress->phase, "%s", event->phase);
        progress->mark_time = now;
        progress->mark_fraction = fmax(event->fraction, 0);
    }
    progress->fraction = fmin(event->fraction, 1);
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

/* Such as "phase echelon, 43% done, about 12 s left in it". */
static phrase position(const cli_progress *progress, double now)
{
    phrase result;
    const double done = progress->fraction - progress->mark_fraction;
    const double taken = now - progress->mark_time;
    const char *lifted = strcmp(progress->phase, "lifting") == 0 ? progress->lifted : "";
    if (progress->fraction < 0) {
        snprintf(result.text, sizeof result.text, "phase %s%s", progress->phase, lifted);
    } else if (done < 1e-6 || taken < SHORTEST_SAMPLE) {
        snprintf(result.text, sizeof result.text, "phase %s%s, %.0f%% done", progress->phase,
                 lifted, floor(100 * progress->fraction));
    } else {
        snprintf(result.text, sizeof result.text, "phase %s%s, %.0f%% done, about %.24s left in it",
                 progress->phase, lifted, floor(100 * progress->fraction),
                 duration(taken * (1 - progress->fraction) / done).text);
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
