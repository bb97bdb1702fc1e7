#include "header.h"

#include "engine/util/parse.h"

#include <ctype.h>

bchmin_status take_header(void *user, char *text, bchmin_error *error) {
    file_labels *labels = user;
    file_header header = {0};
    const struct {
        const char *name;
        char *value;
    } fields[] = {{"format", header.format}, {"m", header.m},           {"poly", header.poly},
                  {"d", header.d},           {"weight", header.weight}, {"length", header.length},
                  {"order", header.order},   {"even", header.even},     {"values", header.values}};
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
            return REFUSE(error, "%.300s has a header with a damaged shift", labels->name);
        for (size_t k = 0; k < LENGTH_OF(fields); k++)
            if (same(item, fields[k].name))
                strncpy(fields[k].value, value, FIELD_BYTES - 1);
    }
    if (labels->implied_format)
        strncpy(header.format, labels->implied_format, FIELD_BYTES - 1);
    if (!*header.format || !*header.poly)
        return BCHMIN_OK; /* just a comment that mentions the program */
    labels->conversion = conversion;
    return accept_header(labels, &header, error);
}

bchmin_status accept_header(file_labels *labels, const file_header *header, bchmin_error *error) {
    if (is_labelled(labels) && memcmp(header, &labels->header, sizeof *header) != 0)
        return REFUSE(error, "%.300s has headers for two different codes or formats; split it",
                      labels->name);
    labels->header = *header;
    return BCHMIN_OK;
}
