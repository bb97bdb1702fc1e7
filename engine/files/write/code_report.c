/* What `info` prints. No text here is the user's own, so the JSON needs no escapes. */
#include "code_facts.h"
#include "output.h"

/* Longer polynomials are shown in hex alone. */
enum { MOST_SPELLED_DIGITS = 17 };

static void print_polynomial(output *out, const char *label, const char *hex) {
    const size_t digits = strlen(hex) - 2;
    const char *lead = " = ";
    output_printf(out, "%-11s", label);
    output_write(out, hex, digits + 2);
    for (size_t k = digits <= MOST_SPELLED_DIGITS ? 4 * digits : 0; k--;) {
        const char digit[] = {hex[digits + 1 - k / 4], 0};
        if (!(strtoul(digit, NULL, 16) >> k % 4 & 1))
            continue;
        if (k > 1)
            output_printf(out, "%sx^%zu", lead, k);
        else
            output_printf(out, "%s%s", lead, k ? "x" : "1");
        lead = " + ";
    }
    output_printf(out, "\n");
}

static void print_table(output *out, const bchmin_code *code, const code_facts *f,
                        const char *generator, const char *absence) {
    const uint64_t data_bits = f->positions - f->check_bits;
    output_printf(out, "code       %s\nm          %" PRIu64 "\n", f->name, f->m);
    print_polynomial(out, "poly", bchmin_code_polynomial(code));
    output_printf(out,
                  "n          %s%s\nk          %s\nt          %" PRIu64 "\nd          %" PRIu64
                  " (designed)\n",
                  f->n, f->extended ? ", with the extension bit" : "",
                  *f->k ? f->k : "not counted at this distance", f->t, f->d);
    if (generator)
        print_polynomial(out, "genpoly", generator);
    else
        output_printf(out, "genpoly    not shown: %s\n", absence);
    if (*f->k && data_bits % 8 == 0)
        output_printf(out, "bytes      %" PRIu64 " of data and %" PRIu64 " of ECC, %s bit first\n",
                      data_bits / 8, ecc_bytes(f),
                      bchmin_code_get(code, BCHMIN_SWAP_BITS) ? "low" : "high");
    if (*bchmin_code_layout(code))
        output_printf(out, "layout     %s\n", bchmin_code_layout(code));
}

static void print_json(output *out, const bchmin_code *code, const code_facts *f,
                       const char *generator) {
    output_printf(out, "{\"name\":\"%s\",%s,\"genpoly\":%s", f->name, f->json,
                  generator ? "\"" : "null");
    if (generator)
        output_write(out, generator, strlen(generator));
    output_printf(out, "%s,\"swap_bits\":%s,\"layout\":\"%s\"}\n", generator ? "\"" : "",
                  bchmin_code_get(code, BCHMIN_SWAP_BITS) ? "true" : "false",
                  bchmin_code_layout(code));
}

bchmin_status bchmin_code_report(const bchmin_code *code, const char *format, bchmin_sink sink,
                                 void *user, bchmin_error *error) {
    if (!same(format, "table") && !same(format, "json"))
        return REFUSE(error, "--format '%.40s' is unknown; choose from table, json", format);
    if (!bchmin_code_get(code, BCHMIN_DISTANCE))
        return REFUSE(error, "no distance is given; add -t T, -d D, --code N,K or --genpoly G");
    const code_facts f = facts_of(code);
    const size_t capacity = f.check_bits / 4 + 4;
    char *hex = malloc(capacity);
    bchmin_error absence;
    output out;
    output_to_sink(&out, sink, user);
    const bchmin_status status =
        hex ? bchmin_code_generator(code, hex, capacity, &absence) : BCHMIN_NO_MEMORY;
    const char *generator = status == BCHMIN_OK ? hex : NULL;
    if (status != BCHMIN_NO_MEMORY && same(format, "json"))
        print_json(&out, code, &f, generator);
    else if (status != BCHMIN_NO_MEMORY)
        print_table(&out, code, &f, generator, absence.message);
    free(hex);
    return status == BCHMIN_NO_MEMORY ? OUT_OF_MEMORY(error) : output_flush(&out, error);
}
