/* No text here is the user's own, so the JSON needs no escapes. */
#include "cli/commands/commands.h"

#include "code_facts.h"

/* Longer polynomials are shown in hex alone. */
enum { MOST_SPELLED_DIGITS = 17 };

static void print_polynomial(const char *label, const char *hex) {
    const size_t digits = strlen(hex) - 2;
    const char *lead = " = ";
    printf("%-11s%s", label, hex);
    for (size_t k = digits <= MOST_SPELLED_DIGITS ? 4 * digits : 0; k--;) {
        const char digit[] = {hex[digits + 1 - k / 4], 0};
        if (!(strtoul(digit, NULL, 16) >> k % 4 & 1))
            continue;
        if (k > 1)
            printf("%sx^%zu", lead, k);
        else
            printf("%s%s", lead, k ? "x" : "1");
        lead = " + ";
    }
    putchar('\n');
}

static void print_table(const bchmin_code *code, const code_facts *f, const char *generator,
                        const char *absence) {
    const uint64_t data_bits = f->positions - f->check_bits;
    printf("code       %s\nm          %" PRIu64 "\n", f->name, f->m);
    print_polynomial("poly", bchmin_code_polynomial(code));
    printf("n          %s%s\nk          %s\nt          %" PRIu64 "\nd          %" PRIu64
           " (designed)\n",
           f->n, f->extended ? ", with the extension bit" : "",
           *f->k ? f->k : "not counted at this distance", f->t, f->d);
    if (generator)
        print_polynomial("genpoly", generator);
    else
        printf("genpoly    not shown: %s\n", absence);
    if (*f->k && data_bits % 8 == 0)
        printf("bytes      %" PRIu64 " of data and %" PRIu64 " of ECC, %s bit first\n",
               data_bits / 8, ecc_bytes(f),
               bchmin_code_get(code, BCHMIN_SWAP_BITS) ? "low" : "high");
    if (*bchmin_code_layout(code))
        printf("layout     %s\n", bchmin_code_layout(code));
}

static int describe(const bchmin_code *code, bool json, bchmin_error *error) {
    if (!bchmin_code_get(code, BCHMIN_DISTANCE))
        return REFUSE(error, "no distance is given; add -t T, -d D, --code N,K or --genpoly G");
    const code_facts f = facts_of(code);
    const size_t capacity = f.check_bits / 4 + 4;
    char *hex = malloc(capacity);
    bchmin_error absence;
    const bchmin_status status =
        hex ? bchmin_code_generator(code, hex, capacity, &absence) : BCHMIN_NO_MEMORY;
    const char *generator = status == BCHMIN_OK ? hex : NULL, *quote = generator ? "\"" : "";
    if (status != BCHMIN_NO_MEMORY && json)
        printf("{\"name\":\"%s\",%s,\"genpoly\":%s%s%s,\"swap_bits\":%s,\"layout\":\"%s\"}\n",
               f.name, f.json, quote, generator ? generator : "null", quote,
               bchmin_code_get(code, BCHMIN_SWAP_BITS) ? "true" : "false",
               bchmin_code_layout(code));
    else if (status != BCHMIN_NO_MEMORY)
        print_table(code, &f, generator, absence.message);
    free(hex);
    return status == BCHMIN_NO_MEMORY ? OUT_OF_MEMORY(error) : EXIT_OK;
}

int run_info(arguments *a, bchmin_error *error) {
    const char *format = flag(a, "format");
    bchmin_code *code;
    if (format && !same(format, "table") && !same(format, "json"))
        return REFUSE(error, "--format '%.40s' is unknown; choose from table, json", format);
    TRY(bchmin_code_new(a->options, &code, error));
    const int status = describe(code, same(format, "json"), error);
    bchmin_code_free(code);
    return status;
}
