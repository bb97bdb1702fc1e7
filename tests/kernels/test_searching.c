/* The inner loops of the searches, on every back end. */
#include "fields.h"

static unsigned ones_in(uint64_t x) {
    unsigned ones = 0;
    for (; x; x /= 2)
        ones += x % 2;
    return ones;
}

TEST(light_pairs_are_listed_once_and_in_one_order) {
    enum { MOST = 37 };
    uint64_t seed = 5, a[MOST + FF_VECTOR / 8] = {0}, b[MOST + FF_VECTOR / 8] = {0};
    static ff_pair first[MOST * MOST], out[MOST * MOST];
    for (size_t a_count = 0; a_count <= MOST; a_count++) {
        const size_t b_count = 1 + ref_random(&seed) % MOST;
        const unsigned most = a_count % 9 ? 24 + (unsigned)a_count % 9 : 64;
        size_t expected = 0;
        for (size_t k = 0; k < MOST; k++)
            a[k] = ref_random(&seed), b[k] = k % 5 ? ref_random(&seed) : a[k];
        for (size_t k = 0; k < a_count * b_count; k++)
            expected += ones_in(a[k % a_count] ^ b[k / a_count]) <= most;
        for (size_t e = 0; ff_backend_at(e); e++) {
            bool listed[MOST][MOST] = {{false}};
            ff_pair *pairs = e ? out : first;
            REQUIRE(ff_backend_at(e)->ops[2]->light_pairs(pairs, a, a_count, b, b_count, most) ==
                    expected);
            for (const ff_pair *p = pairs; p < pairs + expected; p++) {
                REQUIRE(p->a < a_count && p->b < b_count && !listed[p->a][p->b]);
                REQUIRE(ones_in(a[p->a] ^ b[p->b]) <= most);
                listed[p->a][p->b] = true;
            }
            REQUIRE(!memcmp(first, pairs, expected * sizeof *pairs));
        }
    }
}

TEST(the_ones_of_a_sum_are_counted_at_least_past_the_limit) {
    enum { LIMBS = 21 };
    uint64_t seed = 7, v[4][LIMBS];
    unsigned ones = 0;
    for (size_t limbs = 1; limbs <= LIMBS; limbs++) {
        uint64_t sum = 0;
        for (size_t k = 0; k < 4; k++)
            sum ^= v[k][limbs - 1] = ref_random(&seed);
        ones += ones_in(sum);
        for (size_t e = 0; ff_backend_at(e); e++)
            for (unsigned most = 0; most <= ones; most++) {
                const unsigned found =
                    ff_backend_at(e)->ops[2]->ones_in_four(v[0], v[1], v[2], v[3], limbs, most);
                REQUIRE(most < ones ? found > most : found == ones);
            }
    }
}

enum { STRIDE = 208, MOST_LIMBS = 3 };

static void check_reduction(const ff_ops *ops, size_t limbs, size_t columns, uint64_t *seed) {
    static uint64_t before[STRIDE][MOST_LIMBS], limb[MOST_LIMBS * STRIDE];
    ff_pivot pivots[STRIDE];
    memset(before, 0, sizeof before);
    for (size_t c = 0; c < columns; c++)
        for (size_t k = 0; k < limbs; k++)
            limb[k * STRIDE + c] = before[c][k] =
                c % 7 == 6 ? before[c - 1][k] ^ before[c / 2][k] : ref_random(seed) & ~bit(9);
    const size_t rank = ops->reduce_matrix(&(ff_matrix){limb, limbs, columns, STRIDE}, pivots);
    for (size_t c = 0; c < columns; c++) {
        uint64_t sum[MOST_LIMBS] = {0};
        for (const ff_pivot *p = pivots; p < pivots + rank; p++) {
            if (!(limb[p->bit / 64 * STRIDE + c] >> p->bit % 64 & 1))
                continue;
            REQUIRE(p->column <= c);
            limb[p->bit / 64 * STRIDE + c] ^= bit(p->bit % 64);
            for (size_t k = 0; k < limbs; k++)
                sum[k] ^= before[p->column][k];
        }
        for (size_t k = 0; k < limbs; k++)
            REQUIRE(sum[k] == before[c][k] && !limb[k * STRIDE + c]);
    }
    REQUIRE(rank == ref_rank(before[0], columns, MOST_LIMBS));
}

TEST(each_column_becomes_the_pivots_that_sum_to_it) {
    uint64_t seed = 6;
    for (size_t e = 0; ff_backend_at(e); e++)
        for (size_t limbs = 1; limbs <= MOST_LIMBS; limbs++)
            for (size_t columns = 1; columns <= STRIDE; columns += 23)
                check_reduction(ff_backend_at(e)->ops[2], limbs, columns, &seed);
}

static void check_frequent(const ff_field *f, ref_field ref, uint64_t *seed) {
    enum { MOST = 203, LARGEST_M = 18 };
    static uint8_t counters[1 << LARGEST_M];
    static const uint8_t zeros[sizeof counters];
    uint64_t lanes[MOST], a[MOST], b[MOST];
    uint32_t out[MOST];
    if (ref.m > LARGEST_M)
        return;
    fill_random(f, lanes, MOST, seed);
    fill_random(f, a, MOST, seed);
    ff_add_batch(f, b, a, lanes, MOST);
    for (unsigned times = 1; times < 20; times += 3) {
        const size_t found = f->ops->frequent(out, a, b, MOST, times, counters, f->mask + 1);
        size_t expected = 0;
        for (size_t k = 0; k < MOST; k++) {
            unsigned so_far = 0, listed = 0;
            for (size_t j = 0; j <= k; j++)
                so_far += ff_get(f, lanes, j) == ff_get(f, lanes, k);
            for (size_t j = 0; j < found; j++)
                listed += out[j] == ff_get(f, lanes, k);
            expected += so_far == times;
            REQUIRE(so_far != times || listed == 1);
        }
        REQUIRE(expected == found && !memcmp(counters, zeros, f->mask + 1));
    }
}

TEST(frequent_elements_are_listed) {
    for_each_field(check_frequent, 3);
}

RUN_TESTS(CASE(light_pairs_are_listed_once_and_in_one_order),
          CASE(the_ones_of_a_sum_are_counted_at_least_past_the_limit),
          CASE(each_column_becomes_the_pivots_that_sum_to_it), CASE(frequent_elements_are_listed))
