#include "dimensions.h"

#include "catalog.h"
#include "field_choice.h"
#include "zeros.h"

#include <string.h>
#include <strings.h>

/* A code is taken to be shortened from a field at most this much larger than its length needs.
 * DVB-S2 goes that far. Beyond it, a mistyped K would often name some code. */
enum { SPARE_FIELD_BITS = 2 };

enum { LARGEST_SHORTENED_M = 32 };

/* Shortened binary codes happen to have these shapes, but whoever types one most likely means the
 * Reed-Solomon code of DVB, ATSC, DVD or Ethernet. */
static const dimensions reed_solomon[] = {{204, 188}, {207, 187}, {208, 192},
                                          {182, 172}, {528, 514}, {544, 514}};

/* Binary codes of other kinds. Where a BCH code has the same shape, it is given with a warning. */
static const struct {
    dimensions size;
    const char *name;
} look_alikes[] = {{{16, 8}, "the shortened cyclic code of P25"},
                   {{18, 6}, "the shortened Golay code of P25"},
                   {{20, 8}, "the shortened Golay code of DMR"},
                   {{26, 16}, "the shortened cyclic code of RDS"},
                   {{56, 32}, "the CRC of Mode S"},
                   {{112, 88}, "the CRC of Mode S"},
                   {{63, 48}, "the cyclic code of MPT 1327"},
                   {{64, 48}, "the extended cyclic code of MPT 1327"},
                   {{224, 184}, "the Fire code of GSM"},
                   {{1022, 990}, "the component code of ITU-T G.709.2"},
                   {{2112, 2080}, "the Fire code of Ethernet"}};

/* NULL if there is none. */
static const char *look_alike(dimensions size) {
    for (size_t k = 0; k < LENGTH_OF(look_alikes); k++)
        if (look_alikes[k].size.n == size.n && look_alikes[k].size.k == size.k)
            return look_alikes[k].name;
    return NULL;
}

#define ONLY_BINARY "bchmin makes words of binary BCH codes only"

bchmin_status parse_dimensions(const char *text, dimensions *size, bchmin_error *error) {
    const char *rest = text;
    uint64_t *numbers[] = {&size->n, &size->k};
    if (!strncasecmp(text, "rs", 2) || !strncasecmp(text, "reed", 4))
        return REFUSE(error, "--code '%.40s' is a Reed-Solomon code; " ONLY_BINARY, text);
    rest += strncasecmp(text, "bch", 3) ? 0 : 3;
    bool valid = true;
    for (size_t k = 0; k < LENGTH_OF(numbers) && valid; k++) {
        char number[32] = "";
        rest += strspn(rest, k ? ", " : "([ ");
        const size_t length = strcspn(rest, ", )]");
        valid = length < sizeof number &&
                parse_count(memcpy(number, rest, length), numbers[k]) == PARSED;
        rest += length;
    }
    if (!valid || rest[strspn(rest, " )]")])
        return REFUSE(
            error,
            "--code '%.40s' is unknown; give the length and the dimension, as in 255,239, "
            "or see 'bchmin list codes'",
            text);
    if (!size->k || size->k >= size->n)
        return REFUSE(error,
                      "--code N,K needs a dimension K from 1 to N - 1; the length comes first");
    if (size->n - size->k > BCHMIN_MAX_EXPANDED)
        return REFUSE(error, "--code N,K is limited to %" PRIu64 " check bits; use -m and -d",
                      BCHMIN_MAX_EXPANDED);
    return BCHMIN_OK;
}

/* The distance of the code over GF(2^m) that has these dimensions, or 0. An even one means the
 * even-weight subcode if that is asked for, and else the extended code. */
static uint64_t distance_in(unsigned m, dimensions size, const code_parameters *known) {
    uint64_t used;
    const uint64_t checks = size.n - size.k, t = most_corrected(m, checks, &used);
    const bool parity = used + 1 == checks;
    const uint64_t positions = size.n - (parity && !known->even), d = 2 * t + 1 + parity;
    if (!t || checks - used > 1 || (known->even && !parity) || positions > low_bits(m) ||
        (positions < low_bits(m) && m > LARGEST_SHORTENED_M))
        return 0;
    if (!known->d)
        return d;
    /* -t names an odd distance, and serves for the extended code too. */
    const bool same = known->d <= d && check_bits(m, known->d) == used && (parity || known->d % 2);
    return same ? known->d + (parity && known->d % 2) : 0;
}

/* Whether a narrow-sense BCH code whose odd length n is not 2^m - 1 has so many check bits. */
static bool is_non_primitive(uint64_t n, uint64_t checks) {
    uint64_t order = 1, zeros = 0;
    if (n < 3 || n % 2 == 0 || !(n & (n + 1)) || n >> LARGEST_SHORTENED_M)
        return false;
    for (uint64_t power = 2; power != 1; power = 2 * power % n)
        if (++order > LARGEST_SHORTENED_M)
            return false;
    for (uint64_t exponent = 1; zeros < checks && exponent < n; exponent += 2) {
        uint64_t size = 1, turned = 2 * exponent % n;
        for (; turned > exponent; turned = 2 * turned % n)
            size++;
        zeros += turned == exponent ? size : 0;
    }
    return zeros == checks;
}

/* Starts the message if the dimensions are best known as those of a code that is not ours. */
static bool names_foreign_code(dimensions size, bchmin_error *error) {
    const uint64_t extension = size.n % 2 == 0;
    for (size_t k = 0; k < LENGTH_OF(reed_solomon); k++)
        if (reed_solomon[k].n == size.n && reed_solomon[k].k == size.k) {
            append_message(error, "is best known as a Reed-Solomon code, and " ONLY_BINARY);
            return true;
        }
    if (!is_non_primitive(size.n - extension, size.n - size.k - extension))
        return false;
    append_message(error,
                   "is a%s non-primitive BCH code, and bchmin needs a length of 2^m - 1, or "
                   "a shortening of such a code",
                   extension ? "n extended" : "");
    return true;
}

/* A preset that has these dimensions, unless one of those has the default polynomial for m. */
static const preset *rival_preset(dimensions size, unsigned m) {
    const preset *rival = NULL;
    for (const preset *p = presets; p->name; p++) {
        const uint128 poly = trusted_polynomial(p->poly);
        const uint64_t checks = check_bits(polynomial_degree(poly), 2 * (uint64_t)p->t + 1);
        const uint64_t k = p->data_bytes ? 8 * (uint64_t)p->data_bytes : p->length - checks;
        if (size.k != k || size.n != k + checks + p->extended)
            continue;
        if (poly == default_polynomial(m))
            return NULL;
        rival = rival ? rival : p;
    }
    return rival;
}

/* Some larger field nearly always fits, by chance, so those are left out. */
static void list_matches(dimensions size, unsigned least, bchmin_error *error) {
    const code_parameters any = {0};
    for (unsigned m = least, listed = 0;
         m <= min_u64(least + SPARE_FIELD_BITS, LARGEST_SHORTENED_M); m++) {
        const uint64_t d = distance_in(m, size, &any);
        if (!d)
            continue;
        append_message(error, "%s -m %u", listed++ ? ", or" : "; to name a code of this size, add",
                       m);
        if (d % 2 == 0 && size.n <= low_bits(m))
            append_message(error, " --even for an even-weight subcode or -m %u", m);
        if (d % 2 == 0)
            append_message(error, " -d %" PRIu64 " for an extended code", d);
        append_message(error, " (t = %" PRIu64 ")", (d - 1) / 2);
    }
}

/* The two codes of the same length whose dimensions lie on either side. */
static void list_neighbours(dimensions size, unsigned m, bool even, bchmin_error *error) {
    const uint64_t parity = even || size.n > low_bits(m);
    uint64_t checks, t = most_corrected(m, size.n - size.k - parity, &checks);
    bool listed = false;
    for (int side = 0; side < 2; side++) {
        if (t && checks + parity < size.n) {
            if (!listed)
                append_message(error, "; nearest over GF(2^%u):", m);
            append_message(error, "%s (%" PRIu64 ", %" PRIu64 ") with t = %" PRIu64,
                           listed ? " and" : "", size.n, size.n - checks - parity, t);
            listed = true;
        }
        if (2 * t + 1 == low_bits(m))
            break;
        t = most_corrected(m, checks + coset_size_if_leader(m, 2 * t + 1), &checks);
    }
}

bchmin_status choose_by_dimensions(dimensions size, code_parameters *known, bchmin_error *warning,
                                   bchmin_error *error) {
    const unsigned least = (unsigned)max_u64(highest_bit(size.n - !known->even) + 1, 2);
    const bool full = size.n == low_bits(least), open = !known->m && !known->d && !known->even;
    const unsigned first = known->m ? (unsigned)known->m : least;
    const unsigned last = known->m || (full && !known->d) ? first : least + SPARE_FIELD_BITS;
    unsigned m = 0, matches = 0;
    for (unsigned next = first; next <= last && next <= 64 && m != least; next++)
        if (distance_in(next, size, known)) {
            m = next;
            matches++;
        }
    const uint64_t d = m ? distance_in(m, size, known) : 0;
    const preset *rival = open && m ? rival_preset(size, m) : NULL;
    const bool rival_field = rival && polynomial_degree(trusted_polynomial(rival->poly)) != m;
    /* With 2^m - 1 bits, the even-weight subcode is likelier than a shortened extended code. */
    const bool undecided =
        d && d % 2 == 0 && size.n == low_bits(m) && !known->even && (known->d % 2 || !known->d);
    set_message(error, "(%" PRIu64 ", %" PRIu64 ") ", size.n, size.k);
    const bool foreign = (open || !matches) && names_foreign_code(size, error);
    const char *other = known->m ? NULL : look_alike(size);
    if (!foreign && matches == 1 && !rival_field && !undecided) {
        if (rival)
            set_message(warning, "%s has these dimensions with --poly %s, which is not the default",
                        rival->name, rival->poly);
        if (other)
            set_message(warning,
                        "(%" PRIu64 ", %" PRIu64
                        ") is best known as %s, and this BCH code is another code; if the BCH code "
                        "is meant, add -m %u",
                        size.n, size.k, other, m);
        known->m = m;
        known->d = d;
        return BCHMIN_OK;
    }
    if (!foreign && other)
        append_message(error, "is best known as %s, which bchmin does not have. It ", other);
    if (!foreign && matches)
        append_message(error, "is ambiguous");
    else if (!foreign)
        append_message(error, "is no binary BCH code%s",
                       open ? " over a field near its length" : " with these options");
    if (!matches && size.n - 1 <= low_bits(first))
        list_neighbours(size, first, known->even, error);
    list_matches(size, least, error);
    if (rival)
        append_message(error, "; --code %s is one of them", rival->name);
    if (!matches && !foreign && !other && !known->d && !known->even && (size.n - size.k) % 2 == 0)
        append_message(error, "; if it is a Reed-Solomon code, " ONLY_BINARY);
    return BCHMIN_BAD_REQUEST;
}
