#include "names.h"

#include <strings.h>

size_t ending_length(const char *path) {
    const char *dot = strrchr(path, '.');
    return dot && dot[1] && !strchr(dot, '/') ? strlen(dot) : 0;
}

bool has_extension(const char *path, const char *extension) {
    const size_t ending = path ? ending_length(path) : 0;
    return ending && !strcasecmp(path + strlen(path) - ending + 1, extension);
}

const char *word_format_of(const char *path) {
    static const char *const known[][2] = {
        {"hex", "hex"},         {"log", "log"},       {"bits", "bits"},
        {"raw", "raw"},         {"bin", "raw"},       {"npy", "npy"},
        {"compact", "compact"}, {"jsonl", "compact"}, {"json", "compact"}};
    for (size_t k = 0; k < LENGTH_OF(known); k++)
        if (has_extension(path, known[k][0]))
            return known[k][1];
    return NULL;
}

bchmin_status report_format(const char *given, const char *path, const char **chosen,
                            bchmin_error *error) {
    *chosen = given                         ? given
              : has_extension(path, "csv")  ? "csv"
              : has_extension(path, "json") ? "json"
                                            : "table";
    if (!same(*chosen, "table") && !same(*chosen, "csv") && !same(*chosen, "json"))
        return REFUSE(error, "--format '%.40s' is unknown; choose from table, csv, json", given);
    return BCHMIN_OK;
}
