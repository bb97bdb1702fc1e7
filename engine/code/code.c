#include "code.h"

#include "engine/field/logs.h"
#include "engine/field/modulus.h"

shape shape_of(unsigned m, uint64_t weight) {
    shape word = {.m = m, .weight = weight, .extended = weight % 2 == 0};
    if (!weight)
        return word;
    /* (2^i - 1) 2^(i-1) 2^j: a run of i ones, with i - 1 + j zeros after it. */
    const uint64_t even = even_weight(&word);
    const unsigned zeros = lowest_bit(even), i = bit_count(even);
    if (even >> zeros != low_bits(i) || zeros + 1 < i)
        return word;
    const unsigned pairs = i > 1 ? i : 0, span = zeros + 1 - i;
    if (2 * pairs + span <= m) {
        word.in_family = true;
        word.pairs = pairs;
        word.span = span;
    }
    return word;
}

uint64_t bchmin_distance_at(unsigned m, size_t index, unsigned *i, unsigned *s) {
    /* d(m, s, i) = 2^top - 2^(top-i) for top = m - 1 - s, so order by top and then by i. */
    *i = *s = 0;
    if (m < 2 || m > 64)
        return 0;
    for (unsigned top = 2; top < m; top++)
        for (unsigned k = 1; 2 * k <= top + 1; k++)
            if (index-- == 0) {
                *i = k;
                *s = m - 1 - top;
                return bit(top) - bit(top - k);
            }
    return index ? 0 : bit(m - 1);
}

unsigned coset_size_if_leader(unsigned m, uint64_t exponent) {
    uint64_t turned = exponent;
    for (unsigned size = 1;; size++) {
        turned = (turned << 1 & low_bits(m)) | turned >> (m - 1);
        if (turned <= exponent)
            return turned == exponent ? size : 0;
    }
}

static uint64_t check_bits(unsigned m, uint64_t d) {
    uint64_t bits = 0;
    for (uint64_t exponent = 1; exponent + 1 < d && d <= BCHMIN_MAX_EXPANDED; exponent += 2)
        bits += coset_size_if_leader(m, exponent);
    return bits;
}

static bchmin_status distance_from_paper(const bchmin_options *o, unsigned m, uint64_t *d,
                                         bchmin_error *error) {
    if (!o->i || !o->s_plus_one)
        return REFUSE(error, "-i and -s name a distance together; give both, or give -d");
    const unsigned i = (unsigned)o->i, s = (unsigned)o->s_plus_one - 1;
    if (2 * i + s > m)
        return REFUSE(error, "d(m, s, i) needs 2i + s <= m, but 2*%u + %u > %u; lower -i or -s", i,
                      s, m);
    *d = bit(m - 1 - s) - bit(m - 1 - s - i);
    return BCHMIN_OK;
}

static bchmin_status find_distance(const bchmin_options *o, bchmin_code *code,
                                   bchmin_error *error) {
    const unsigned m = code->field.m;
    const preset *p = o->preset;
    uint64_t named[3] = {o->d, 0, 0};
    if (o->t_plus_one)
        named[1] = 2 * o->t_plus_one - 1 + (p && p->extended);
    if (o->i || o->s_plus_one)
        TRY(distance_from_paper(o, m, &named[2], error));
    for (size_t k = 0; k < LENGTH_OF(named); k++) {
        if (named[k] && code->d && named[k] != code->d)
            return REFUSE(error,
                          "the options name two distances, %" PRIu64 " and %" PRIu64
                          "; give only one of -d, -t, and -i with -s",
                          code->d, named[k]);
        code->d = max_u64(code->d, named[k]);
    }
    const uint64_t own = p ? 2 * (uint64_t)p->t + 1 + p->extended : 0;
    if (p && !p->data_bytes && code->d && code->d != own)
        return REFUSE(error, "%s has t = %u; leave out the distance, or use --poly and --length",
                      p->name, p->t);
    code->d = code->d ? code->d : own;
    if (code->d && code->d - 1 > code->field.mask)
        return REFUSE(error, "distance %" PRIu64 " is longer than a code with m = %u; raise -m",
                      code->d, m);
    if (o->weight && (o->weight < code->d || (code->d % 2 == 0 && o->weight % 2)))
        return REFUSE(error, "a code of distance %" PRIu64 " has no word of weight %" PRIu64,
                      code->d, o->weight);
    code->word = shape_of(m, o->weight ? o->weight : code->d);
    return BCHMIN_OK;
}

static bchmin_status find_length(const bchmin_options *o, bchmin_code *code, bchmin_error *error) {
    const uint64_t full = code->field.mask;
    const preset *p = o->preset;
    code->length = full;
    if (o->length)
        code->length = o->length - (code->d % 2 == 0 && o->length - 1 == full);
    else if (p && p->data_bytes)
        code->length = 8 * (uint64_t)p->data_bytes + check_bits(code->field.m, code->d);
    else if (p)
        code->length = p->length;
    if (code->length > full)
        return REFUSE(error,
                      "length %" PRIu64 " is more than the %" PRIu64
                      " positions that m = %u has; raise -m or shorten it",
                      code->length, full, code->field.m);
    if (!is_shortened(code))
        return BCHMIN_OK;
    TRY(require_positions(code, "a shortened code", error));
    const uint64_t checks = check_bits(code->field.m, code->d);
    if (code->length <= checks)
        return REFUSE(error,
                      "length %" PRIu64 " leaves no data beside the %" PRIu64
                      " check bits; --length counts the bits of both",
                      code->length, checks);
    return BCHMIN_OK;
}

static bchmin_status build(const bchmin_options *options, bchmin_code *code, bchmin_error *error) {
    if (!code || !(code->logs = logarithms_new()))
        return OUT_OF_MEMORY(error);
    code->preset = options->preset;
    TRY(field_from_options(options, &code->field, error));
    format_polynomial(code->polynomial, (uint128)1 << code->field.m | code->field.poly);
    code->generator = least_primitive_element(&code->field);
    TRY(find_distance(options, code, error));
    return find_length(options, code, error);
}

bchmin_status bchmin_code_new(const bchmin_options *options, bchmin_code **code,
                              bchmin_error *error) {
    *code = allocate_zeroed(sizeof **code);
    const bchmin_status status = build(options, *code, error);
    if (status != BCHMIN_OK) {
        bchmin_code_free(*code);
        *code = NULL;
    }
    return status;
}

bchmin_status code_with_distance(const bchmin_options *options, bchmin_code **code,
                                 bchmin_error *error) {
    TRY(bchmin_code_new(options, code, error));
    if ((*code)->d)
        return BCHMIN_OK;
    bchmin_code_free(*code);
    *code = NULL;
    return REFUSE(error, "no distance is given; add -d D, -t T, or -i I with -s S");
}

void bchmin_code_free(bchmin_code *code) {
    if (code)
        logarithms_free(code->logs);
    free(code);
}

bchmin_status require_expandable(const shape *word, bchmin_error *error) {
    if (word->weight <= BCHMIN_MAX_EXPANDED)
        return BCHMIN_OK;
    return REFUSE(error,
                  "a word of weight %" PRIu64 " is too large to list (the limit is %" PRIu64
                  "); use --format compact",
                  word->weight, BCHMIN_MAX_EXPANDED);
}

uint64_t bchmin_code_get(const bchmin_code *code, bchmin_property property) {
    switch (property) {
    case BCHMIN_M:
        return code->field.m;
    case BCHMIN_DISTANCE:
        return code->d;
    case BCHMIN_WEIGHT:
        return code->word.weight;
    case BCHMIN_LENGTH:
        return code->length;
    case BCHMIN_ELEMENT_BYTES:
        return code->field.bytes;
    case BCHMIN_CHECK_BITS:
        return check_bits(code->field.m, code->d);
    case BCHMIN_SWAP_BITS:
        return code->preset && code->preset->swap_bits;
    }
    return 0;
}

const char *bchmin_code_polynomial(const bchmin_code *code) {
    return code->polynomial;
}

const char *bchmin_code_kernel(const bchmin_code *code) {
    return code->field.backend->name;
}
