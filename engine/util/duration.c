#include "duration.h"

#include <stdio.h>

const char *describe_duration(double seconds, char text[DURATION_TEXT]) {
    static const struct {
        const char *name;
        double seconds;
    } units[] = {
        {"years", 31557600}, {"days", 86400}, {"hours", 3600}, {"minutes", 60}, {"seconds", 1}};
    size_t k = 0;
    while (units[k].seconds > 1 && seconds < 2 * units[k].seconds)
        k++;
    const double count = seconds / units[k].seconds;
    snprintf(text, DURATION_TEXT, count >= 10 && count < 1e4 ? "%.0f %s" : "%.2g %s", count,
             units[k].name);
    return text;
}
