#include "header.h"

#include <ctype.h>

bchmin_status take_header(void *user, char *text, bchmin_error *error) {
    reader *r = user;
    file_header header = {0};
    const struct {
        const char *name;
        char *value;
    } fields[] = {{"format", header.format}, {"m", header.m},           {"poly", header.poly},
                  {"d", header.d},           {"weight", header.weight}, {"length", header.length},
                  {"order", header.order},   {"even", header.even}};
    conversion_record conversion = {0};
    for (char *c = text; *c; c++)
        *c = (char)tolower((unsigned char)*c);
    char *rest;
    for (char *item = strtok_r(text, " \t,;|\"'", &rest); item;
         item = strtok_r(NULL, " \t,;|\"'", &rest)) {
        char *value = strchr(item, '=');
        if (!value)
            continue;
        *value++ = 0;
        if (same(item, "subspace") && !parse_basis(value, conversion.basis, &conversion.dimension))
            conversion.dimension = 0;
        if (same(item, "shift") && !parse_hex(value, strlen(value), &conversion.shift))
            return REFUSE(error, "%.300s has a header with a damaged shift", r->in.name);
        for (size_t k = 0; k < LENGTH_OF(fields); k++)
            if (same(item, fields[k].name))
                strncpy(fields[k].value, value, sizeof header.m - 1);
    }
    if (!*header.format || !*header.poly)
        return BCHMIN_OK; /* just a comment that mentions the program */
    r->conversion = conversion;
    if (*r->header.format && memcmp(&header, &r->header, sizeof header) != 0)
        return REFUSE(error, "%.300s has headers for two different codes or formats; split it",
                      r->in.name);
    r->header = header;
    return BCHMIN_OK;
}
