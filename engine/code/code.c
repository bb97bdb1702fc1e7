#include "code.h"

#include "engine/field/modulus.h"
#include "field_choice.h"
#include "identify.h"
#include "zeros.h"

/* A generator is the likeliest reason for a --poly that gives no field. */
static void point_to_genpoly(const polynomial_readings *poly, bchmin_error *error) {
    const uint128 readings[] = {poly->plain, poly->binary, poly->octal};
    for (size_t k = 0; k < LENGTH_OF(readings); k++) {
        const genpoly_readings g = {1,
                                    {{0, {(uint64_t)readings[k], (uint64_t)(readings[k] >> 64)}}}};
        identified_code found;
        char text[POLYNOMIAL_TEXT];
        if (identify_generator(&g, 0, &found, NULL, NULL) != BCHMIN_OK)
            continue;
        format_polynomial(text, readings[k]);
        if (found.t > 1)
            set_message(
                error,
                "--poly is the polynomial of the field, and %s is the generator of the code "
                "%s; write --genpoly %s",
                text, found.name, text);
        else if (found.even)
            append_message(error, "; if it is the generator of %s, write --genpoly %s", found.name,
                           text);
        return;
    }
}

/* Leaves *poly 0 if the options give none. */
static bchmin_status find_polynomial(const code_spec *o, uint128 *poly, bchmin_error *warning,
                                     bchmin_error *error) {
    const preset *p = o->title.preset;
    if (o->poly.plain && choose_modulus(&o->poly, o->m, poly, warning, error) != BCHMIN_OK) {
        point_to_genpoly(&o->poly, error);
        return BCHMIN_BAD_REQUEST;
    }
    if (!p)
        return BCHMIN_OK;
    const uint128 own = trusted_polynomial(p->poly);
    if ((*poly && *poly != own) || (o->m && o->m != polynomial_degree(own)))
        return REFUSE(error, "%s has the polynomial %s; leave out -m and --poly", p->name, p->poly);
    *poly = own;
    return BCHMIN_OK;
}

static bool names_distance(const code_spec *o) {
    return o->d || o->t_plus_one || o->i || o->s_plus_one;
}

/* These two put the options that they imply into `o`. */

static bchmin_status apply_generator(code_spec *o, uint128 *poly, identified_code *g,
                                     bchmin_error *warning, bchmin_error *error) {
    TRY(identify_generator(&o->genpoly, *poly, g, warning, error));
    if ((*poly && *poly != g->poly) || (o->m && o->m != polynomial_degree(g->poly)))
        return REFUSE(error,
                      "--genpoly generates %s, and the other options name another field; "
                      "leave them out",
                      g->name);
    *poly = g->poly;
    o->even |= g->even;
    const preset *p = o->title.preset;
    if (!names_distance(o) && !o->title.size.n && (!p || p->data_bytes))
        o->t_plus_one = g->t + 1;
    return BCHMIN_OK;
}

static bchmin_status apply_dimensions(code_spec *o, uint128 poly, bchmin_error *warning,
                                      bchmin_error *error) {
    const dimensions size = o->title.size;
    code_parameters known = {.m = poly ? polynomial_degree(poly) : o->m,
                             .d = o->d            ? o->d
                                  : o->t_plus_one ? 2 * o->t_plus_one - 1
                                                  : 0,
                             .even = o->even};
    TRY(choose_by_dimensions(size, &known, warning, error));
    const uint64_t positions = size.n - (known.d % 2 == 0 && !known.even);
    if (o->length && o->length != positions && o->length != size.n)
        return REFUSE(error, "--code N,K gives the length already; leave out --length");
    o->t_plus_one = o->t_plus_one - 1 == (known.d - 1) / 2 ? 0 : o->t_plus_one;
    o->m = known.m;
    o->d = known.d;
    o->length = positions;
    return BCHMIN_OK;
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
    const preset *p = o->title.preset;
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
    if (code->d && code->d - 1 > code->field.mask)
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
    const preset *p = o->title.preset;
    code->length = full;
    const uint64_t bytes = o->data_bytes || !p ? o->data_bytes : p->data_bytes;
    const uint64_t with_bytes = bytes ? 8 * bytes + generator_degree(code) : 0;
    code->length_follows_d = !o->length && bytes;
    if (o->length)
        code->length = o->length - (is_extended(code) && o->length - 1 == full);
    else if (bytes)
        code->length = with_bytes;
    else if (p)
        code->length = p->length;
    if (o->data_bytes && code->d > BCHMIN_MAX_EXPANDED)
        return REFUSE(error, "--data-bytes is limited to a distance of %" PRIu64,
                      BCHMIN_MAX_EXPANDED);
    if (o->data_bytes && code->length != with_bytes)
        return REFUSE(error,
                      "--data-bytes %" PRIu64 " gives the length %" PRIu64
                      ", and the other options give %" PRIu64 "; leave one of them out",
                      bytes, with_bytes, code->length);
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

/* The smallest field that holds the data and the check bits; 0 if the options do not tell. */
static uint64_t field_for_data(const code_spec *o) {
    const uint64_t d = o->t_plus_one ? 2 * o->t_plus_one - 1 : o->d;
    for (unsigned m = 2; o->data_bytes && d && m <= 64; m++)
        if (d <= low_bits(m) && 8 * o->data_bytes + check_bits(m, d) + o->even <= low_bits(m))
            return m;
    return 0;
}

static bchmin_status build(const code_spec *spec, bchmin_code *code, bchmin_error *error) {
    code_spec o = *spec;
    identified_code g = {0};
    uint128 poly = 0;
    if (!code || !(code->logs = logarithms_new(&code->field)))
        return OUT_OF_MEMORY(error);
    code->preset = o.title.preset;
    TRY(find_polynomial(&o, &poly, &code->warning, error));
    if (o.genpoly.count)
        TRY(apply_generator(&o, &poly, &g, &code->warning, error));
    if (o.title.size.n)
        TRY(apply_dimensions(&o, poly, &code->warning, error));
    if (!poly && !(poly = default_polynomial(o.m ? o.m : field_for_data(&o))))
        return REFUSE(error, "no field is given; add -m M, --poly P, --code N,K or --genpoly G");
    TRY(field_init(&code->field, poly, o.kernel, error));
    format_polynomial(code->polynomial, poly);
    code->generator = least_primitive_element(&code->field);
    TRY(find_distance(&o, code, error));
    if (g.t && check_bits(code->field.m, code->d) != g.checks)
        return REFUSE(error,
                      "--genpoly generates %s, with t = %" PRIu64
                      ", and the other options name t = %" PRIu64 "; leave them out",
                      g.name, g.t, errors_corrected(code));
    return find_length(&o, code, error);
}

static bchmin_status drop_unless_ok(bchmin_status status, bchmin_code **code) {
    if (status != BCHMIN_OK) {
        bchmin_code_free(*code);
        *code = NULL;
    }
    return status;
}

bchmin_status code_new(const code_spec *spec, bchmin_code **code, bchmin_error *error) {
    bchmin_error why; /* readings that are tried and dropped leave messages too */
    *code = allocate_zeroed(sizeof **code);
    const bchmin_status status = build(spec, *code, &why);
    if (status != BCHMIN_OK)
        set_message(error, "%s", why.message);
    return drop_unless_ok(status, code);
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
