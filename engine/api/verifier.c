/* Checks words in bulk: weight, syndromes and repeats. It uses none of the constructions. */
#include "engine/util/keyset.h"
#include "engine/word/check.h"
#include "engine/word/structure.h"
#include "options.h"

enum { BLOCK_BYTES = 128 << 10, BLOCKS_A_THREAD = 32, MAX_BLOCKS = 512 };

typedef enum { NOTHING_YET, LISTED, COMPACT } word_kind;

struct bchmin_verifier {
    bchmin_code *code;
    unsigned threads;
    bool repeats;
    word_kind kind;
    uint64_t memory, words;
    uint64_t remembered; /* the words that came before the table was full */
    size_t row_bytes, block_words, most_blocks;
    keyset seen;
    key_block *blocks;
    buffer *rows;
    ff_network network;
};

bchmin_status bchmin_verifier_new(const bchmin_options *options, bchmin_verifier **verifier,
                                  bchmin_error *error) {
    bchmin_code *code;
    *verifier = NULL;
    TRY(code_with_distance(&options->code, &code, error));
    bchmin_verifier *v = allocate_zeroed(sizeof *v);
    if (!v) {
        bchmin_code_free(code);
        return OUT_OF_MEMORY(error);
    }
    v->code = code;
    v->threads = options_threads(options);
    v->repeats = !options->no_repeats;
    v->memory = options_memory(options);
    v->most_blocks = min_u64((uint64_t)BLOCKS_A_THREAD * v->threads, MAX_BLOCKS);
    v->blocks = calloc(v->most_blocks, sizeof *v->blocks);
    v->rows = calloc(v->most_blocks, sizeof *v->rows);
    if (!v->blocks || !v->rows) {
        bchmin_verifier_free(v);
        return OUT_OF_MEMORY(error);
    }
    *verifier = v;
    return BCHMIN_OK;
}

void bchmin_verifier_free(bchmin_verifier *verifier) {
    if (!verifier)
        return;
    for (size_t k = 0; k < verifier->most_blocks && verifier->rows; k++)
        free(verifier->rows[k].memory);
    free(verifier->rows);
    free(verifier->blocks);
    keyset_free(&verifier->seen);
    bchmin_code_free(verifier->code);
    free(verifier);
}

const bchmin_code *bchmin_verifier_code(const bchmin_verifier *verifier) {
    return verifier->code;
}

/* Two words of weight d at distance d share at most half their elements, so the lower half and one
 * more are an exact key. */
static bchmin_status settle_kind(bchmin_verifier *v, word_kind wanted, bchmin_error *error) {
    const bchmin_code *code = v->code;
    const shape *word = &code->word;
    if (v->kind)
        return v->kind == wanted ? BCHMIN_OK
                                 : REFUSE(error, "a verifier takes raw or compact words, not both");
    if (wanted == COMPACT && is_shortened(code))
        return bchmin_check_compact(code, &(bchmin_compact){0}, error);
    if (wanted == LISTED)
        TRY(require_expandable(word, error));
    if (is_shortened(code))
        TRY(prepare_positions(code, "a shortened code", error));
    const size_t width = wanted == LISTED ? word->weight : description_size(word);
    const size_t key = wanted == LISTED && word->weight == code->d ? width / 2 + 1 : width;
    if (width <= FF_NETWORK_WIDTH)
        ff_network_init(&v->network, width);
    v->row_bytes = width * code->field.bytes;
    v->block_words = min_u64(KEY_BLOCK, max_u64(BLOCK_BYTES / v->row_bytes, 1));
    if (v->block_words > 32)
        v->block_words -= v->block_words % 32;
    keyset_init(&v->seen, key * code->field.bytes, true, 0);
    v->kind = wanted;
    return BCHMIN_OK;
}

/* The kernel leaves out these two rules, which concern only some codes. */
static bool lies_in_code(const bchmin_code *code, const void *sorted) {
    if (code->d % 2 && !ff_get(&code->field, sorted, 0))
        return false;
    for (size_t k = 0; k < code->word.weight && is_shortened(code); k++) {
        const uint64_t element = ff_get(&code->field, sorted, k);
        if (element && position_of(code->logs, element) >= code->length)
            return false;
    }
    return true;
}

/* Each of the three writes a block's keys, and marks the bad words as left out. */
static bool check_short(const bchmin_verifier *v, const void *words, bool last, char *keys,
                        key_block *block) {
    const bchmin_code *code = v->code;
    uint8_t faulty[KEY_BLOCK];
    /* The kernel reads past the end, and the caller's array has no slack. */
    if (last)
        words = memcpy(keys + v->block_words * v->row_bytes + FF_SLACK, words,
                       block->count * v->row_bytes);
    code->field.ops->sort_and_sum(&code->field, &v->network, (code->d - 1) / 2, keys, faulty, words,
                                  block->count);
    for (size_t k = 0; k < block->count; k++)
        block->state[k] =
            faulty[k] || !lies_in_code(code, keys + k * v->row_bytes) ? KEY_LEFT_OUT : KEY_NEW;
    return true;
}

static bool check_long(const bchmin_verifier *v, const char *words, char *keys, key_block *block) {
    const ff_field *f = &v->code->field;
    const size_t weight = v->code->word.weight;
    uint64_t *word = malloc(weight * sizeof *word);
    bchmin_status status = word ? BCHMIN_OK : BCHMIN_NO_MEMORY;
    for (size_t k = 0; k < block->count && status != BCHMIN_NO_MEMORY; k++) {
        ff_widen(f, word, words + k * v->row_bytes, weight);
        sort_u64(word, weight);
        ff_narrow(f, keys + k * v->row_bytes, word, weight);
        status = bchmin_check(v->code, word, weight, NULL);
        block->state[k] = status == BCHMIN_OK ? KEY_NEW : KEY_LEFT_OUT;
    }
    free(word);
    return status != BCHMIN_NO_MEMORY;
}

static bool check_described(const bchmin_verifier *v, const bchmin_compact *words, char *keys,
                            key_block *block) {
    const shape *word = &v->code->word;
    for (size_t k = 0; k < block->count; k++) {
        uint64_t description[MAX_DESCRIPTION] = {0};
        const bool valid = check_compact(v->code, &words[k], description, NULL) == BCHMIN_OK;
        if (valid)
            normalise_description(word, description);
        ff_narrow(&v->code->field, keys + k * v->row_bytes, description, description_size(word));
        block->state[k] = valid ? KEY_NEW : KEY_LEFT_OUT;
    }
    return true;
}

/* Checks up to most_blocks blocks. The verdicts come in as the labels. */
static bool check_blocks(bchmin_verifier *v, const char *words, size_t count, uint64_t *verdicts) {
    const size_t blocks = divide_up(count, v->block_words);
    int failures = 0;
#pragma omp parallel for schedule(dynamic) num_threads(v->threads) reduction(+ : failures) if (blocks > 1)
    for (size_t b = 0; b < blocks; b++) {
        const size_t first = b * v->block_words;
        key_block *block = &v->blocks[b];
        if (!buffer_reserve(&v->rows[b], 2 * v->block_words * v->row_bytes + FF_SLACK)) {
            failures++;
            continue;
        }
        char *keys = v->rows[b].memory;
        block->count = min_u64(v->block_words, count - first);
        block->stride = v->row_bytes;
        block->keys = (unsigned char *)keys;
        block->labels = verdicts + first;
        if (v->kind == COMPACT)
            failures += !check_described(v, (const bchmin_compact *)words + first, keys, block);
        else if (v->code->word.weight > FF_NETWORK_WIDTH)
            failures += !check_long(v, words + first * v->row_bytes, keys, block);
        else
            failures +=
                !check_short(v, words + first * v->row_bytes,
                             (count - first - block->count) * v->row_bytes < FF_SLACK, keys, block);
        if (v->repeats && !failures)
            keyset_prepare(&v->seen, block, UNSHARDED);
    }
    if (failures || (v->repeats && !keyset_insert(&v->seen, v->blocks, blocks, v->threads)))
        return false;
    for (const key_block *block = v->blocks; block < v->blocks + blocks; block++)
        for (size_t k = 0; k < block->count; k++)
            if (block->state[k] != KEY_REPEAT)
                block->labels[k] = block->state[k] == KEY_NEW ? BCHMIN_VALID : BCHMIN_INVALID;
    return true;
}

static bchmin_status add(bchmin_verifier *v, word_kind given, const char *words, size_t count,
                         const uint64_t *labels, uint64_t *verdicts, bchmin_error *error) {
    TRY(settle_kind(v, given, error));
    for (size_t k = 0; k < count; k++)
        verdicts[k] = labels ? labels[k] : v->words + k + 1;
    const size_t bytes = given == COMPACT ? sizeof(bchmin_compact) : v->row_bytes;
    for (size_t done = 0, taken; done < count; done += taken) {
        const uint64_t room =
            v->repeats ? keyset_capacity(&v->seen, v->memory) - keyset_size(&v->seen) : count;
        v->seen.closed = !room;
        taken =
            min_u64(min_u64(v->most_blocks * v->block_words, count - done), room ? room : count);
        if (!check_blocks(v, words + done * bytes, taken, verdicts + done))
            return OUT_OF_MEMORY(error);
        v->words += taken;
        v->remembered += room ? taken : 0;
    }
    if (!v->seen.closed)
        return BCHMIN_OK;
    return FAIL(error, BCHMIN_INCOMPLETE,
                "every word was checked, and compared with the first %" PRIu64
                ", which fill the table; to find repeats among the later ones, raise --memory",
                v->remembered);
}

bchmin_status bchmin_verifier_add(bchmin_verifier *verifier, const void *words, size_t count,
                                  const uint64_t *labels, uint64_t *verdicts, bchmin_error *error) {
    return add(verifier, LISTED, words, count, labels, verdicts, error);
}

bchmin_status bchmin_verifier_add_compact(bchmin_verifier *verifier, const bchmin_compact *words,
                                          size_t count, const uint64_t *labels, uint64_t *verdicts,
                                          bchmin_error *error) {
    return add(verifier, COMPACT, (const char *)words, count, labels, verdicts, error);
}
