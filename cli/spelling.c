#include "spelling.h"

#include <ctype.h>
#include <strings.h>

/* No command or flag is as long. */
enum { LONGEST = 32 };

/* So many letters that begin a name count as one slip. */
enum { SHORTEST_PREFIX = 3 };

static size_t least(size_t a, size_t b) {
    return a < b ? a : b;
}

/* The fewest insertions, deletions, changes and swaps of neighbours that turn one into the other.
 */
static size_t edit_distance(const char *a, size_t rows, const char *b, size_t columns) {
    size_t cost[LONGEST + 1][LONGEST + 1];
    for (size_t i = 0; i <= rows; i++)
        for (size_t j = 0; j <= columns; j++) {
            cost[i][j] = i + j;
            if (i && j)
                cost[i][j] =
                    least(least(cost[i - 1][j], cost[i][j - 1]) + 1,
                          cost[i - 1][j - 1] + (tolower((unsigned char)a[i - 1]) != b[j - 1]));
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                cost[i][j] = least(cost[i][j], cost[i - 2][j - 2] + 1);
        }
    return cost[rows][columns];
}

/* One slip is allowed for every three letters of the longer one. */
void consider(spelling *s, const char *name) {
    const size_t length = strlen(name), shared = least(length, s->length);
    if (s->length > LONGEST || length > LONGEST)
        return;
    size_t distance = edit_distance(s->typed, s->length, name, length);
    if (shared >= SHORTEST_PREFIX && !strncasecmp(s->typed, name, shared))
        distance = least(distance, 1);
    if (3 * distance <= length + s->length - shared && (!s->best || distance < s->distance)) {
        s->best = name;
        s->distance = distance;
    }
}
