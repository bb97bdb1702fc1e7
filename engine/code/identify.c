/* The roots of g lie in GF(2^m) for the least m with X^(2^m) = X modulo g. If g generates a code of
 * ours, the field's polynomial is one of its factors of degree m. So each of those is tried, by
 * multiplying out the generator that it would give. */
#include "identify.h"

#include "engine/field/binary.h"
#include "engine/field/modulus.h"
#include "field_choice.h"
#include "generator.h"
#include "zeros.h"

#include <stdio.h>
#include <stdlib.h>

typedef struct {
    mpz_t g; /* without a factor X + 1 */
    unsigned m;
    uint64_t length; /* of the cyclic code; 0 if it is none */
    identified_code code;
    bool no_memory;
} inquiry;

/* 0 if there is none up to 64. */
static unsigned degree_of_field(const mpz_t g) {
    unsigned m = 0;
    mpz_t power;
    mpz_init_set_ui(power, 2);
    for (unsigned k = 1; k <= 64 && !m; k++) {
        binary_square(power, g);
        m = mpz_cmp_ui(power, 2) ? 0 : k;
    }
    mpz_clear(power);
    return m;
}

/* The length of the cyclic code: the least n for which g divides X^n - 1. */
static uint64_t period_of(const mpz_t g, unsigned m) {
    uint64_t primes[MAX_GROUP_PRIMES], period = low_bits(m);
    mpz_t power;
    mpz_init(power);
    for (size_t k = group_primes(m, primes); k--;)
        for (; period % primes[k] == 0; period /= primes[k]) {
            binary_power_of_x(power, period / primes[k], g);
            if (mpz_cmp_ui(power, 1) != 0)
                break;
        }
    mpz_clear(power);
    return period;
}

static bool try_field(inquiry *q, uint128 poly) {
    ff_field field;
    if (!try_primitive(&field, poly, q->m))
        return false;
    size_t limbs;
    uint64_t *own = generator_polynomial(&field, 2 * q->code.t + 1, false, &limbs);
    mpz_t view;
    q->no_memory |= !own;
    const bool same = own && !mpz_cmp(mpz_roinit_n(view, own, (mp_size_t)limbs), q->g);
    free(own);
    q->code.poly = same ? poly : q->code.poly;
    return same;
}

/* common = the factors of `part` at whose roots r the trace of r^exponent is 0 */
static void part_by_trace(mpz_t common, const mpz_t part, unsigned m, uint64_t exponent) {
    mpz_t power, trace;
    mpz_inits(power, trace, NULL);
    binary_power_of_x(power, exponent, part);
    for (unsigned k = 0; k < m; k++) {
        mpz_xor(trace, trace, power);
        binary_square(power, part);
    }
    binary_gcd(common, part, trace);
    mpz_clears(power, trace, NULL);
}

/* The traces of r, r^2, r^3 and so on obey the recurrence of r's minimal polynomial. So the first
 * 2m of them tell a factor of degree m from any other. `part` is overwritten. */
static bool try_factors(inquiry *q, mpz_t part, uint64_t exponent) {
    if (binary_degree(part) <= q->m)
        return try_field(q, (uint128)mpz_getlimbn(part, 1) << 64 | mpz_getlimbn(part, 0));
    if (exponent > 2 * (uint64_t)q->m)
        return false;
    mpz_t common, rest;
    mpz_inits(common, rest, NULL);
    part_by_trace(common, part, q->m, exponent);
    binary_divide(rest, part, common);
    const bool found = try_factors(q, common, exponent + 2) || try_factors(q, rest, exponent + 2);
    mpz_clears(common, rest, NULL);
    return found;
}

/* Returns how many factors X + 1 there were. */
static uint64_t take_out_even_factors(mpz_t g) {
    uint64_t factors = 0;
    mpz_t factor, rest;
    mpz_init_set_ui(factor, 3);
    mpz_init(rest);
    for (; mpz_sgn(g) && mpz_popcount(g) % 2 == 0; factors++) {
        mpz_set(rest, g);
        binary_divide(g, rest, factor);
    }
    mpz_clears(factor, rest, NULL);
    return factors;
}

/* A factor that comes e times multiplies the period by the least power of 2 that is not below e. */
static bchmin_status refuse_repeated_factor(uint64_t odd_period, uint64_t factors,
                                            bchmin_error *error) {
    uint64_t period;
    set_message(error,
                "has the factor x + 1 more than once, which the generator of no BCH code has");
    if (!__builtin_mul_overflow(odd_period, bit(highest_bit(factors - 1) + 1), &period))
        append_message(error, "; its period is %" PRIu64, period);
    return BCHMIN_BAD_REQUEST;
}

/* The message completes "the polynomial ...". */
static bchmin_status inquire(inquiry *q, uint128 preferred, bchmin_error *error) {
    const uint64_t even_factors = take_out_even_factors(q->g);
    q->code.even = even_factors;
    const uint64_t checks = binary_degree(q->g);
    if (checks < 2 || mpz_even_p(q->g) || !(q->m = degree_of_field(q->g)))
        return REFUSE(error, "generates no BCH code with m up to 64; check it, and that it has its "
                             "leading term");
    const uint64_t period = q->length = period_of(q->g, q->m), k = period - checks - q->code.even;
    if (even_factors > 1)
        return refuse_repeated_factor(period, even_factors, error);
    if (period < low_bits(q->m))
        return REFUSE(error,
                      "generates a non-primitive cyclic code, (%" PRIu64 ", %" PRIu64
                      "); bchmin needs a length of 2^m - 1, or a shortening of such a code",
                      period, k);
    q->code.t = most_corrected(q->m, checks, &q->code.checks);
    mpz_t copy;
    mpz_init_set(copy, q->g);
    const bool found =
        q->code.checks == checks &&
        (try_field(q, preferred ? preferred : default_polynomial(q->m)) || try_factors(q, copy, 1));
    mpz_clear(copy);
    if (q->no_memory)
        return OUT_OF_MEMORY(error);
    if (!found)
        return REFUSE(
            error,
            "generates a cyclic code, (%" PRIu64 ", %" PRIu64
            "), that is non-narrow-sense or no BCH code at all; bchmin needs the zeros x, "
            "x^2, ..., x^2t for a primitive x",
            period, k);
    char poly[POLYNOMIAL_TEXT];
    format_polynomial(poly, q->code.poly);
    snprintf(q->code.name, sizeof q->code.name, "(%" PRIu64 ", %" PRIu64 ") over %s", period, k,
             poly);
    return BCHMIN_OK;
}

static const char *base_name(unsigned base) {
    return base == 2 ? "binary" : base == 8 ? "octal" : base == 10 ? "decimal" : "hex";
}

bchmin_status identify_generator(const genpoly_readings *readings, uint128 preferred,
                                 identified_code *found, bchmin_error *warning,
                                 bchmin_error *error) {
    const struct genpoly_reading *taken = NULL;
    uint64_t shortest = 0; /* a refusal speaks of the reading that gives the shortest code */
    for (const struct genpoly_reading *r = readings->reading;
         r < readings->reading + readings->count; r++) {
        inquiry q = {0};
        bchmin_error why;
        mpz_init(q.g);
        mpz_import(q.g, GENPOLY_LIMBS, -1, sizeof *r->limb, 0, 0, r->limb);
        const bchmin_status status = inquire(&q, preferred, &why);
        mpz_clear(q.g);
        if (status == BCHMIN_NO_MEMORY)
            return OUT_OF_MEMORY(error);
        /* Any primitive polynomial generates a code with t = 1, so that may well be chance. */
        const bool second = status == BCHMIN_OK && taken;
        if (second && q.code.t == 1 && found->t > 1)
            continue;
        if (second && (q.code.t == 1 || found->t > 1) && strcmp(found->name, q.code.name) != 0)
            return REFUSE(error, "--genpoly is %s in %s, and %s in %s; write it with 0x, 0o or 0b",
                          found->name, base_name(taken->base), q.code.name, base_name(r->base));
        if (status == BCHMIN_OK) {
            *found = q.code;
            taken = r;
        } else if (r == readings->reading || (q.length && (!shortest || q.length < shortest))) {
            shortest = q.length;
            set_message(error, "--genpoly%s%s %.400s", r->base && q.m ? " in " : "",
                        r->base && q.m ? base_name(r->base) : "", why.message);
        }
    }
    if (taken && (taken->base == 8 || taken->base == 16 || (taken->base == 10 && found->t == 1)))
        set_message(
            warning,
            "--genpoly is read as %s, where it is %s; write it with 0x, 0o or 0b to name the base",
            base_name(taken->base), found->name);
    return taken ? BCHMIN_OK : BCHMIN_BAD_REQUEST;
}
