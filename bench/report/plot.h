/* Plots, drawn as SVG by gnuplot. A label never enters the script: a placeholder of its length
 * does, and the label replaces that in the drawing. So no name can be read as a command. */
#ifndef SGB_BENCH_REPORT_PLOT_H
#define SGB_BENCH_REPORT_PLOT_H

#include "base/text.h"

typedef enum sgb_stroke {
    SGB_STROKE_POINTS,
    SGB_STROKE_LINE, /* through points */
    SGB_STROKE_DASHES,
    SGB_STROKE_DOTS,
} sgb_stroke;

/* Look 0 is grey, for a reference. The others have a colour and a symbol each, and then repeat. */
typedef struct sgb_pen {
    sgb_stroke stroke;
    size_t look;
} sgb_pen;

/* As with sgb_text, the first failure sticks, and drawing returns it. */
typedef struct sgb_plot {
    sgb_text labels; /* each ends with NUL */
    size_t label_count;
    sgb_text settings, curves, data;
    size_t curve_count;
    sgb_pen pen; /* of the current curve */
    char key[128];
    bool is_open; /* whether the current curve has a point */
} sgb_plot;

void sgb_plot_init(sgb_context *context, sgb_plot *plot, size_t height, const char *title);
void sgb_plot_clear(sgb_plot *plot);

/* A smaller line under the title. */
void sgb_plot_subtitle(sgb_plot *plot, const char *subtitle);

/* `axis` is 'x' or 'y'. A base of 0 keeps it linear. */
void sgb_plot_axis(sgb_plot *plot, char axis, const char *label, int log_base);
void sgb_plot_range(sgb_plot *plot, char axis, double from, double to);

/* Leaves an axis only the ticks that are added after this. */
void sgb_plot_clear_ticks(sgb_plot *plot, char axis);
void sgb_plot_tick(sgb_plot *plot, char axis, double position, const char *label);

/* Starts a curve, which is left out if it gets no point. A NULL label keeps it out of the key. */
void sgb_plot_curve(sgb_plot *plot, const char *label, sgb_pen pen);

/* Ignores a point that is not finite and positive. */
void sgb_plot_point(sgb_plot *plot, double x, double y);
void sgb_plot_arrow(sgb_plot *plot, double from_x, double to_x, double y);

/* Error bars: one standard error to each side of a point, as a share of its x or y. */
void sgb_plot_error(sgb_plot *plot, char axis, double x, double y, double share);

/* A dashed vertical line across the plot, with a label along it. */
void sgb_plot_mark(sgb_plot *plot, double x, const char *label);

/* Appends an <svg> element, unless the plot is empty. Fails with SGB_FAILED if gnuplot is missing
 * or gives up. */
sgb_status sgb_plot_draw(sgb_text *svg, const sgb_plot *plot);

#endif
