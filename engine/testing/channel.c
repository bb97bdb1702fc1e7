#include "channel.h"

#include "engine/code/generator.h"
#include "engine/field/binary.h"
#include "engine/field/modulus.h"

#include <string.h>

bchmin_status channel_open(channel *c, const bchmin_code *code, bchmin_error *error) {
    *c = (channel){.code = code, .bits = bits_in_word(code), .checks = generator_degree(code)};
    mpz_inits(c->generator, c->data, c->word, NULL);
    if (!(c->line = calloc(c->bits + 1, 1)))
        return OUT_OF_MEMORY(error);
    return channel_adopt(c, own_convention(code), error);
}

void channel_close(channel *c) {
    if (c->code)
        mpz_clears(c->generator, c->data, c->word, NULL);
    free(c->line);
}

bchmin_status channel_adopt(channel *c, convention wanted, bchmin_error *error) {
    ff_field field;
    size_t limbs;
    TRY(field_init(&field, wanted.poly, c->code->field.backend, error));
    uint64_t *g = generator_polynomial(&field, c->code->d, c->code->even, &limbs);
    if (!g)
        return OUT_OF_MEMORY(error);
    mpz_import(c->generator, limbs, -1, sizeof *g, 0, 0, g);
    free(g);
    c->convention = wanted;
    return BCHMIN_OK;
}

static size_t place_without_extension(const channel *c, uint64_t j) {
    const size_t length = c->code->length, checks = c->checks;
    const size_t p = length - 1 - j, byte = p / 8 * 8;
    switch (c->convention.order) {
    case LOW_FIRST:
        return j;
    case SWAPPED_IN_BYTES:
        return min_u64(byte + 8, length) - 1 - (p - byte);
    case CHECK_BITS_FIRST:
        return (p + checks) % length;
    case EACH_PART_LOW_FIRST:
        return (j + length - checks) % length;
    default:
        return p;
    }
}

size_t place_in_line(const channel *c, uint64_t position) {
    if (position == c->code->field.mask)
        return c->convention.extension_first ? 0 : c->code->length;
    return c->convention.extension_first + place_without_extension(c, position);
}

static void invert(channel *c) {
    const convention *how = &c->convention;
    for (uint64_t j = 0; j < c->code->length && how->inverted; j++)
        if (how->inverted & (j < c->checks ? INVERTED_CHECK_BITS : INVERTED_DATA))
            c->line[place_in_line(c, j)] ^= 1;
    if (how->inverted & INVERTED_EXTENSION && is_extended(c->code))
        c->line[place_in_line(c, c->code->field.mask)] ^= 1;
    for (size_t k = 0; how->mask && (k = mpz_scan1(how->mask, k)) < c->bits; k++)
        c->line[c->bits - 1 - k] ^= 1;
}

/* The multiples of g are the codewords, so a random multiple is the encoding of random data. */
void channel_send(channel *c, uint64_t seed, const pattern *errors) {
    const size_t data_bits = c->code->length - c->checks;
    const size_t limbs = divide_up(data_bits, 64);
    mp_limb_t *data = mpz_limbs_write(c->data, (mp_size_t)limbs);
    for (uint64_t k = 0, state = seed; k < limbs; k++)
        data[k] =
            seed ? next_random(&state) & low_bits((unsigned)min_u64(data_bits - 64 * k, 64)) : 0;
    mpz_limbs_finish(c->data, (mp_size_t)limbs);
    binary_multiply(c->word, c->generator, c->data);
    memset(c->line, '0', c->bits);
    for (size_t k = 0; k < mpz_size(c->word); k++)
        for (uint64_t ones = mpz_getlimbn(c->word, (mp_size_t)k); ones; ones &= ones - 1)
            c->line[place_in_line(c, 64 * k + lowest_bit(ones))] = '1';
    if (is_extended(c->code) && mpz_popcount(c->word) % 2)
        c->line[place_in_line(c, c->code->field.mask)] = '1';
    for (size_t k = 0; k < errors->count; k++)
        c->line[place_in_line(c, errors->position[k])] ^= 1;
    invert(c);
}
