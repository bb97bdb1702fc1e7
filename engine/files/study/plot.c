/* A study as SVG. Where failures are rare they are drawn instead, on a logarithmic axis. */
#include "table.h"

#include <math.h>

enum { WIDTH = 760, HEIGHT = 440, LEFT = 76, RIGHT = 740, TOP = 72, BOTTOM = 390 };

#define MEASURED "#1f4e9c"
#define EXACT "#d9731a"
#define BOUND "#5c6670"

typedef struct {
    output *out;
    const study_table *table;
    estimate point[MAX_ROWS];
    bool logarithmic;
    double least_m, most_m, bottom, top; /* the last two are exponents on a logarithmic axis */
} plot;

static double x_of(const plot *p, double m) {
    return LEFT + (RIGHT - LEFT) * (m - p->least_m + 1) / (p->most_m - p->least_m + 2);
}

static double y_at(const plot *p, double height) {
    return BOTTOM - (BOTTOM - TOP) * fmax(0, fmin(1, (height - p->bottom) / (p->top - p->bottom)));
}

static double y_of(const plot *p, double value) {
    return y_at(p, p->logarithmic ? log10(value) : value);
}

static double tick_step(const plot *p) {
    const double rough = (p->top - p->bottom) / 8, unit = pow(10, floor(log10(rough)));
    const double step = unit * (rough <= unit       ? 1
                                : rough <= 2 * unit ? 2
                                : rough <= 5 * unit ? 5
                                                    : 10);
    return p->logarithmic ? fmax(1, step) : step;
}

static void choose_axes(plot *p) {
    const study_table *t = p->table;
    double least = 1, most = 0;
    p->least_m = 64;
    for (size_t k = 0; k < t->rows; k++) {
        const estimate e = p->point[k] = estimate_of(t, &t->row[k], p->logarithmic);
        const double values[] = {e.low, e.high, e.exact, e.bound};
        for (size_t v = 0; v < LENGTH_OF(values); v++)
            if (values[v] > 0 || !p->logarithmic) {
                least = fmin(least, values[v]);
                most = fmax(most, values[v]);
            }
        p->least_m = fmin(p->least_m, t->row[k].m);
        p->most_m = fmax(p->most_m, t->row[k].m);
    }
    const double margin = fmax(0.05 * (most - least), 1e-12);
    p->bottom = p->logarithmic ? fmin(floor(log10(least)), -1) : fmax(0, least - margin);
    p->top = p->logarithmic ? 0 : fmax(most + margin, p->bottom + margin);
}

static void line(const plot *p, double x1, double y1, double x2, double y2, const char *colour) {
    output_printf(p->out, "<path d=\"M%.1f %.1fL%.1f %.1f\" stroke=\"%s\"/>\n", x1, y1, x2, y2,
                  colour);
}

static void draw_axes(const plot *p) {
    const double step = tick_step(p);
    for (long k = lround(ceil(p->bottom / step)); (double)k * step <= p->top; k++) {
        const double value = (double)k * step, y = y_at(p, value);
        line(p, LEFT, y, RIGHT, y, "#e2e5e9");
        output_printf(p->out, "<text x=\"%d\" y=\"%.1f\" text-anchor=\"end\">%s%g</text>\n",
                      LEFT - 8, y + 4, p->logarithmic && k ? "1e" : "",
                      p->logarithmic && !k ? 1 : value);
    }
    const unsigned every = p->most_m - p->least_m > 32 ? 4 : p->most_m - p->least_m > 16 ? 2 : 1;
    for (unsigned m = (unsigned)p->least_m; m <= p->most_m; m += every) {
        line(p, x_of(p, m), BOTTOM, x_of(p, m), BOTTOM + 5, BOUND);
        output_printf(p->out, "<text x=\"%.1f\" y=\"%d\" text-anchor=\"middle\">%u</text>\n",
                      x_of(p, m), BOTTOM + 19, m);
    }
    line(p, LEFT, BOTTOM, RIGHT, BOTTOM, BOUND);
    output_printf(p->out,
                  "<text x=\"%d\" y=\"%d\" text-anchor=\"middle\">m</text>\n"
                  "<text transform=\"translate(18 %d) rotate(-90)\" "
                  "text-anchor=\"middle\">probability of %s</text>\n",
                  (LEFT + RIGHT) / 2, HEIGHT - 12, (TOP + BOTTOM) / 2,
                  p->logarithmic ? "failure" : "success");
}

/* Draws the curve, if it is known, and its entry in the legend. Returns the width of that. */
static int draw_curve(const plot *p, bool bound, int legend) {
    const char *style =
        bound ? "stroke=\"" BOUND "\" stroke-dasharray=\"6 4\"" : "stroke=\"" EXACT "\"";
    size_t points = 0;
    for (size_t k = 0; k < p->table->rows; k++) {
        const double value = bound ? p->point[k].bound : p->point[k].exact;
        if (isnan(value))
            continue;
        /* The first point is a short dash, so that a single one shows. */
        if (!points++)
            output_printf(p->out, "<path fill=\"none\" stroke-width=\"2\" %s d=\"M%.1f %.1fh%d",
                          style, x_of(p, p->table->row[k].m) - (p->table->rows == 1 ? 12 : 0),
                          y_of(p, value), p->table->rows == 1 ? 24 : 0);
        else
            output_printf(p->out, "L%.1f %.1f", x_of(p, p->table->row[k].m), y_of(p, value));
    }
    if (!points)
        return 0;
    output_printf(p->out, "M%d 50h24\"/>\n<text x=\"%d\" y=\"54\">%s</text>\n", legend, legend + 30,
                  bound ? "the paper's bound" : "exact");
    return bound ? 160 : 85;
}

/* With no failure seen there is no point, only the upper end of the interval. */
static void draw_point(const plot *p, double x, double y, bool upper_limit) {
    if (upper_limit)
        output_printf(p->out,
                      "<path d=\"M%.1f %.1fh8l-4 7z\" fill=\"white\" stroke=\"" MEASURED "\"/>\n",
                      x - 4, y);
    else
        output_printf(p->out, "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"3\" fill=\"" MEASURED "\"/>\n",
                      x, y);
}

static void draw_measurements(const plot *p, int legend) {
    bool any_limit = false;
    for (size_t k = 0; k < p->table->rows; k++) {
        const estimate *e = &p->point[k];
        const double x = x_of(p, p->table->row[k].m);
        const bool limit = p->logarithmic && e->rate == 0;
        if (isnan(e->rate))
            continue;
        if (!limit)
            output_printf(
                p->out,
                "<path d=\"M%.1f %.1fh8m-4 0V%.1fm-4 0h8\" fill=\"none\" stroke=\"" MEASURED
                "\"/>\n",
                x - 4, y_of(p, e->low), y_of(p, e->high));
        draw_point(p, x, y_of(p, limit ? e->high : e->rate), limit);
        any_limit |= limit;
    }
    draw_point(p, legend + 4, 50, false);
    output_printf(p->out, "<text x=\"%d\" y=\"54\">measured, %g%% interval</text>\n", legend + 14,
                  100 * p->table->confidence);
    if (!any_limit)
        return;
    draw_point(p, legend + 204, 47, true);
    output_printf(p->out, "<text x=\"%d\" y=\"54\">no failure: upper limit</text>\n", legend + 214);
}

void print_plot(output *out, const study_table *t) {
    plot p = {.out = out, .table = t, .logarithmic = true};
    for (size_t k = 0; k < t->rows; k++)
        p.logarithmic &= t->row[k].exact < 0.5;
    choose_axes(&p);
    output_printf(out,
                  "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 %d %d\" width=\"%d\" "
                  "height=\"%d\" "
                  "font-family=\"sans-serif\" font-size=\"13\">\n<rect width=\"100%%\" "
                  "height=\"100%%\" fill=\"white\"/>\n"
                  "<text x=\"%d\" y=\"26\" font-size=\"16\" font-weight=\"bold\">%s, t = %" PRIu64
                  ": how often one "
                  "trial %s</text>\n",
                  WIDTH, HEIGHT, WIDTH, HEIGHT, LEFT, t->method, (studied_distance(t) - 1) / 2,
                  p.logarithmic ? "fails" : "succeeds");
    draw_axes(&p);
    int legend = LEFT;
    legend += draw_curve(&p, false, legend);
    legend += draw_curve(&p, true, legend);
    draw_measurements(&p, legend);
    output_printf(out, "</svg>\n");
}
