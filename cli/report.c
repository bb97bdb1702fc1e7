/* Everything that goes to stderr. */
#include "cli.h"

#include <stdarg.h>
#include <time.h>
#include <unistd.h>

/* Work that ends sooner shows no bar at all. */
#define REDRAW_SECONDS 0.2

static bool quiet, bar_showing;

void set_quiet(bool wanted) {
    quiet = wanted;
}

/* Messages quote users' files, which must not be able to steer the terminal. */
static void format_line(bchmin_error *line, const char *format, va_list arguments) {
    bchmin_error fresh;
    vsnprintf(fresh.message, sizeof fresh.message, format, arguments);
    for (char *c = fresh.message; *c; c++)
        if ((unsigned char)*c < ' ' || *c == 127)
            *c = '?';
    *line = fresh;
}

void put_message(bchmin_error *error, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    format_line(error, format, arguments);
    va_end(arguments);
}

static void print_line(const char *format, va_list arguments) {
    bchmin_error line;
    format_line(&line, format, arguments);
    progress_clear();
    fprintf(stderr, "bchmin: %s\n", line.message);
}

void complain(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    print_line(format, arguments);
    va_end(arguments);
}

void note(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    if (!quiet)
        print_line(format, arguments);
    va_end(arguments);
}

double clock_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static struct {
    char unit[48];
    uint64_t first, done;
    double start, drawn;
} bar;

static void print_time_left(double seconds) {
    if (seconds < 120)
        fprintf(stderr, ", %.0f s left", seconds);
    else if (seconds < 7200)
        fprintf(stderr, ", %.0f min left", seconds / 60);
    else if (seconds < 172800)
        fprintf(stderr, ", %.0f h left", seconds / 3600);
    else
        fprintf(stderr, ", %.3g days left", seconds / 86400);
}

void progress_show(const char *unit, uint64_t done, uint64_t total) {
    enum { WIDTH = 20 };
    const double now = clock_seconds();
    if (!same(unit, bar.unit) || done < bar.done) {
        snprintf(bar.unit, sizeof bar.unit, "%s", unit);
        bar.first = done;
        bar.start = bar.drawn = now;
    }
    bar.done = done;
    if (quiet || now - bar.drawn < REDRAW_SECONDS)
        return;
    bar.drawn = now;
    if (!isatty(STDERR_FILENO))
        return;
    const double rate = (double)(done - bar.first) / (now - bar.start);
    fputs("\r", stderr);
    if (total >= done && total) {
        const double share = (double)done / (double)total;
        fprintf(stderr, "[%-*.*s] %3.0f%% ", WIDTH, (int)(share * WIDTH), "####################",
                100 * share);
    }
    fprintf(stderr, "%.3g %s, %.3g/s", (double)done, unit, rate);
    if (total > done && rate > 0)
        print_time_left((double)(total - done) / rate);
    fputs("\033[K", stderr);
    bar_showing = true;
}

void progress_clear(void) {
    if (bar_showing)
        fputs("\r\033[K", stderr);
    bar_showing = false;
}

static void on_message(void *user, bchmin_notice kind, const char *text) {
    (void)user;
    (kind == BCHMIN_NOTE ? note : complain)("%s", text);
}

static int on_progress(void *user, const char *unit, uint64_t done, uint64_t total) {
    (void)user;
    if (unit)
        progress_show(unit, done, total);
    else
        progress_clear();
    return 0;
}

void report_on(bchmin_task *task) {
    bchmin_task_on_message(task, on_message, NULL);
    bchmin_task_on_progress(task, on_progress, NULL);
}
