/* docs/sweeps.md has the proofs. */
#include "portion.h"

/* Shards make their own forms only if there are this many times those that are wanted, and this
 * many more for each shard. Then no shard falls short by chance. */
enum { SPARE_FACTOR = 4, SPARE_FORMS_A_SHARD = 256 };

/* Where only the first candidate of each form counts, later candidates yield less. With this many
 * stripes, the shards' yields differ by under a tenth. */
enum { STRIPES = 64 };

/* With at least this many sizes for each, the shards have nearly equal shares of the forms. */
enum { SIZES_A_SHARD = 4 };

/* A batch uses up a size for each candidate. So each form gets its own only if there are this many
 * sizes for each form that is wanted, and a block more. No construction takes half as many
 * candidates for a form. */
enum { SIZES_A_FORM = 16 };

static bool forms_are_ample(const trial_setup *setup, const request *r) {
    return setup->how->forms(setup->f->m, setup->word.pairs) >
           SPARE_FACTOR * (double)r->wanted + SPARE_FORMS_A_SHARD * (double)r->shard.count;
}

/* With --all, no choice here depends on the number of shards, so the ranks of a shard, which are
 * finer shards, give just its words. */
portion choose_portion(trial_setup *setup, const request *r, uint64_t block_size) {
    const construction *how = setup->how;
    portion p = {.split = r->all ? !how->reaches_all : forms_are_ample(setup, r),
                 .by_print = UNSHARDED};
    const shard own = p.split ? r->shard : UNSHARDED;
    shard range = UNSHARDED;
    if (own.count > 1 && !r->all && how->narrow)
        how->narrow(setup);
    uint64_t candidates = bit((unsigned)min_u64(trial_bits(setup, true), 63));
    const uint64_t sizes = setup->f->mask / own.count;
    p.size_each = p.split && how->reaches_all &&
                  sizes / SIZES_A_FORM > capped_sum(r->wanted / own.count, block_size);
    p.has_table = !setup->distinct && !how->mark_firsts && !p.size_each;
    if (setup->distinct || how->mark_firsts) {
        range = own;
    } else if (p.size_each || (own.count > 1 && how->reaches_all && sizes >= SIZES_A_SHARD)) {
        p.sizes = sizes;
        p.first_size = own.index * sizes;
        p.size_seed = derive_seed(setup->seed, 2);
        if (own.count > 1)
            setup->seed = derive_seed(setup->seed, own.count << 32 | own.index);
    } else {
        p.by_print = own;
    }
    if (p.size_each)
        candidates = min_u64(candidates, sizes - sizes % block_size);
    const uint64_t stripes = how->mark_firsts && range.count > 1 ? min_u64(STRIPES, candidates) : 1;
    p.stripe = candidates / stripes;
    p.begin = share_start(p.stripe, range.index, range.count);
    p.width = share_start(p.stripe, range.index + 1, range.count) - p.begin;
    p.block_size = max_u64(min_u64(block_size, p.width), 1);
    p.blocks = stripes * divide_up(p.width, p.block_size);
    return p;
}

void avoid_barren_start(const portion *p, trial_setup *setup, trial_batch *batch) {
    for (; p->size_each && setup->outer; setup->seed++) {
        trial_load_sweep(batch, 0, bit(RUN_BITS));
        if (batch->n)
            return;
    }
}

size_t portion_block(const portion *p, uint64_t block, uint64_t *first) {
    EXPECT(block < p->blocks);
    const uint64_t each = divide_up(p->width, p->block_size), inside = block % each * p->block_size;
    *first = block / each * p->stripe + p->begin + inside;
    return min_u64(p->block_size, p->width - inside);
}

/* A form's size is c_i^2 / c_(i+1). Scaling its pairs by any factor multiplies the size by just
 * that. The sizes are numbered in a seeded order. A form with c_(i+1) = 0 has no size, and is
 * dropped, as is the zero form. */
void claim_forms(const portion *p, trial_batch *batch, uint64_t first) {
    if (!p->sizes)
        return;
    const ff_field *f = batch->f;
    const size_t entries = 2 * (size_t)batch->setup->word.pairs, n = batch->n;
    void *lower = batch->scratch, *upper = ff_at(f, lower, TRIAL_STRIDE), *factor = batch->work[0];
    trial_coefficients(batch, 2);
    for (size_t k = 0; k < n && !p->size_each; k++) {
        uint64_t state = mix(ff_get(f, lower, k)) ^ ff_get(f, upper, k);
        ff_put(f, factor, k,
               permute(p->first_size + random_below(&state, p->sizes), p->size_seed, f->m));
    }
    if (p->size_each)
        f->ops->draw(factor, 0, &(uint8_t){(uint8_t)f->m}, 1, true, p->size_seed,
                     p->first_size + first, n);
    ff_invert_batch(f, lower, lower, n, batch->work[1]);
    ff_square_batch(f, lower, lower, n);
    ff_mul_batch(f, factor, factor, lower, n);
    ff_mul_batch(f, factor, factor, upper, n);
    for (size_t k = 1; k <= entries; k++)
        ff_mul_batch(f, batch->form[k], batch->form[k], factor, n);
    trial_keep(batch, factor, false, 0, batch->form + 1, entries);
}
