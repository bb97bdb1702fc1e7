/* Reads the options from text. */
#include "options.h"

#include "engine/methods/table.h"
#include "engine/util/machine.h"

#include <stdio.h>

const char *const translates_names[] = {"default", "one", "all", NULL};
const char *const kind_names[] = {
    "",        "undetected", "miscorrect", "zero-syndromes", "outside", "correctable", "no-split",
    "phantom", "too-long",   "detected",   "random",         "all",     NULL};

typedef struct option option;

struct option {
    const char *name;
    size_t offset, size;
    bchmin_status (*parse)(const option *spec, const char *text, void *field, bchmin_error *error);
    uint64_t least, most;
    const char *const *choices;
};

static const char *dashes(const option *spec) {
    return spec->name[1] ? "--" : "-";
}

static bchmin_status in_range(const option *spec, const char *text, parse_result result,
                              const uint64_t *value, const char *example, bchmin_error *error) {
    if (result == PARSE_MALFORMED)
        return REFUSE(error, "%s%s '%.40s' is not a whole number; write it like %s", dashes(spec),
                      spec->name, text, example);
    if (result == PARSE_OVERFLOW || *value < spec->least || *value > spec->most)
        return REFUSE(error,
                      "%s%s %.40s is out of range; give a value from %" PRIu64 " to %" PRIu64,
                      dashes(spec), spec->name, text, spec->least, spec->most);
    return BCHMIN_OK;
}

static bchmin_status number(const option *spec, const char *text, void *field,
                            bchmin_error *error) {
    return in_range(spec, text, parse_count(text, field), field, "16, 1e6 or 2^20", error);
}

static bchmin_status number_plus_one(const option *spec, const char *text, void *field,
                                     bchmin_error *error) {
    TRY(number(spec, text, field, error));
    ++*(uint64_t *)field;
    return BCHMIN_OK;
}

static bchmin_status size(const option *spec, const char *text, void *field, bchmin_error *error) {
    return in_range(spec, text, parse_size(text, field), field, "512M or 2G", error);
}

static bchmin_status duration(const option *spec, const char *text, void *field,
                              bchmin_error *error) {
    if (parse_real(text, field) != PARSED || *(double *)field <= 0)
        return REFUSE(error, "--%s '%.40s' is not a positive number of seconds, such as 60 or 0.5",
                      spec->name, text);
    return BCHMIN_OK;
}

static bchmin_status probability(const option *spec, const char *text, void *field,
                                 bchmin_error *error) {
    if (parse_probability(text, field) != PARSED)
        return REFUSE(error,
                      "--%s '%.40s' is not between 0 and 1; write it like 0.01, 1e-10 or 99%%",
                      spec->name, text);
    return BCHMIN_OK;
}

static bchmin_status choice(const option *spec, const char *text, void *field,
                            bchmin_error *error) {
    char known[160] = "";
    for (uint64_t k = spec->least; spec->choices[k]; k++) {
        if (!strcmp(text, spec->choices[k])) {
            *(uint64_t *)field = k;
            return BCHMIN_OK;
        }
        const size_t used = strlen(known);
        snprintf(known + used, sizeof known - used, "%s%s", used ? ", " : "", spec->choices[k]);
    }
    return REFUSE(error, "--%s '%.40s' is unknown; choose from %s", spec->name, text, known);
}

static bchmin_status fraction(const option *spec, const char *text, void *field,
                              bchmin_error *error) {
    shard *part = field;
    char index[32];
    const size_t length = strcspn(text, "/");
    snprintf(index, sizeof index, "%.*s", (int)min_u64(length, sizeof index), text);
    if (!text[length] || length >= sizeof index || parse_count(index, &part->index) != PARSED ||
        parse_count(text + length + 1, &part->count) != PARSED || part->index >= part->count ||
        part->count > MAX_SHARDS)
        return REFUSE(error, "--%s '%.40s' is not K/N with K from 0 to N - 1 and N at most %d",
                      spec->name, text, MAX_SHARDS);
    return BCHMIN_OK;
}

static bchmin_status polynomial(const option *spec, const char *text, void *field,
                                bchmin_error *error) {
    const parse_result result = parse_polynomial(text, field);
    if (result == PARSE_OVERFLOW)
        return REFUSE(error,
                      "--%s '%.80s' has a degree above the limit of 64; if it is the code's "
                      "generator, write --genpoly",
                      spec->name, text);
    if (result == PARSE_MALFORMED)
        return REFUSE(error,
                      "--%s '%.80s' is not a polynomial; write it like 0x201b, 8219 or "
                      "'x^13+x^4+x^3+x+1', with each term once",
                      spec->name, text);
    return BCHMIN_OK;
}

static bchmin_status generator(const option *spec, const char *text, void *field,
                               bchmin_error *error) {
    (void)spec;
    return parse_genpoly(text, field, error);
}

static bchmin_status code_title(const option *spec, const char *text, void *field,
                                bchmin_error *error) {
    struct code_title *title = field;
    (void)spec;
    for (const preset *p = presets; p->name; p++)
        if (!strcmp(p->name, text)) {
            title->preset = p;
            return BCHMIN_OK;
        }
    return parse_dimensions(text, &title->size, error);
}

static bchmin_status method_name(const option *spec, const char *text, void *field,
                                 bchmin_error *error) {
    if ((*(const method **)field = method_named(text)) || !strcmp(text, "auto"))
        return BCHMIN_OK;
    return REFUSE(error, "%s '%.40s' is unknown; see 'bchmin list methods'", spec->name, text);
}

static bchmin_status kernel_name(const option *spec, const char *text, void *field,
                                 bchmin_error *error) {
    if ((*(const ff_backend **)field = ff_backend_named(text)) || !strcmp(text, "auto"))
        return BCHMIN_OK;
    return REFUSE(error,
                  "--%s '%.40s' is unknown or does not run on this CPU; see 'bchmin list "
                  "kernels'",
                  spec->name, text);
}

static bchmin_status input_format(const option *spec, const char *text, void *field,
                                  bchmin_error *error) {
    uint64_t index;
    if (choice(spec, text, &index, NULL) != BCHMIN_OK)
        return REFUSE(error,
                      "the format '%.40s' is unknown; choose from hex, dec, log, bits, integer, "
                      "csv, mtx, raw, npy, compact",
                      text);
    *(const char **)field = spec->choices[index];
    return BCHMIN_OK;
}

static bchmin_status subspace(const option *spec, const char *text, void *field,
                              bchmin_error *error) {
    bchmin_conversion *conversion = field;
    conversion->given = parse_basis(text, conversion->basis, &conversion->dimension);
    if (!conversion->given)
        return REFUSE(error, "--%s needs hex elements with commas between them, such as 1f,3a0",
                      spec->name);
    return BCHMIN_OK;
}

static bchmin_status field_range(const option *spec, const char *text, void *field,
                                 bchmin_error *error) {
    (void)spec;
    if (!parse_fields(text, field))
        return REFUSE(error, "-m '%.40s' is no range within 2 to 64; write it like 16 or 6:64:2",
                      text);
    return BCHMIN_OK;
}

#define FIELD(member) offsetof(bchmin_options, member), sizeof(((bchmin_options *)0)->member)
#define NAMES(...) ((const char *const[]){__VA_ARGS__, NULL})

static const option table[] = {
    {"m", FIELD(code.m), number, 2, 64, NULL},
    {"d", FIELD(code.d), number, 1, COUNT_LIMIT, NULL},
    {"t", FIELD(code.t_plus_one), number_plus_one, 0, COUNT_LIMIT / 2 - 1, NULL},
    {"i", FIELD(code.i), number, 1, 32, NULL},
    {"s", FIELD(code.s_plus_one), number_plus_one, 0, 62, NULL},
    {"length", FIELD(code.length), number, 1, UINT64_MAX, NULL},
    {"data-bytes", FIELD(code.data_bytes), number, 1, (uint64_t)1 << 29, NULL},
    {"weight", FIELD(code.weight), number, 1, BCHMIN_MAX_EXPANDED, NULL},
    {"poly", FIELD(code.poly), polynomial, 0, 0, NULL},
    {"genpoly", FIELD(code.genpoly), generator, 0, 0, NULL},
    {"code", FIELD(code.title), code_title, 0, 0, NULL},
    {"kernel", offsetof(bchmin_options, code.kernel), sizeof(void *), kernel_name, 0, 0, NULL},
    {"method", offsetof(bchmin_options, method), sizeof(void *), method_name, 0, 0, NULL},
    {"n", FIELD(n), number, 1, COUNT_LIMIT, NULL},
    {"skip", FIELD(skip), number, 0, COUNT_LIMIT, NULL},
    {"seed", FIELD(seed), number, 0, UINT64_MAX, NULL},
    {"threads", FIELD(threads), number, 1, MAX_THREADS, NULL},
    {"memory", FIELD(memory), size, 1024, COUNT_LIMIT, NULL},
    {"trials", FIELD(trials), number, 1, (uint64_t)1 << 53, NULL},
    {"zeros", FIELD(zeros), number, 1, BCHMIN_MAX_EXPANDED, NULL},
    {"even", FIELD(code.even), number, 0, 1, NULL},
    {"all", FIELD(all), number, 0, 1, NULL},
    {"orbits", FIELD(orbits), number, 0, 1, NULL},
    {"lightest", FIELD(lightest), number, 0, 1, NULL},
    {"no-repeats", FIELD(no_repeats), number, 0, 1, NULL},
    {"exhaustive", FIELD(exhaustive), number, 0, 1, NULL},
    {"distinct", FIELD(distinct), number, 0, 1, NULL},
    {"estimate", FIELD(estimate), number, 0, 1, NULL},
    {"miss", FIELD(miss), probability, 0, 0, NULL},
    {"confidence", FIELD(confidence), probability, 0, 0, NULL},
    {"precision", FIELD(precision), probability, 0, 0, NULL},
    {"time-limit", FIELD(time_limit), duration, 0, 0, NULL},
    {"shard", FIELD(shard), fraction, 0, 0, NULL},
    {"rank", FIELD(rank), fraction, 0, 0, NULL},
    {"format", FIELD(format), choice, 1, 0, format_names},
    {"values", FIELD(values), choice, 1, 0, value_names},
    {"translates", FIELD(translates), choice, 1, 0, translates_names},
    {"touch", FIELD(touch), choice, 1, 0, NAMES("", "first", "last", "parity")},
    {"order", FIELD(low_first), choice, 0, 0, NAMES("high", "low")},
    {"kind", FIELD(kind), choice, 1, 0, kind_names},
    {"input-format", FIELD(input_format), input_format, 0, 0,
     NAMES("hex", "dec", "log", "bits", "integer", "csv", "mtx", "raw", "npy", "compact")},
    {"input-values", FIELD(input_values), choice, 1, 0, value_names},
    {"header", FIELD(header), choice, 1, 0, NAMES("", "yes", "no")},
    {"index", FIELD(index), choice, 1, 0, NAMES("", "yes", "no")},
    {"one-based", FIELD(one_based), number, 0, 1, NULL},
    {"reversed", FIELD(reversed), number, 0, 1, NULL},
    {"any-weight", FIELD(any_weight), number, 0, 1, NULL},
    {"generator", FIELD(generator), number, 0, 1, NULL},
    {"resume", FIELD(resume), number, 0, 1, NULL},
    {"swap-bits", FIELD(swap_bits), number, 0, 1, NULL},
    {"direction", FIELD(direction), choice, 1, 0, NAMES("", "up", "down")},
    {"steps", FIELD(steps), number, 1, 64, NULL},
    {"subspace", FIELD(subspace), subspace, 0, 0, NULL},
    {"keep-subspaces", FIELD(keep_subspaces), number, 0, 1, NULL},
    {"fields", FIELD(fields), field_range, 0, 0, NULL},
};

bchmin_options *bchmin_options_new(void) {
    return calloc(1, sizeof(bchmin_options));
}

bchmin_options *bchmin_options_copy(const bchmin_options *options) {
    bchmin_options *copy = bchmin_options_new();
    if (copy)
        *copy = *options;
    return copy;
}

void bchmin_options_free(bchmin_options *options) {
    free(options);
}

bchmin_status bchmin_options_set(bchmin_options *options, const char *name, const char *value,
                                 bchmin_error *error) {
    if (!options)
        return OUT_OF_MEMORY(error); /* so a caller can check bchmin_options_new here */
    for (const option *spec = table; spec < table + LENGTH_OF(table); spec++) {
        if (strcmp(spec->name, name) != 0)
            continue;
        bchmin_options changed = *options;
        void *field = memset((char *)&changed + spec->offset, 0, spec->size);
        if (value)
            TRY(spec->parse(spec, value, field, error));
        *options = changed;
        return BCHMIN_OK;
    }
    return REFUSE(error, "there is no option '%.40s'; bchmin.h lists them", name);
}

bchmin_status bchmin_options_set_number(bchmin_options *options, const char *name, uint64_t value,
                                        bchmin_error *error) {
    char text[24];
    snprintf(text, sizeof text, strstr(name, "poly") ? "0x%" PRIx64 : "%" PRIu64, value);
    return bchmin_options_set(options, name, text, error);
}
