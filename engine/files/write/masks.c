/* Error patterns as the bytes of Linux's lib/bch.c. */
#include "masks.h"

void set_bits(const code_facts *code, const uint64_t *positions, size_t count, size_t pad,
              bool swap, unsigned char *bytes) {
    const uint64_t length = code->positions;
    for (size_t k = 0; k < count; k++) {
        const uint64_t p = pad + (positions[k] < length ? length - 1 - positions[k] : length);
        bytes[p / 8] ^= (unsigned char)(swap ? 1U << p % 8 : 0x80U >> p % 8);
    }
}

/* Zero bits in front of the data leave its ECC as it is, so they make up the whole bytes. */
bchmin_mask_size mask_size(const code_facts *code) {
    const size_t data_bits = code->positions - code->check_bits, pad = -data_bits % 8;
    return (bchmin_mask_size){(pad + data_bits) / 8, ecc_bytes(code), pad};
}

bchmin_status bchmin_mask(const bchmin_code *code, const uint64_t *positions, size_t count,
                          int swap_bits, unsigned char *mask, size_t capacity,
                          bchmin_mask_size *size, bchmin_error *error) {
    TRY(require_distance(code, error));
    if (code->length > BCHMIN_MAX_BITS)
        return REFUSE(error, "a mask of %" PRIu64 " bits is past the limit of %" PRIu64,
                      code->length, BCHMIN_MAX_BITS);
    const code_facts facts = facts_of(code);
    if (!*facts.k)
        return REFUSE(error, "this code has too many check bits to count, and so has no masks");
    *size = mask_size(&facts);
    for (size_t k = 0; k < count; k++)
        if (positions[k] >= code->length && !(facts.extended && positions[k] == code->field.mask))
            return FAIL(error, BCHMIN_BAD_WORD, "position %" PRIu64 " is past the end of the code",
                        positions[k]);
    if (!capacity)
        return BCHMIN_OK;
    if (capacity < size->data_bytes + size->ecc_bytes)
        return REFUSE(error, "the masks need %zu bytes", size->data_bytes + size->ecc_bytes);
    memset(mask, 0, size->data_bytes + size->ecc_bytes);
    set_bits(&facts, positions, count, size->pad_bits,
             swap_bits || bchmin_code_get(code, BCHMIN_SWAP_BITS), mask);
    return BCHMIN_OK;
}
