#include "decoder.h"

#include <stdlib.h>
#include <string.h>

enum { TERMS = 4 * REF_MAX_T + 4 };

typedef struct {
    size_t size; /* 0 for the zero polynomial */
    uint64_t c[TERMS];
} polynomial;

static uint64_t order_of(const ref_decoder *d) {
    return ((uint64_t)1 << d->field.m) - 1;
}

void ref_decoder_init(ref_decoder *d) {
    const uint64_t n = order_of(d);
    d->power = calloc(2 * n, sizeof *d->power);
    d->log = calloc(n + 1, sizeof *d->log);
    if (!d->power || !d->log)
        abort();
    for (uint64_t j = 0, x = 1; j < n; j++, x = ref_mul(d->field, x, 2)) {
        d->power[j] = d->power[n + j] = (uint32_t)x;
        d->log[x] = (uint32_t)j;
    }
}

void ref_decoder_free(ref_decoder *d) {
    free(d->power);
    free(d->log);
}

static uint64_t times(const ref_decoder *d, uint64_t a, uint64_t b) {
    return a && b ? d->power[d->log[a] + d->log[b]] : 0;
}

static uint64_t over(const ref_decoder *d, uint64_t a, uint64_t b) {
    return a ? d->power[d->log[a] + order_of(d) - d->log[b]] : 0;
}

static void massey(const ref_decoder *d, const uint64_t *s, ref_decoding *out) {
    uint64_t *now = out->locator, before[2 * REF_MAX_T + 2] = {1}, saved[2 * REF_MAX_T + 2],
             last = 1;
    const size_t terms = 2 * d->t + 1;
    now[0] = 1;
    for (size_t e = 1, shift = 1; e < terms; e++, shift++) {
        uint64_t discrepancy = s[e];
        for (size_t i = 1; i <= out->degree; i++)
            discrepancy ^= times(d, now[i], s[e - i]);
        if (e % 2)
            out->zero_discrepancy[e / 2 + 1] = !discrepancy;
        if (!discrepancy)
            continue;
        memcpy(saved, now, terms * sizeof *now);
        for (size_t i = 0; i + shift < terms; i++)
            now[i + shift] ^= times(d, over(d, discrepancy, last), before[i]);
        if (2 * out->degree >= e)
            continue;
        out->degree = d->fault == TRACKS_WRONG_DEGREE ? out->degree + 1 : e - out->degree;
        memcpy(before, saved, terms * sizeof *now);
        last = discrepancy;
        shift = 0;
    }
}

/* ---- Polynomials ---- */

static void trim(polynomial *p) {
    while (p->size && !p->c[p->size - 1])
        p->size--;
}

static polynomial locator_of(const ref_decoding *result) {
    polynomial p = {.size = result->degree + 1};
    memcpy(p.c, result->locator, p.size * sizeof *p.c);
    trim(&p);
    return p;
}

static void reduce(const ref_decoder *d, polynomial *p, const polynomial *modulus) {
    for (trim(p); p->size >= modulus->size; trim(p)) {
        const uint64_t factor = over(d, p->c[p->size - 1], modulus->c[modulus->size - 1]);
        for (size_t k = 0; k < modulus->size; k++)
            p->c[p->size - modulus->size + k] ^= times(d, factor, modulus->c[k]);
    }
}

static void square(const ref_decoder *d, polynomial *p, const polynomial *modulus) {
    for (size_t k = p->size; k--;) {
        p->c[2 * k + 1] = 0;
        p->c[2 * k] = times(d, p->c[k], p->c[k]);
    }
    p->size *= 2;
    reduce(d, p, modulus);
}

/* Euclid's algorithm, until a remainder has at most `stop` terms. Returns the one before it. */
static polynomial euclid(const ref_decoder *d, polynomial a, polynomial b, size_t stop) {
    for (trim(&b); b.size > stop;) {
        reduce(d, &a, &b);
        const polynomial rest = a;
        a = b;
        b = rest;
    }
    return a;
}

size_t ref_roots_in_extension(const ref_decoder *d, const ref_decoding *result, unsigned e) {
    const polynomial locator = locator_of(result);
    polynomial power = {2, {0, 1}};
    for (unsigned k = 0; k < e * d->field.m; k++)
        square(d, &power, &locator);
    power.c[1] ^= 1;
    power.size += power.size < 2 ? 2 - power.size : 0;
    return euclid(d, locator, power, 0).size - 1;
}

/* The first split of the trace algorithm, with the fault. Dropping the remainder of the division by
 * a false factor X + r is the same as subtracting the locator's value at r. */
static void split_falsely(const ref_decoder *d, ref_decoding *out) {
    const polynomial locator = locator_of(out);
    polynomial power = {2, {0, 2}}, trace = {.size = locator.size}, rest = locator;
    for (unsigned k = 0; k < d->field.m; k++, square(d, &power, &locator))
        for (size_t i = 0; i < power.size; i++)
            trace.c[i] ^= power.c[i];
    const polynomial factor = euclid(d, locator, trace, 1);
    reduce(d, &rest, &factor);
    for (size_t k = 0; k < rest.size; k++)
        out->locator[k] ^= rest.c[k];
}

/* ---- Decoding ---- */

static void search_roots(const ref_decoder *d, ref_decoding *out) {
    const uint64_t n = order_of(d);
    for (uint64_t j = 0; j < n && out->roots < out->degree; j++) {
        uint64_t value = 0;
        for (size_t i = out->degree + 1; i--;)
            value = times(d, value, d->power[n - j]) ^ out->locator[i];
        if (value || (d->fault == MISSES_FIRST_POSITION && j == 0) ||
            (d->fault == MISSES_LAST_POSITION && j + 1 == d->length))
            continue;
        out->roots++;
        if (j < d->length)
            out->flips[out->flip_count++] = j;
        else if (!out->first_removed_root)
            out->first_removed_root = j;
    }
    out->roots_inside = out->flip_count;
}

static bool accepts(const ref_decoder *d, const ref_decoding *out) {
    const size_t removed = out->roots - out->roots_inside;
    if (out->degree > d->t && d->fault != ACCEPTS_LONG_LOCATORS)
        return false;
    if (out->roots < out->degree)
        return d->fault == DOES_NOT_COUNT_ROOTS;
    return !removed || d->fault == ACCEPTS_REMOVED_ROOTS ||
           (d->fault == ACCEPTS_FIRST_REMOVED && removed == 1 &&
            out->first_removed_root == d->length);
}

void ref_decode(const ref_decoder *d, const uint64_t *errors, size_t count, ref_decoding *out) {
    const uint64_t n = order_of(d);
    uint64_t s[2 * REF_MAX_T + 2] = {0};
    memset(out, 0, sizeof *out);
    for (size_t k = 0; k < count; k++)
        for (uint64_t e = 1, j = errors[k]; e <= 2 * d->t && errors[k] != n; e++) {
            s[e] ^= d->power[j];
            j += j + errors[k] < n ? errors[k] : errors[k] - n;
        }
    while (out->zero_syndromes < 2 * d->t && !s[out->zero_syndromes + 1])
        out->zero_syndromes++;
    massey(d, s, out);
    if (d->fault == TAKES_CONSTANT_FOR_ZERO && out->degree > 4 && out->degree <= d->t)
        split_falsely(d, out);
    search_roots(d, out);
    out->failed = !accepts(d, out);
    out->threw = (d->fault == DIVIDES_BY_ZERO && d->t == 2 && !s[1] && s[3]) ||
                 (d->fault == THROWS_AT_LOW_DEGREES && out->degree <= 2 &&
                  out->roots == out->degree && out->first_removed_root);
    const bool odd = (d->extended || d->even) && (count + out->flip_count) % 2;
    if (odd && d->fault != IGNORES_PARITY && (d->even || out->flip_count == d->t))
        out->failed = true;
    else if (odd && d->extended)
        out->flips[out->flip_count++] = n;
    if (out->failed)
        out->flip_count = 0;
}
