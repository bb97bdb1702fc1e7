#include "engine/methods/table.h"

const char *bchmin_version(void) {
    return BCHMIN_VERSION;
}

static const char *method_entry(size_t index, bool studies, const char **summary) {
    if (!studies && index-- == 0) {
        *summary = "the fastest method, and the next if that runs dry or stalls";
        return "auto";
    }
    const method *how;
    for (size_t k = 0; (how = method_at(k)); k++)
        if ((!studies || (how->construction && how->construction->causes[0])) && index-- == 0) {
            *summary = how->summary;
            return how->name;
        }
    return NULL;
}

const char *bchmin_list_entry(bchmin_list list, size_t index, const char **summary) {
    const char *unused;
    summary = summary ? summary : &unused;
    if (list == BCHMIN_METHODS || list == BCHMIN_STUDIES)
        return method_entry(index, list == BCHMIN_STUDIES, summary);
    if (list == BCHMIN_KERNELS && ff_backend_at(index)) {
        *summary = ff_backend_at(index)->summary;
        return ff_backend_at(index)->name;
    }
    for (size_t k = 0; list == BCHMIN_CODES && presets[k].name; k++)
        if (k == index) {
            *summary = presets[k].source;
            return presets[k].name;
        }
    for (size_t k = 0; list == BCHMIN_POLYNOMIALS && known_polynomials[k].m; k++)
        if (k == index) {
            *summary = known_polynomials[k].source;
            return known_polynomials[k].poly;
        }
    return NULL;
}
