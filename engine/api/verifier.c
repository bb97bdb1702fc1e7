/* Checks words in bulk: weight, syndromes and repeats. It uses none of the constructions. */
#include "engine/util/keyset.h"
#include "engine/word/bulk_check.h"
#include "engine/word/columns.h"
#include "engine/word/repeats.h"
#include "options.h"

enum { BLOCKS_A_THREAD = 32, MAX_BLOCKS = 512 };

typedef enum { NOTHING_YET, LISTED, COMPACT } word_kind;

struct bchmin_verifier {
    bchmin_code *code;
    unsigned threads;
    bool repeats;
    word_kind kind;
    uint64_t memory, words;
    uint64_t remembered; /* the words that came before the table was full */
    size_t most_blocks;
    keyset seen;
    key_block *blocks;
    buffer *rows;
    uint64_t *prints; /* KEY_BLOCK for each block */
    column_table columns;
    bulk_checker checker;
    /* For words that come in passes. A checksum of the prints shows that each pass has the same. */
    bool in_passes, finished;
    repeat_search search;
    uint64_t expected, checksum, first_checksum, first_words;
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
    v->prints = calloc(v->most_blocks, KEY_BLOCK * sizeof *v->prints);
    if (!v->blocks || !v->rows || !v->prints) {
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
    free(verifier->prints);
    keyset_free(&verifier->seen);
    repeat_search_free(&verifier->search);
    columns_free(&verifier->columns);
    bchmin_code_free(verifier->code);
    free(verifier);
}

const bchmin_code *bchmin_verifier_code(const bchmin_verifier *verifier) {
    return verifier->code;
}

static bchmin_status settle_kind(bchmin_verifier *v, word_kind wanted, bchmin_error *error) {
    if (v->kind)
        return v->kind == wanted ? BCHMIN_OK
                                 : REFUSE(error, "a verifier takes raw or compact words, not both");
    TRY(bulk_checker_init(&v->checker, v->code, wanted == COMPACT, error));
    keyset_init(&v->seen, v->checker.key_bytes, true, 0);
    v->kind = wanted;
    return BCHMIN_OK;
}

static bool screens_by_prints(const bchmin_verifier *v) {
    return v->in_passes && !v->search.given_up;
}

/* Whether this pass puts words themselves into the table. */
static bool needs_keys(const bchmin_verifier *v) {
    return screens_by_prints(v) ? compares_words(&v->search) : v->repeats;
}

/* Leaves the states of a block's words, and their keys and prints if those are needed. */
static bool check_block(const bchmin_verifier *v, size_t b, const char *words, bool last) {
    key_block *block = &v->blocks[b];
    uint64_t *prints = v->prints + b * KEY_BLOCK;
    const bool proved =
        v->columns.table && columns_accept(&v->columns, words, block->count, prints);
    if (proved && !needs_keys(v)) {
        memset(block->state, KEY_NEW, block->count);
        return true;
    }
    if (!bulk_check(&v->checker, words, last, proved, &v->rows[b], block))
        return false;
    if (v->in_passes && !v->columns.table)
        prints_of(prints, block->keys, v->checker.key_bytes, block->stride, block->count);
    return true;
}

static bool insert_keys(bchmin_verifier *v, size_t blocks) {
    if (screens_by_prints(v) && !repeat_search_add(&v->search, v->blocks, v->prints, blocks))
        return false;
    if (!needs_keys(v))
        return true;
    if (screens_by_prints(v)) {
#pragma omp parallel for schedule(dynamic) num_threads(v->threads) if (blocks > 1)
        for (size_t b = 0; b < blocks; b++)
            keyset_prepare(&v->seen, &v->blocks[b], UNSHARDED);
    }
    return keyset_insert(&v->seen, v->blocks, blocks, v->threads);
}

/* Checks up to most_blocks blocks. The verdicts come in as the labels. */
static bool check_blocks(bchmin_verifier *v, const char *words, size_t bytes, size_t count,
                         uint64_t *verdicts) {
    const size_t blocks = divide_up(count, v->checker.block_words);
    uint64_t checksum = 0;
    int failures = 0;
#pragma omp parallel for schedule(dynamic) num_threads(v->threads) reduction(+ : failures, checksum) if (blocks > 1)
    for (size_t b = 0; b < blocks; b++) {
        const size_t first = b * v->checker.block_words;
        const uint64_t *prints = v->prints + b * KEY_BLOCK;
        key_block *block = &v->blocks[b];
        block->count = min_u64(v->checker.block_words, count - first);
        block->labels = verdicts + first;
        if (!check_block(v, b, words + first * bytes,
                         (count - first - block->count) * bytes < FF_SLACK)) {
            failures++;
            continue;
        }
        for (size_t k = 0; k < block->count; k++)
            if (block->state[k] == KEY_NEW)
                checksum += prints[k];
            else
                block->labels[k] = v->search.pass ? BCHMIN_VALID : BCHMIN_INVALID;
        if (screens_by_prints(v))
            repeat_search_prepare(&v->search, block, prints);
        else if (v->repeats)
            keyset_prepare(&v->seen, block, UNSHARDED);
    }
    v->checksum += checksum;
    if (failures || !insert_keys(v, blocks))
        return false;
    for (const key_block *block = v->blocks; block < v->blocks + blocks; block++)
        for (size_t k = 0; k < block->count; k++)
            if (block->state[k] != KEY_REPEAT && block->labels[k] != BCHMIN_INVALID)
                block->labels[k] = BCHMIN_VALID;
    return true;
}

/* The table pays once the words have more elements than it has columns. In passes, prints must be
 * of one kind throughout, so the expected number decides. */
static bool prepare_columns(bchmin_verifier *v, size_t count) {
    const bchmin_code *code = v->code;
    const uint64_t words = v->in_passes ? v->expected : v->words + count;
    const bool worth = !words || capped_product(words, code->d) > code->field.mask;
    return v->columns.table || v->kind != LISTED || code->d > FF_NETWORK_WIDTH || !worth ||
           !columns_apply(code) || columns_init(&v->columns, code);
}

static uint64_t room_for_words(const bchmin_verifier *v) {
    if (screens_by_prints(v))
        return repeat_search_room(&v->search);
    return v->repeats ? keyset_capacity(&v->seen, v->memory) - keyset_size(&v->seen) : COUNT_LIMIT;
}

static bchmin_status add(bchmin_verifier *v, word_kind given, const char *words, size_t count,
                         const uint64_t *labels, uint64_t *verdicts, bchmin_error *error) {
    if (v->finished)
        return REFUSE(error, "the verifier's last pass has ended; make a new one for more words");
    TRY(settle_kind(v, given, error));
    if (!prepare_columns(v, count))
        return OUT_OF_MEMORY(error);
    for (size_t k = 0; k < count; k++)
        verdicts[k] = labels ? labels[k] : v->words + k + 1;
    const size_t bytes = given == COMPACT ? sizeof(bchmin_compact) : v->checker.row_bytes;
    for (size_t done = 0, taken; done < count; done += taken) {
        const uint64_t room = room_for_words(v);
        v->seen.closed = !room && !screens_by_prints(v);
        taken = min_u64(min_u64(v->most_blocks * v->checker.block_words, count - done),
                        room ? room : count);
        if (!check_blocks(v, words + done * bytes, bytes, taken, verdicts + done))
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

bchmin_status bchmin_verifier_use_passes(bchmin_verifier *verifier, uint64_t expected,
                                         bchmin_error *error) {
    if (verifier->kind)
        return REFUSE(error, "call bchmin_verifier_use_passes before the first word is added");
    verifier->in_passes = verifier->repeats;
    verifier->expected = expected;
    repeat_search_init(&verifier->search, expected, verifier->memory, verifier->threads);
    return BCHMIN_OK;
}

bchmin_status bchmin_verifier_end_pass(bchmin_verifier *verifier, int *again, bchmin_error *error) {
    bchmin_verifier *v = verifier;
    *again = 0;
    if (!v->in_passes || !v->kind || v->finished)
        return BCHMIN_OK;
    if (!v->search.pass) {
        v->first_checksum = v->checksum;
        v->first_words = v->words;
    }
    v->finished = v->checksum != v->first_checksum || v->words != v->first_words;
    if (v->finished)
        return REFUSE(error, "the words changed between two readings; let whatever writes them "
                             "finish, and check them again");
    v->checksum = v->words = v->remembered = 0;
    keyset_free(&v->seen);
    keyset_init(&v->seen, v->seen.key_bytes, true, 0);
    /* The suspects may take the other half. */
    *again = repeat_search_next(&v->search, keyset_capacity(&v->seen, v->memory / 2));
    v->finished = !*again;
    return BCHMIN_OK;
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
