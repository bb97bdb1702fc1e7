#include "bulk_check.h"

#include "check.h"
#include "structure.h"

/* A block's words and keys stay in the second-level cache. */
enum { BLOCK_BYTES = 128 << 10 };

/* Two words of weight d at distance d share at most half their elements, so the lower half and one
 * more are an exact key. */
bchmin_status bulk_checker_init(bulk_checker *c, const bchmin_code *code, bool compact,
                                bchmin_error *error) {
    const shape *word = &code->word;
    if (compact && !has_compact_words(code))
        return bchmin_check_compact(code, &(bchmin_compact){0}, error);
    if (!compact)
        TRY(require_expandable(word, error));
    if (is_shortened(code))
        TRY(prepare_positions(code, "a shortened code", error));
    const size_t width = compact ? description_size(word) : word->weight;
    if (width <= FF_NETWORK_WIDTH)
        ff_network_init(&c->network, width);
    c->code = code;
    c->compact = compact;
    c->row_bytes = width * code->field.bytes;
    c->key_bytes =
        (!compact && word->weight == code->d ? width / 2 + 1 : width) * code->field.bytes;
    c->block_words = min_u64(KEY_BLOCK, max_u64(BLOCK_BYTES / c->row_bytes, 1));
    if (c->block_words > 32)
        c->block_words -= c->block_words % 32;
    return BCHMIN_OK;
}

/* The kernel leaves out these two rules, which concern only some codes. */
static bool lies_in_code(const bchmin_code *code, const void *sorted) {
    if (!is_extended(code) && !ff_get(&code->field, sorted, 0))
        return false;
    for (size_t k = 0; k < code->word.weight && is_shortened(code); k++) {
        const uint64_t element = ff_get(&code->field, sorted, k);
        if (element && position_of(code->logs, element) >= code->length)
            return false;
    }
    return true;
}

static bool check_short(const bulk_checker *c, const void *words, bool last, bool proved,
                        char *keys, key_block *block) {
    const bchmin_code *code = c->code;
    uint8_t faulty[KEY_BLOCK];
    /* The kernel reads past the end, and the caller's array has no slack. */
    if (last)
        words = memcpy(keys + c->block_words * c->row_bytes + FF_SLACK, words,
                       block->count * c->row_bytes);
    code->field.ops->sort_and_sum(&code->field, &c->network, proved ? 0 : (code->d - 1) / 2, keys,
                                  faulty, words, block->count);
    for (size_t k = 0; k < block->count; k++)
        block->state[k] =
            faulty[k] || !lies_in_code(code, keys + k * c->row_bytes) ? KEY_LEFT_OUT : KEY_NEW;
    return true;
}

static bool check_long(const bulk_checker *c, const char *words, char *keys, key_block *block) {
    const ff_field *f = &c->code->field;
    const size_t weight = c->code->word.weight;
    uint64_t *word = malloc(weight * sizeof *word);
    bchmin_status status = word ? BCHMIN_OK : BCHMIN_NO_MEMORY;
    for (size_t k = 0; k < block->count && status != BCHMIN_NO_MEMORY; k++) {
        ff_widen(f, word, words + k * c->row_bytes, weight);
        sort_u64(word, weight);
        ff_narrow(f, keys + k * c->row_bytes, word, weight);
        status = bchmin_check(c->code, word, weight, NULL);
        block->state[k] = status == BCHMIN_OK ? KEY_NEW : KEY_LEFT_OUT;
    }
    free(word);
    return status != BCHMIN_NO_MEMORY;
}

static bool check_described(const bulk_checker *c, const bchmin_compact *words, char *keys,
                            key_block *block) {
    const shape *word = &c->code->word;
    for (size_t k = 0; k < block->count; k++) {
        uint64_t description[MAX_DESCRIPTION] = {0};
        const bool valid = check_compact(c->code, &words[k], description, NULL) == BCHMIN_OK;
        if (valid)
            normalise_description(word, description);
        ff_narrow(&c->code->field, keys + k * c->row_bytes, description, description_size(word));
        block->state[k] = valid ? KEY_NEW : KEY_LEFT_OUT;
    }
    return true;
}

bool bulk_check(const bulk_checker *c, const void *words, bool last, bool proved, buffer *rows,
                key_block *block) {
    if (!buffer_reserve(rows, 2 * c->block_words * c->row_bytes + FF_SLACK))
        return false;
    block->keys = rows->memory;
    block->stride = c->row_bytes;
    if (c->compact)
        return check_described(c, words, rows->memory, block);
    return c->code->word.weight > FF_NETWORK_WIDTH
               ? check_long(c, words, rows->memory, block)
               : check_short(c, words, last, proved, rows->memory, block);
}
