#include "fields.h"

enum { ROWS = 37, ROOM = ROWS * FF_NETWORK_WIDTH + FF_SLACK };

static uint64_t rows[ROOM], out[ROOM];

static void check_sort(const ff_field *f, ref_field ref, uint64_t *seed) {
    (void)ref;
    static ff_network network;
    const size_t widths[] = {1 + ref_random(seed) % 8, 21 + ref_random(seed) % 12,
                             1 + ref_random(seed) % 256, 256};
    for (size_t w = 0; w < COUNT_OF(widths); w++) {
        const size_t width = widths[w];
        ff_network_init(&network, width);
        fill_random(f, rows, ROWS * width, seed);
        f->ops->sort(&network, out, rows, ROWS);
        for (size_t k = 0; k < ROWS; k++) {
            uint64_t expected[FF_NETWORK_WIDTH], sorted[FF_NETWORK_WIDTH];
            ff_widen(f, expected, ff_at(f, rows, k * width), width);
            ff_widen(f, sorted, ff_at(f, out, k * width), width);
            ref_sort(expected, width);
            REQUIRE(!memcmp(expected, sorted, width * sizeof *sorted));
        }
    }
}

TEST(rows_of_any_width_are_sorted) {
    for_each_field(check_sort, 15);
}

static void check_hex(const ff_field *f, ref_field ref, uint64_t *seed) {
    (void)ref;
    char text[17 * ROWS + FF_SLACK], expected[24];
    const unsigned digits = (f->m + 3) / 4;
    fill_random(f, rows, ROWS, seed);
    f->ops->hex(text, rows, digits, ROWS);
    for (size_t k = 0; k < ROWS; k++) {
        snprintf(expected, sizeof expected, "%0*" PRIx64 " ", (int)digits % 17, ff_get(f, rows, k));
        REQUIRE(!memcmp(text + k * (digits + 1), expected, digits + 1));
    }
}

TEST(hex_is_what_printf_gives) {
    for_each_field(check_hex, 1);
}

/* The numbers have every length, and lie on both sides of each power of ten. */
static void check_decimal(const ff_field *f, ref_field ref, uint64_t *seed) {
    (void)ref;
    static char text[11 * ROWS * 31 + FF_SLACK], expected[sizeof text];
    const size_t width = 1 + ref_random(seed) % 31;
    size_t size = 0;
    for (uint64_t k = 0, power = 1; k < ROWS * width && f->m <= 32; k++) {
        const uint64_t drawn = (ref_random(seed) & f->mask) >> ref_random(seed) % f->m;
        if (k % 3 == 0)
            power = 10 * power > f->mask ? 1 : 10 * power;
        ff_put(f, rows, k, k % 3 < 2 ? power - k % 3 : k % 9 == 2 ? f->mask : drawn);
        size += (size_t)snprintf(expected + size, sizeof expected - size, "%" PRIu64 "%c",
                                 ff_get(f, rows, k), (k + 1) % width ? ' ' : '\n');
    }
    if (f->m <= 32)
        REQUIRE(f->ops->decimal(text, rows, width, ROWS) == size && !memcmp(text, expected, size));
}

TEST(decimals_are_what_printf_gives) {
    for_each_field(check_decimal, 3);
}

static void check_select(const ff_field *f, ref_field ref, uint64_t *seed) {
    (void)ref;
    uint16_t index[200];
    const size_t n = ref_random(seed) % 200;
    fill_random(f, rows, n, seed);
    ff_fill(f, rows, 1, n / 2);
    for (int zero = 0; zero < 2; zero++) {
        const size_t kept = f->ops->select(index, rows, zero, n);
        f->ops->gather(out, rows, index, kept);
        size_t next = 0;
        for (size_t k = 0; k < n; k++)
            if ((ff_get(f, rows, k) == 0) == zero) {
                REQUIRE(next < kept && index[next] == k &&
                        ff_get(f, out, next) == ff_get(f, rows, k));
                next++;
            }
        REQUIRE(next == kept);
    }
}

TEST(selection_keeps_the_right_lanes) {
    for_each_field(check_select, 7);
}

static void check_keep(const ff_field *f, ref_field ref, uint64_t *seed) {
    (void)ref;
    uint16_t tags[FF_MOST_KEPT];
    for (int zero = 0; zero < 2; zero++) {
        const size_t n = zero ? FF_MOST_KEPT : ref_random(seed) % FF_MOST_KEPT;
        void *batches[] = {out, ff_at(f, out, FF_MOST_KEPT)};
        fill_random(f, rows, (size_t)2 * FF_MOST_KEPT, seed);
        ff_copy(f, out, rows, (size_t)2 * FF_MOST_KEPT);
        for (size_t k = 0; k < n; k++)
            tags[k] = (uint16_t)(30 * k);
        const size_t kept = f->ops->keep(batches, 2, tags, out, zero, n);
        size_t next = 0;
        for (size_t k = 0; k < n; k++)
            if ((ff_get(f, rows, k) == 0) == zero) {
                REQUIRE(next < kept && tags[next] == 30 * k);
                for (size_t b = 0; b < 2; b++)
                    REQUIRE(ff_get(f, batches[b], next) == ff_get(f, rows, b * FF_MOST_KEPT + k));
                next++;
            }
        REQUIRE(next == kept);
    }
}

static void check_rows(const ff_field *f, ref_field ref, uint64_t *seed) {
    (void)ref;
    for (size_t width = 1; width < 20; width++) {
        const size_t n = ref_random(seed) % 100;
        fill_random(f, rows, width * n, seed);
        f->ops->to_rows(out, rows, n, width, n);
        for (size_t k = 0; k < width * n; k++)
            REQUIRE(ff_get(f, out, k) == ff_get(f, rows, k % width * n + k / width));
    }
}

TEST(batches_are_compacted_and_turned_into_rows) {
    for_each_field(check_keep, 7);
    for_each_field(check_rows, 15);
}

static void check_draws(const ff_field *f, ref_field ref, uint64_t *seed) {
    enum { N = 512 };
    static ff_field plain;
    const uint8_t small[] = {2, (uint8_t)min_u64(f->m, 7)},
                  wide[] = {(uint8_t)f->m, (uint8_t)f->m, (uint8_t)f->m};
    const size_t all = bit(small[0] + small[1]);
    bool seen[N] = {0};
    f->ops->draw(rows, N, small, 2, true, ref_random(seed), 0, all);
    for (size_t k = 0; k < all; k++) {
        const uint64_t candidate = ff_get(f, rows, k) | ff_get(f, rows, N + k) << 2;
        REQUIRE(candidate < all && !seen[candidate]);
        seen[candidate] = true;
    }
    /* A lane depends on its number alone: not on the back end, nor on where its batch starts. */
    REQUIRE(ff_init(&plain, f->m, ref.poly, ff_backend_named("portable")) == FF_OK);
    for (int sweep = 0; sweep < 2; sweep++) {
        f->ops->draw(rows, N, wide, 3, sweep, *seed, 1000, 300);
        plain.ops->draw(out, N, wide, 3, sweep, *seed, 1007, 293);
        for (size_t field = 0; field < 3; field++)
            REQUIRE(
                !memcmp(ff_at(f, rows, field * N + 7), ff_at(f, out, field * N), 293 * f->bytes));
    }
}

static void check_order(const ff_field *f, ref_field ref, uint64_t *seed) {
    enum { N = 50, STRIDE = 64 };
    const uint64_t key = ref_random(seed), start = ref_element(ref, seed) / 2;
    const size_t n = min_u64(N, f->mask / 2);
    uint64_t number[3][N];
    f->ops->draw(out, 0, &(uint8_t){(uint8_t)f->m}, 1, true, key, start, n);
    for (size_t k = 0; k < n; k++) {
        REQUIRE(ff_get(f, out, k) == permute(start + k, key, f->m));
        for (size_t r = 0; r < 3; r++) {
            number[r][k] = ref_element(ref, seed);
            ff_put(f, rows, r * STRIDE + k, permute(number[r][k], key, f->m));
        }
    }
    f->ops->comes_first(out, rows, STRIDE, 2, f->m, key, n);
    for (size_t k = 0; k < n; k++)
        REQUIRE(ff_get(f, out, k) == (number[0][k] < number[1][k] && number[0][k] < number[2][k]));
}

TEST(a_sweep_tells_which_candidate_comes_first) {
    for_each_field(check_order, 7);
}

TEST(a_sweep_has_each_candidate_once) {
    for_each_field(check_draws, 7);
}

static void check_gaps(const ff_field *f, ref_field ref, uint64_t *seed) {
    if (f->m < 5 || f->m > 32)
        return;
    for (unsigned arcs = 1; arcs < 20; arcs += 2) {
        uint32_t points[20];
        const size_t n = 2 + 36 / (arcs + 1);
        for (size_t k = 0; k < n; k++)
            points[k] = (uint32_t)(ref_element(ref, seed) % f->mask);
        const uint32_t gapped = f->ops->gapped_doublings(points, n, f->m, arcs);
        for (unsigned turn = 0; turn < f->m; turn++) {
            uint64_t taken = 0;
            bool empty_run = false;
            for (size_t k = 0; k < n; k++)
                taken |= (bit(32) + 1) << ((uint64_t)points[k] << turn) % f->mask * 32 / f->mask;
            for (unsigned start = 0; start < 32; start++)
                empty_run |= !(taken >> start & low_bits(arcs));
            REQUIRE((gapped >> turn & 1) == empty_run);
        }
    }
}

TEST(gaps_are_found_in_every_doubling) {
    for_each_field(check_gaps, 3);
}

TEST(sums_of_the_wanted_weight_are_listed) {
    enum { ROWS = 200, MOST_LIMBS = 5 };
    uint64_t seed = 13, base[MOST_LIMBS], matrix[ROWS * MOST_LIMBS];
    uint16_t index[ROWS];
    for (size_t b = 0; ff_backend_at(b); b++)
        for (unsigned limbs = 1; limbs <= MOST_LIMBS; limbs++) {
            for (size_t k = 0; k < (size_t)ROWS * limbs; k++)
                base[k % limbs] = ref_random(&seed), matrix[k] = ref_random(&seed);
            const unsigned least = 32 * limbs - 1, most = least + limbs % 3;
            const size_t found = ff_backend_at(b)->ops[limbs % 3]->sums_of_weight(
                index, base, matrix, limbs, ROWS, least, most);
            size_t expected = 0;
            for (size_t k = 0; k < ROWS; k++) {
                unsigned ones = 0;
                for (unsigned j = 0; j < 64 * limbs; j++)
                    ones += (base[j / 64] ^ matrix[k * limbs + j / 64]) >> j % 64 & 1;
                if (ones >= least && ones <= most)
                    REQUIRE(expected < found && index[expected++] == k);
            }
            REQUIRE(found == expected && found);
        }
}

RUN_TESTS(CASE(sums_of_the_wanted_weight_are_listed), CASE(rows_of_any_width_are_sorted),
          CASE(hex_is_what_printf_gives), CASE(decimals_are_what_printf_gives),
          CASE(selection_keeps_the_right_lanes), CASE(batches_are_compacted_and_turned_into_rows),
          CASE(a_sweep_has_each_candidate_once), CASE(a_sweep_tells_which_candidate_comes_first),
          CASE(gaps_are_found_in_every_doubling))
