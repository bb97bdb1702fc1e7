#include "commands.h"

static int list_named(bchmin_list list) {
    const char *name, *summary;
    for (size_t k = 0; (name = bchmin_list_entry(list, k, &summary)); k++)
        printf("%-15s %s\n", name, summary);
    return EXIT_OK;
}

static int list_codes(bchmin_options *options, bchmin_error *error) {
    const char *name, *source;
    TRY(bchmin_options_set(options, "m", NULL, error));
    TRY(bchmin_options_set(options, "poly", NULL, error));
    TRY(bchmin_options_set(options, "genpoly", NULL, error));
    TRY(bchmin_options_set(options, "data-bytes", NULL, error));
    printf("%-20s %2s %-8s %3s %6s  %s\n", "# name", "m", "poly", "t", "length", "source");
    for (size_t k = 0; (name = bchmin_list_entry(BCHMIN_CODES, k, &source)); k++) {
        bchmin_code *code;
        TRY(bchmin_options_set(options, "code", name, error));
        TRY(bchmin_code_new(options, &code, error));
        const uint64_t d = bchmin_code_get(code, BCHMIN_DISTANCE);
        printf("%-20s %2" PRIu64 " %-8s %3" PRIu64 " %6" PRIu64 "  %s%s\n", name,
               bchmin_code_get(code, BCHMIN_M), bchmin_code_polynomial(code), (d - 1) / 2,
               bchmin_code_get(code, BCHMIN_LENGTH) + (d % 2 == 0), source,
               d % 2 ? "" : ", extended");
        bchmin_code_free(code);
    }
    puts("# A code that is given by its data bytes also takes another -t.");
    return EXIT_OK;
}

static int list_distances(const bchmin_options *options, bchmin_error *error) {
    bchmin_code *code;
    TRY(bchmin_code_new(options, &code, error));
    const unsigned m = (unsigned)bchmin_code_get(code, BCHMIN_M);
    bchmin_code_free(code);
    const int width = m < 20 ? 6 : 19;
    printf("%-*s %2s %2s  methods\n", width, "# d", "i", "s");
    unsigned i, s;
    uint64_t d;
    for (size_t index = 0; (d = bchmin_distance_at(m, index, &i, &s)); index++) {
        if (i)
            printf("%-*" PRIu64 " %2u %2u ", width, d, i, s);
        else
            printf("%-*" PRIu64 "  -  - ", width, d);
        const char *method;
        for (size_t k = 0; (method = bchmin_list_entry(BCHMIN_METHODS, k, NULL)); k++)
            if (!bchmin_method_searches(method) && bchmin_method_applies(method, m, d))
                printf(" %s", method);
        putchar('\n');
    }
    puts("# Each d is an extended code, and d - 1 is the plain code, with the same methods.\n"
         "# Beyond these, subgroup serves every divisor of 2^m - 1, and the searches take any d.");
    return EXIT_OK;
}

int run_list(arguments *a, bchmin_error *error) {
    const char *what = a->operand_count ? a->operands[0] : "";
    if (same(what, "methods") || same(what, "studies"))
        return list_named(same(what, "methods") ? BCHMIN_METHODS : BCHMIN_STUDIES);
    if (same(what, "kernels"))
        return list_named(BCHMIN_KERNELS);
    if (same(what, "codes"))
        return list_codes(a->options, error);
    if (same(what, "distances"))
        return list_distances(a->options, error);
    return REFUSE(error, "say what to list: methods, studies, kernels, distances or codes");
}
