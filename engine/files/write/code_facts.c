#include "code_facts.h"

code_facts facts_of(const bchmin_code *code) {
    code_facts f = {.m = bchmin_code_get(code, BCHMIN_M),
                    .d = bchmin_code_get(code, BCHMIN_DISTANCE),
                    .positions = bchmin_code_get(code, BCHMIN_LENGTH),
                    .check_bits = bchmin_code_get(code, BCHMIN_CHECK_BITS),
                    .extended = bchmin_code_get(code, BCHMIN_EXTENDED),
                    .even = bchmin_code_get(code, BCHMIN_EVEN),
                    .n = "18446744073709551616"};
    f.t = (f.d - 1) / 2;
    /* Only the extended code of m = 64 has a length that wraps to 0. */
    if (f.positions + f.extended)
        snprintf(f.n, sizeof f.n, "%" PRIu64, f.positions + f.extended);
    if (f.check_bits || f.d < 3)
        snprintf(f.k, sizeof f.k, "%" PRIu64, f.positions - f.check_bits);
    bchmin_code_name(code, f.name);
    char json[sizeof f.json];
    snprintf(json, sizeof json,
             "\"m\":%" PRIu64 ",\"poly\":\"%.20s\",\"n\":%s,\"k\":%s,\"t\":%" PRIu64
             ",\"d\":%" PRIu64 ",\"extended\":%s,\"even\":%s",
             f.m, bchmin_code_polynomial(code), f.n, *f.k ? f.k : "null", f.t, f.d,
             f.extended ? "true" : "false", f.even ? "true" : "false");
    memcpy(f.json, json, sizeof json);
    return f;
}

uint64_t ecc_bytes(const code_facts *facts) {
    return (facts->m * facts->t + (facts->d % 2 == 0) + 7) / 8;
}
