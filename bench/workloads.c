#include "workload_state.h"

#include "counting.h"
#include "engine/util/pages.h"

#include <stdio.h>
#include <sys/mman.h>

/* Operands that fit the first-level cache, as the search's batches do; and one output job. */
enum { BATCH = 1024, MEMSET_BYTES = 256 << 10 };

workload *new_workload(uint64_t (*run)(workload *w), size_t bytes) {
    workload *w = allocate_zeroed(sizeof *w);
    if (!w || !(w->a = allocate_zeroed(7 * bytes)))
        abort();
    w->run = run;
    /* The offsets keep the three arrays from aliasing modulo the page size. */
    w->b = (char *)w->a + bytes + 64;
    w->out = (char *)w->b + bytes + 64;
    w->scratch = (char *)w->out + bytes;
    w->options = bchmin_options_new();
    return w;
}

uint64_t workload_run(workload *w) {
    return w->run(w);
}

void workload_free(workload *w) {
    if (w->has_peer)
        gf_free(&w->peer, 0);
    bchmin_options_free(w->options);
    unmap_pages(w->table, w->key_bytes << 16);
    free(w->a);
    free(w);
}

workload *keep_if(bool wanted, workload *w) {
    if (!wanted)
        workload_free(w);
    return wanted ? w : NULL;
}

static void draw_operands(workload *w) {
    uint64_t state = 1;
    for (size_t k = 0; k < BATCH; k++) {
        ff_put(&w->field, w->a, k, next_random(&state) & w->field.mask);
        ff_put(&w->field, w->b, k, next_random(&state) & w->field.mask);
    }
}

static uint64_t multiply(workload *w) {
    ff_mul_batch(&w->field, w->out, w->a, w->b, BATCH);
    return BATCH;
}

static uint64_t square(workload *w) {
    ff_square_batch(&w->field, w->out, w->a, BATCH);
    return BATCH;
}

static uint64_t invert(workload *w) {
    ff_invert_batch(&w->field, w->out, w->a, BATCH, w->scratch);
    return BATCH;
}

static uint64_t apply_map(workload *w) {
    w->field.ops->map(&w->map, w->out, w->a, BATCH);
    return BATCH;
}

workload *kernel_workload(const char *kernel, const char *operation, unsigned m, int dense) {
    workload *w = new_workload(!strcmp(operation, "multiply") ? multiply
                               : !strcmp(operation, "square") ? square
                               : !strcmp(operation, "invert") ? invert
                                                              : apply_map,
                               BATCH * sizeof(uint64_t));
    const code_spec spec = {.m = m, .kernel = ff_backend_named(kernel)};
    bchmin_code *code;
    if (code_new(&spec, &code, NULL) != BCHMIN_OK)
        return keep_if(false, w);
    w->field = code->field;
    bchmin_code_free(code);
    for (uint64_t state = 0; dense && ff_init(&w->field, m, next_random(&state) & low_bits(m),
                                              w->field.backend) != FF_OK;)
        continue;
    ff_map_frobenius(&w->field, &w->map, m / 2);
    draw_operands(w);
    return w;
}

static const struct {
    const char *name;
    int type, first, second;
} modes[] = {{"default", GF_MULT_DEFAULT, 0, 0},
             {"carry-free", GF_MULT_CARRY_FREE, 0, 0},
             {"carry-free-gk", GF_MULT_CARRY_FREE_GK, 0, 0},
             {"log", GF_MULT_LOG_TABLE, 0, 0},
             {"log-zero", GF_MULT_LOG_ZERO, 0, 0},
             {"split-8-8", GF_MULT_SPLIT_TABLE, 8, 8}};

const char *gfcomplete_mode(size_t mode) {
    return mode < LENGTH_OF(modes) ? modes[mode].name : NULL;
}

/* It has no product of two vectors, so this is the loop that its callers write. */
static uint64_t multiply_by_peer(workload *w) {
    gf_t *peer = &w->peer;
    const void *a = w->a, *b = w->b;
    void *out = w->out;
    const gf_func_a_b multiply_one = peer->multiply;
    if (w->field.bytes == 2)
        for (size_t k = 0; k < BATCH; k++)
            ((uint16_t *)out)[k] = (uint16_t)multiply_one.w32(peer, ((const uint16_t *)a)[k],
                                                              ((const uint16_t *)b)[k]);
    else if (w->field.bytes == 4)
        for (size_t k = 0; k < BATCH; k++)
            ((uint32_t *)out)[k] =
                multiply_one.w32(peer, ((const uint32_t *)a)[k], ((const uint32_t *)b)[k]);
    else
        for (size_t k = 0; k < BATCH; k++)
            ((uint64_t *)out)[k] =
                multiply_one.w64(peer, ((const uint64_t *)a)[k], ((const uint64_t *)b)[k]);
    return BATCH;
}

workload *gfcomplete_workload(size_t mode, unsigned m) {
    workload *w = kernel_workload("portable", "multiply", m, 0);
    multiply(w);
    ff_copy(&w->field, w->scratch, w->out, BATCH);
    w->run = multiply_by_peer;
    w->has_peer =
        gf_init_hard(&w->peer, (int)m, modes[mode].type, GF_REGION_DEFAULT, GF_DIVIDE_DEFAULT,
                     w->field.poly, modes[mode].first, modes[mode].second, NULL, NULL);
    return keep_if(w->has_peer && w->peer.multiply.w32 && multiply_by_peer(w) &&
                       !memcmp(w->out, w->scratch, BATCH * w->field.bytes),
                   w);
}

static uint64_t fill(workload *w) {
    memset(w->a, (int)++w->threads, MEMSET_BYTES);
    return MEMSET_BYTES;
}

workload *memset_workload(void) {
    return new_workload(fill, MEMSET_BYTES);
}

static int drop(void *user, const void *bytes, size_t size, size_t words) {
    (void)user, (void)bytes, (void)size, (void)words;
    return 0;
}

static uint64_t search_to_sink(workload *w) {
    bchmin_search *search;
    if (bchmin_search_new(w->options, &search, NULL) != BCHMIN_OK)
        return 0;
    const bool fine = bchmin_search_run(search, drop, NULL, NULL, NULL) == BCHMIN_OK;
    const uint64_t words = bchmin_search_get(search, BCHMIN_WORDS);
    bchmin_search_free(search);
    return fine ? words : 0;
}

/* Asks for huge pages, as NumPy does for its arrays, so that the two are compared like for like. */
static uint64_t search_to_array(workload *w) {
    enum { PAGE = 4096 };
    bchmin_search *search;
    if (bchmin_search_new(w->options, &search, NULL) != BCHMIN_OK)
        return 0;
    const bchmin_code *code = bchmin_search_code(search);
    const size_t bytes = code->word.weight * code->field.bytes,
                 size = divide_up(w->options->n * bytes, PAGE) * PAGE;
    char *array = aligned_alloc(PAGE, size);
    madvise(array, size, MADV_HUGEPAGE);
    size_t done = 0, count = 0;
    while (array && done < w->options->n &&
           bchmin_search_read(search, array + done * bytes, w->options->n - done, &count, NULL) ==
               BCHMIN_OK)
        done += count;
    free(array);
    bchmin_search_free(search);
    return done == w->options->n ? done : 0;
}

workload *search_workload(const char *options, int into_array) {
    workload *w = new_workload(into_array ? search_to_array : search_to_sink, 0);
    char name[32], value[32];
    bool fine = true;
    for (int used; fine && sscanf(options, " %31[^=]=%31s%n", name, value, &used) == 2;
         options += used)
        fine = bchmin_options_set(w->options, name, value, NULL) == BCHMIN_OK;
    return keep_if(fine, w);
}

static uint64_t count_products(workload *w) {
    counted_products();
    return search_to_sink(w) ? counted_products() : 0;
}

workload *products_workload(const char *options) {
    workload *w = search_workload(options, 0);
    if (w) {
        w->run = count_products;
        w->options->code.kernel = counting_backend();
    }
    return w;
}
