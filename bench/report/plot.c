#include "bench/report/plot.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/process.h"
#include "bench/tables/markup.h"

enum {
    WIDTH = 880, /* pixels: that of a README on GitHub */
    MAX_LABEL_BYTES = 96,
};

/* Okabe and Ito's colours, which colour-blind readers tell apart, and gnuplot's point types. */
static const struct look {
    const char *colour;
    int symbol;
} looks[] = {{"#777777", 12}, {"#0072b2", 7},  {"#e69f00", 5}, {"#009e73", 9},
             {"#cc79a7", 11}, {"#d55e00", 13}, {"#56b4e9", 15}};

static const struct look *look_of(sgb_pen pen)
{
    return &looks[pen.look == 0 ? 0 : 1 + (pen.look - 1) % (SGB_COUNT_OF(looks) - 1)];
}

/* Stores the label, and writes to `script` its placeholder, such as
 * '@12@@@@@@'. */
static void put_label(sgb_plot *plot, sgb_text *script, const char *label)
{
    char kept[MAX_LABEL_BYTES + 4];
    snprintf(kept, sizeof kept, "%.*s%s", MAX_LABEL_BYTES, label,
             strlen(label) > MAX_LABEL_BYTES ? "..." : "");
    sgb_text_append(&plot->labels, kept, strlen(kept) + 1);
    const size_t start = script->length;
    sgb_text_printf(script, "'@%zu@", plot->label_count++);
    for (size_t width = script->length - start; width <= sgb_count_characters(kept); width++) {
        sgb_text_put(script, "@");
    }
    sgb_text_put(script, "'");
}

void sgb_plot_init(sgb_context *context, sgb_plot *plot, size_t height, const char *title)
{
    const sgb_text empty = {.context = context};
    *plot = (sgb_plot){.labels = empty, .settings = empty, .curves = empty, .data = empty};
    sgb_text_printf(&plot->settings,
                    "set terminal svg size %d,%zu font 'Arial,13' noenhanced background '#ffffff'\n"
                    "set border 3 linecolor '#555555'\nset tics nomirror out scale 0.5,0\n"
                    "set grid linetype 1 linecolor '#e4e4e4'\nset format '%%.10g'\nset rmargin 5\n"
                    "set key below Left reverse samplen 3 maxcols 2 height 1.5\nset title ",
                    WIDTH, height);
    put_label(plot, &plot->settings, title);
    sgb_text_put(&plot->settings, " font 'Arial,15'\n");
}

void sgb_plot_clear(sgb_plot *plot)
{
    sgb_text_clear(&plot->labels);
    sgb_text_clear(&plot->settings);
    sgb_text_clear(&plot->curves);
    sgb_text_clear(&plot->data);
    *plot = (sgb_plot){0};
}

void sgb_plot_subtitle(sgb_plot *plot, const char *subtitle)
{
    sgb_text_put(&plot->settings, "set x2label ");
    put_label(plot, &plot->settings, subtitle);
    sgb_text_put(&plot->settings, " font 'Arial,12' textcolor '#555555'\n");
}

void sgb_plot_axis(sgb_plot *plot, char axis, const char *label, int log_base)
{
    if (log_base > 0) {
        sgb_text_printf(&plot->settings, "set logscale %c %d\n", axis, log_base);
    }
    sgb_text_printf(&plot->settings, "set %clabel ", axis);
    put_label(plot, &plot->settings, label);
    sgb_text_put(&plot->settings, "\n");
}

void sgb_plot_range(sgb_plot *plot, char axis, double from, double to)
{
    sgb_text_printf(&plot->settings, "set %crange [%.9e:%.9e]\n", axis, from, to);
}

void sgb_plot_clear_ticks(sgb_plot *plot, char axis)
{
    sgb_text_printf(&plot->settings, "set %ctics ()\n", axis);
}

void sgb_plot_tick(sgb_plot *plot, char axis, double position, const char *label)
{
    sgb_text_printf(&plot->settings, "set %ctics add (", axis);
    put_label(plot, &plot->settings, label);
    sgb_text_printf(&plot->settings, " %.9e)\n", position);
}

void sgb_plot_curve(sgb_plot *plot, const char *label, sgb_pen pen)
{
    snprintf(plot->key, sizeof plot->key, "%s", label != NULL ? label : "");
    plot->pen = pen;
    plot->is_open = false;
}

static void open_curve(sgb_plot *plot)
{
    static const char *const strokes[] = {[SGB_STROKE_POINTS] = "points",
                                          [SGB_STROKE_LINE] = "linespoints linewidth 2",
                                          [SGB_STROKE_DASHES] = "lines linewidth 2 dashtype 2",
                                          [SGB_STROKE_DOTS] = "lines linewidth 1.5 dashtype 3"};
    const struct look *look = look_of(plot->pen);
    sgb_text_put(&plot->data, plot->curve_count > 0 ? "e\n" : "");
    sgb_text_printf(&plot->curves, "%s '-' with %s linecolor '%s'",
                    plot->curve_count++ > 0 ? "," : "plot", strokes[plot->pen.stroke],
                    look->colour);
    if (plot->pen.stroke <= SGB_STROKE_LINE) {
        sgb_text_printf(&plot->curves, " pointtype %d pointsize 0.9", look->symbol);
    }
    sgb_text_put(&plot->curves, plot->key[0] != '\0' ? " title " : " notitle");
    if (plot->key[0] != '\0') {
        put_label(plot, &plot->curves, plot->key);
    }
    plot->is_open = true;
}

void sgb_plot_point(sgb_plot *plot, double x, double y)
{
    if (isfinite(x) && isfinite(y) && x > 0 && y > 0) {
        if (!plot->is_open) {
            open_curve(plot);
        }
        sgb_text_printf(&plot->data, "%.9e %.9e\n", x, y);
    }
}

void sgb_plot_arrow(sgb_plot *plot, double from_x, double to_x, double y)
{
    sgb_text_printf(&plot->settings,
                    "set arrow from %.9e,%.9e to %.9e,%.9e head size screen 0.008,25 fixed "
                    "linewidth 1.5 linecolor '%s'\n",
                    from_x, y, to_x, y, look_of(plot->pen)->colour);
}

void sgb_plot_error(sgb_plot *plot, char axis, double x, double y, double share)
{
    const double wide = axis == 'x' ? 1 + share : 1;
    const double high = axis == 'y' ? 1 + share : 1;
    if (share > 0 && x > 0 && y > 0) {
        sgb_text_printf(&plot->settings,
                        "set arrow from %.9e,%.9e to %.9e,%.9e nohead linecolor '%s'\n", x / wide,
                        y / high, x * wide, y * high, look_of(plot->pen)->colour);
    }
}

void sgb_plot_mark(sgb_plot *plot, double x, const char *label)
{
    sgb_text_printf(&plot->settings,
                    "set arrow from first %.9e, graph 0 to first %.9e, graph 1 nohead dashtype 2 "
                    "linewidth 1.5 linecolor '#d55e00'\nset label ",
                    x, x);
    put_label(plot, &plot->settings, label);
    sgb_text_printf(&plot->settings,
                    " at first %.9e, graph 0.02 rotate by 90 offset -1,0 front font 'Arial,11' "
                    "textcolor '#d55e00'\n",
                    x);
}

/* Leaves in `output` what gnuplot printed: the drawing, or else its complaint. Its streams are
 * files in memory, so that no pipe can fill up. */
static sgb_status render(sgb_text *output, const sgb_plot *plot, bool *succeeded)
{
    static const char *const words[] = {"gnuplot", "--default-settings", NULL};
    const int streams[] = {memfd_create("script", MFD_CLOEXEC),
                           memfd_create("drawing", MFD_CLOEXEC),
                           memfd_create("complaint", MFD_CLOEXEC)};
    const bool ready = streams[1] >= 0 && streams[2] >= 0 &&
                       dprintf(streams[0], "%s%s\n%se\n", plot->settings.data, plot->curves.data,
                               plot->data.data) > 0 &&
                       lseek(streams[0], 0, SEEK_SET) == 0;
    pid_t child = 0;
    int ending = 0;
    const int error = ready ? sgb_process_start(&child, words, streams, false) : errno;
    sgb_status status = error == 0 ? sgb_process_wait(output->context, child, &ending) : SGB_FAILED;
    if (error != 0) {
        sgb_set_message(output->context,
                        "cannot run gnuplot (on Debian, the package gnuplot-nox): %s",
                        strerror(error));
    }
    *succeeded = ending == 0;
    for (int i = 0; i < 3; i++) {
        if (status == SGB_OK && i == (*succeeded ? STDOUT_FILENO : STDERR_FILENO)) {
            lseek(streams[i], 0, SEEK_SET);
            status = sgb_text_read(output, streams[i], "gnuplot's output");
        }
        close(streams[i]);
    }
    return status;
}

static sgb_status restore_labels(sgb_text *svg, const char *drawing, const sgb_plot *plot)
{
    SGB_SCRATCH const char **labels = NULL;
    SGB_TRY(SGB_NEW(svg->context, &labels, plot->label_count));
    for (size_t i = 0, at = 0; i < plot->label_count; at += strlen(labels[i++]) + 1) {
        labels[i] = plot->labels.data + at;
    }
    for (const char *mark; (mark = strchr(drawing, '@')) != NULL;) {
        char *end = NULL;
        const size_t number = strtoul(mark + 1, &end, 10);
        const bool is_label = end > mark + 1 && *end == '@' && number < plot->label_count;
        sgb_text_append(svg, drawing, (size_t)(mark - drawing));
        sgb_put_plain(svg, is_label ? labels[number] : "@", SGB_MARKUP_HTML);
        drawing = is_label ? end + strspn(end, "@") : mark + 1;
    }
    sgb_text_put(svg, drawing);
    return svg->status;
}

sgb_status sgb_plot_draw(sgb_text *svg, const sgb_plot *plot)
{
    SGB_TRY(plot->labels.status);
    SGB_TRY(plot->settings.status);
    SGB_TRY(plot->curves.status);
    SGB_TRY(plot->data.status);
    if (plot->curve_count == 0) {
        return SGB_OK;
    }
    SGB_SCOPED(sgb_text) output = {.context = svg->context};
    bool succeeded = false;
    SGB_TRY(render(&output, plot, &succeeded));
    const char *drawing = succeeded ? strstr(output.data, "<svg") : NULL;
    if (drawing == NULL) {
        return sgb_fail(svg->context, SGB_FAILED, "gnuplot failed: %s",
                        output.data + output.length - SGB_MIN(output.length, 200));
    }
    return restore_labels(svg, drawing, plot);
}
