#include "code.h"

#include "engine/field/modulus.h"
#include "field_choice.h"
#include "zeros.h"

static bchmin_status find_field(const code_spec *o, bchmin_code *code, bchmin_error *error) {
    uint128 poly = 0;
    if (o->poly.plain)
        TRY(choose_modulus(&o->poly, o->m, &poly, &code->warning, error));
    if (o->preset) {
        const uint128 own = trusted_polynomial(o->preset->poly);
        if ((poly && poly != own) || (o->m && o->m != polynomial_degree(own)))
            return REFUSE(error, "%s has the polynomial %s; leave out -m and --poly",
                          o->preset->name, o->preset->poly);
        poly = own;
    }
    poly = poly ? poly : default_polynomial(o->m);
    if (!poly)
        return REFUSE(error, "no field is given; add -m M, --poly P or --code NAME");
    return field_init(&code->field, poly, o->kernel, error);
}

static bchmin_status distance_from_paper(const code_spec *o, unsigned m, uint64_t *d,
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

static bchmin_status find_distance(const code_spec *o, bchmin_code *code, bchmin_error *error) {
    const unsigned m = code->field.m;
    const preset *p = o->preset;
    uint64_t named[3] = {o->d, 0, 0};
    if (o->t_plus_one)
        named[1] = 2 * o->t_plus_one - 1 + (p && p->extended);
    if (o->i || o->s_plus_one)
        TRY(distance_from_paper(o, m, &named[2], error));
    if (o->even && p && p->extended)
        return REFUSE(error, "%s is an extended code; leave out --even", p->name);
    code->even = o->even;
    for (size_t k = 0; k < LENGTH_OF(named); k++) {
        named[k] += code->even && named[k] % 2;
        if (named[k] && code->d && named[k] != code->d)
            return REFUSE(error,
                          "the options name two distances, %" PRIu64 " and %" PRIu64
                          "; give only one of -d, -t, and -i with -s",
                          code->d, named[k]);
        code->d = max_u64(code->d, named[k]);
    }
    const uint64_t own = p ? 2 * (uint64_t)p->t + 1 + (p->extended || code->even) : 0;
    if (p && !p->data_bytes && code->d && code->d != own)
        return REFUSE(error, "%s has t = %u; leave out the distance, or use --poly and --length",
                      p->name, p->t);
    code->d = code->d ? code->d : own;
    if (code->d && code->d - !code->even > code->field.mask)
        return REFUSE(error, "distance %" PRIu64 " is longer than a code with m = %u; raise -m",
                      code->d, m);
    if (o->weight && (o->weight < code->d || (code->d % 2 == 0 && o->weight % 2)))
        return REFUSE(error, "a code of distance %" PRIu64 " has no word of weight %" PRIu64,
                      code->d, o->weight);
    code->word = shape_of(m, o->weight ? o->weight : code->d);
    return BCHMIN_OK;
}

static bchmin_status find_length(const code_spec *o, bchmin_code *code, bchmin_error *error) {
    const uint64_t full = code->field.mask;
    const preset *p = o->preset;
    code->length = full;
    code->length_follows_d = !o->length && p && p->data_bytes;
    if (o->length)
        code->length = o->length - (is_extended(code) && o->length - 1 == full);
    else if (code->length_follows_d)
        code->length = 8 * (uint64_t)p->data_bytes + generator_degree(code);
    else if (p)
        code->length = p->length;
    if (code->length > full)
        return REFUSE(error,
                      "length %" PRIu64 " is more than the %" PRIu64
                      " positions that m = %u has; raise -m or shorten it",
                      code->length, full, code->field.m);
    if (code->even && generator_degree(code) >= full)
        return REFUSE(error, "this code has no word of even weight but 0; leave out --even");
    if (!is_shortened(code))
        return BCHMIN_OK;
    TRY(require_positions(code, "a shortened code", error));
    const uint64_t checks = generator_degree(code);
    if (code->length <= checks)
        return REFUSE(error,
                      "length %" PRIu64 " leaves no data beside the %" PRIu64
                      " check bits; --length counts the bits of both",
                      code->length, checks);
    return BCHMIN_OK;
}

static bchmin_status build(const code_spec *spec, bchmin_code *code, bchmin_error *error) {
    if (!code || !(code->logs = logarithms_new(&code->field)))
        return OUT_OF_MEMORY(error);
    code->preset = spec->preset;
    TRY(find_field(spec, code, error));
    format_polynomial(code->polynomial, (uint128)1 << code->field.m | code->field.poly);
    code->generator = least_primitive_element(&code->field);
    TRY(find_distance(spec, code, error));
    return find_length(spec, code, error);
}

static bchmin_status drop_unless_ok(bchmin_status status, bchmin_code **code) {
    if (status != BCHMIN_OK) {
        bchmin_code_free(*code);
        *code = NULL;
    }
    return status;
}

bchmin_status code_new(const code_spec *spec, bchmin_code **code, bchmin_error *error) {
    *code = allocate_zeroed(sizeof **code);
    return drop_unless_ok(build(spec, *code, error), code);
}

bchmin_status code_with_distance(const code_spec *spec, bchmin_code **code, bchmin_error *error) {
    TRY(code_new(spec, code, error));
    return drop_unless_ok(require_distance(*code, error), code);
}

bchmin_status require_distance(const bchmin_code *code, bchmin_error *error) {
    return code->d ? BCHMIN_OK
                   : REFUSE(error, "no distance is given; add -d D, -t T, or -i I with -s S");
}

uint64_t generator_degree(const bchmin_code *code) {
    return check_bits(code->field.m, code->d) + (code->even && code->d <= BCHMIN_MAX_EXPANDED);
}

bchmin_code code_for_weight(const bchmin_code *code, uint64_t weight) {
    bchmin_code copy = *code;
    copy.word = shape_of(code->field.m, weight);
    return copy;
}

bchmin_status require_positions(const bchmin_code *code, const char *what, bchmin_error *error) {
    if (code->field.m > 32)
        return REFUSE(error, "%s needs positions, which are limited to m <= 32", what);
    if (code->generator != 2)
        return REFUSE(error, "%s needs positions, but %s is not primitive; give one that is", what,
                      code->polynomial);
    return BCHMIN_OK;
}

bchmin_status prepare_positions(const bchmin_code *code, const char *what, bchmin_error *error) {
    TRY(require_positions(code, what, error));
    return logarithms_prepare(code->logs) ? BCHMIN_OK : OUT_OF_MEMORY(error);
}

void bchmin_code_free(bchmin_code *code) {
    if (code)
        logarithms_free(code->logs);
    free(code);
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
        return generator_degree(code);
    case BCHMIN_SWAP_BITS:
        return code->preset && code->preset->swap_bits;
    case BCHMIN_EXTENDED:
        return code->d && is_extended(code);
    case BCHMIN_EVEN:
        return code->even;
    }
    return 0;
}

const char *bchmin_code_polynomial(const bchmin_code *code) {
    return code->polynomial;
}

const char *bchmin_code_kernel(const bchmin_code *code) {
    return code->field.backend->name;
}

const char *bchmin_code_warning(const bchmin_code *code) {
    return code->warning.message;
}
