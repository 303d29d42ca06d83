#include "bench/tables/verdict.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "bench/tables/columns.h"

/* A smaller speed-up is within the noise of a row that ran once, and counts as no win. */
static const double least_win = 1.1;

/* Ours is of the published size if it is at least this share of it. */
static const double same_size = 0.5;

typedef enum standing {
    NOT_RUN,
    WON,
    NOT_WON,
    UNDECIDED, /* a limit or a failure left no figure, or a bound on the wrong side */
    STANDING_COUNT,
} standing;

static standing standing_of(const sgb_system_row *row, sgb_competitor_id rival)
{
    const sgb_series *own = sgb_row_series(row, SGB_COMPETITOR_ALGORITHM_1);
    if (own == NULL || row->series[rival] == NULL) {
        return NOT_RUN;
    }
    const sgb_figure figure =
        sgb_row_speedup(row, (sgb_speedup){SGB_COMPETITOR_ALGORITHM_1, rival, false});
    if (figure.relation == SGB_UNKNOWN) {
        const bool gave_up = own->worst->outcome == SGB_RUN_DECLINED;
        return gave_up && row->series[rival]->seconds.relation == SGB_EXACTLY ? NOT_WON : UNDECIDED;
    }
    /* As it is printed, so that the table bears the verdict out. */
    if (strtod(sgb_round_figure(figure).text, NULL) >= least_win) {
        return figure.relation == SGB_AT_MOST ? UNDECIDED : WON;
    }
    return figure.relation == SGB_AT_LEAST ? UNDECIDED : NOT_WON;
}

/* Algorithm 1 against one rival. */
typedef struct contest {
    sgb_row_range rows;
    sgb_competitor_id rival;
    size_t counts[STANDING_COUNT];
    size_t total; /* of the rows on which both ran */
} contest;

static contest hold_contest(sgb_row_range rows, sgb_competitor_id rival)
{
    contest result = {rows, .rival = rival};
    for (const sgb_system_row *row = rows.begin; row < rows.end; row++) {
        result.counts[standing_of(row, rival)]++;
    }
    result.total = (size_t)(rows.end - rows.begin) - result.counts[NOT_RUN];
    return result;
}

static void put_rows(sgb_text *text, const contest *result, standing wanted)
{
    const size_t count = result->counts[wanted];
    if (count == result->total && count > 1) {
        sgb_text_printf(text, "%s of the %zu rows", wanted == NOT_WON ? "any" : "each", count);
        return;
    }
    size_t listed = 0;
    for (const sgb_system_row *row = result->rows.begin; row < result->rows.end; row++) {
        if (standing_of(row, result->rival) == wanted) {
            listed++;
            sgb_text_put(text, listed == 1 ? "" : listed < count ? ", " : " and ");
            sgb_write_row_label(text, row, SGB_LABEL_PARAMETERS);
        }
    }
}

/* Such as "beats pure-f5 on 8 of the 10 rows, but does not win on (10, 4, 50) and (11, 5, 66)". */
static void put_contest(sgb_text *text, const contest *result, const char *rival)
{
    const size_t *counts = result->counts;
    if (counts[WON] > 0) {
        sgb_text_printf(text, "beats %s on ", rival);
        if (counts[WON] == result->total) {
            put_rows(text, result, WON);
        } else {
            sgb_text_printf(text, "%zu of the %zu rows", counts[WON], result->total);
        }
    }
    if (counts[NOT_WON] > 0) {
        if (counts[WON] > 0) {
            sgb_text_put(text, ", but does not win on ");
        } else {
            sgb_text_printf(text, "does not win against %s on ", rival);
        }
        put_rows(text, result, NOT_WON);
    }
    if (counts[UNDECIDED] == result->total) {
        sgb_text_printf(text, "has no result against %s, as runs did not finish", rival);
    } else if (counts[UNDECIDED] > 0) {
        sgb_text_put(text, ", with no result on ");
        put_rows(text, result, UNDECIDED);
    }
}

static void put_mean(sgb_text *text, sgb_figure mean)
{
    static const char *const relations[] = {
        [SGB_EXACTLY] = "", [SGB_AT_LEAST] = "over ", [SGB_AT_MOST] = "under "};
    sgb_text_printf(text, "%s%s", relations[mean.relation], sgb_round_figure(mean).text);
}

static const char *conclusion(const contest *result, sgb_figure mean, sgb_figure published)
{
    const size_t *counts = result->counts;
    if (counts[NOT_WON] > 0 && counts[WON] > 0) {
        return "holds here only in part";
    }
    if (counts[UNDECIDED] > 0) {
        return counts[NOT_WON] > 0 ? "does not hold here on every row" : "is left open here";
    }
    if (counts[WON] == 0) {
        return "does not hold here";
    }
    if (mean.value >= same_size * published.value) {
        return "holds here";
    }
    return mean.relation == SGB_EXACTLY ? "holds here in direction, but not in size"
                                        : "holds here in direction";
}

void sgb_write_verdict(sgb_text *text, sgb_row_range rows)
{
    const contest pure = hold_contest(rows, SGB_COMPETITOR_PURE_F5);
    const contest classical = hold_contest(rows, SGB_COMPETITOR_CLASSICAL_F5);
    const sgb_speedup speedup = {SGB_COMPETITOR_ALGORITHM_1, SGB_COMPETITOR_PURE_F5, false};
    const sgb_mean figures = sgb_mean_speedup(rows, speedup, true);
    const sgb_figure mean = figures.mean;
    const sgb_figure published = sgb_mean_published(rows, speedup);
    if (pure.total == 0) {
        sgb_text_put(text, "There is no verdict without runs of both Algorithm 1 and pure-f5.");
    } else if (published.relation == SGB_UNKNOWN) {
        sgb_text_put(text, "The paper has no figures for this setting, in which Algorithm 1 ");
        put_contest(text, &pure, "pure-f5");
        sgb_text_put(text, ".");
    } else {
        sgb_text_printf(text, "The paper's claim %s: Algorithm 1 ",
                        conclusion(&pure, mean, published));
        put_contest(text, &pure, "pure-f5");
        if (mean.relation != SGB_UNKNOWN) {
            sgb_text_put(text, "; its mean speed-up");
            if (figures.rows < pure.total) {
                sgb_text_printf(text, " on the %zu with a figure", figures.rows);
            }
            sgb_text_put(text, " is ");
            put_mean(text, mean);
            sgb_text_put(text, ", and the published one ");
            put_mean(text, published);
        }
        sgb_text_put(text, ".");
    }
    if (classical.total > 0) {
        sgb_text_put(text, pure.total > 0 ? " It " : " Algorithm 1 ");
        put_contest(text, &classical, "our classical-f5");
        sgb_text_put(text, ".");
    }
}

typedef struct answers {
    size_t given, verified, planted;
    size_t wrong, failed;
} answers;

static void count_answers(answers *seen, const sgb_series *series)
{
    for (size_t i = 0; series != NULL && i < series->count; i++) {
        const sgb_run *run = series->runs[i];
        const char *checks = run->verified != NULL ? run->verified : "";
        if (run->outcome == SGB_RUN_DONE) {
            seen->given++;
            seen->verified += *checks != '\0' && strcmp(checks, SGB_UNCHECKED) != 0;
            seen->planted += strstr(checks, "substitution") && strstr(checks, "planted");
        }
        seen->wrong += run->outcome == SGB_RUN_WRONG;
        seen->failed += run->outcome == SGB_RUN_FAILED;
    }
}

void sgb_write_checks(sgb_text *text, sgb_row_range rows)
{
    const sgb_row_range instances = sgb_instances_of(rows);
    answers seen = {0};
    for (const sgb_system_row *row = instances.begin; row < instances.end; row++) {
        for (sgb_competitor_id competitor = 0; competitor < SGB_COMPETITOR_COUNT; competitor++) {
            count_answers(&seen, row->series[competitor]);
        }
    }
    if (seen.wrong + seen.failed > 0) {
        sgb_text_printf(text, "THIS RUN IS NOT VALID (wrong answers: %zu, crashes: %zu).",
                        seen.wrong, seen.failed);
    } else if (seen.given == 0) {
        sgb_text_put(text, "No run gave an answer.");
    } else if (seen.verified < seen.given) {
        sgb_text_printf(text, "Only %zu of the %zu answers could be checked.", seen.verified,
                        seen.given);
    } else if (seen.planted == seen.given) {
        sgb_text_printf(text,
                        "Every answer was verified (%zu in all), by substitution and against the "
                        "planted solution.",
                        seen.given);
    } else {
        sgb_text_printf(text,
                        "Every answer was verified: %zu by substitution and against the planted "
                        "solution, and %zu by other checks.",
                        seen.planted, seen.given - seen.planted);
    }
}

/* The time outside the solver is the same for every competitor, and lowers each speed-up. */
static void put_start(sgb_text *text, sgb_row_range rows)
{
    double least = INFINITY;
    double most = 0;
    size_t timed = 0;
    size_t dominated = 0;
    for (const sgb_system_row *row = rows.begin; row < rows.end; row++) {
        const sgb_series *series = row->series[SGB_COMPETITOR_AUTO];
        if (series == NULL || series->seconds.relation != SGB_EXACTLY) {
            continue;
        }
        const sgb_figure solving = sgb_series_counter(series, "seconds_solve");
        const double start = series->seconds.value - solving.value;
        timed++;
        if (solving.relation == SGB_EXACTLY && start > solving.value) {
            dominated++;
            least = fmin(least, start);
            most = fmax(most, start);
        }
    }
    if (dominated > 0) {
        sgb_text_printf(text, " Starting it and reading the input (%.0f", 1e3 * least);
        if (round(1e3 * most) > round(1e3 * least)) {
            sgb_text_printf(text, " to %.0f", 1e3 * most);
        }
        sgb_text_printf(text, " ms) is most of the default's time on %zu of %zu row%s.", dominated,
                        timed, timed > 1 ? "s" : "");
    }
}

void sgb_write_method(sgb_text *text, sgb_row_range rows)
{
    sgb_text_put(text, "A time is that of the whole process: a median, or a single run if slow.");
    put_start(text, rows);
    sgb_text_printf(text, " A win is a speed-up of at least %g, and means are geometric.",
                    least_win);
}
