#include "../harness.h"
#include "engine/code/code.h"
#include "engine/field/cubic.h"
#include "engine/util/memory.h"

enum { N = 96, STRIDE = N + 32 };

/* The roots of x^3 + p x + q are the non-zero ones of a linear map, so its rank counts them. */
static unsigned count_roots(ref_field f, uint64_t p, uint64_t q) {
    uint64_t images[64];
    for (unsigned k = 0; k < f.m; k++) {
        const uint64_t x = bit(k), square = ref_mul(f, x, x);
        images[k] = ref_mul(f, square, square ^ p) ^ ref_mul(f, q, x);
    }
    return (1U << (f.m - ref_rank(images, f.m, 1))) - 1;
}

static bool is_root(ref_field f, uint64_t p, uint64_t q, uint64_t x) {
    return ref_mul(f, ref_mul(f, x, x) ^ p, x) == q;
}

static void check_field(ref_field ref, uint64_t *seed, size_t *split) {
    static uint64_t lanes[6 + CUBIC_SCRATCH][STRIDE + FF_SLACK / 8];
    bchmin_code *code = code_of("poly=%s", poly_text(ref));
    const ff_field *f = &code->field;
    cubic_solver *solver = allocate_zeroed(cubic_solver_bytes(f));
    REQUIRE(solver);
    cubic_solver_init(f, solver);
    const cubics c = {lanes[0], lanes[1], lanes[2], lanes[3], lanes[4], lanes[5], lanes[6], STRIDE};
    uint64_t p[N], q[N];
    size_t n = 0, kept = 0;
    for (size_t k = 0; k < (effort() ? N : N / 4); k++) {
        p[n] = k % 8 ? ref_element(ref, seed) : 0;
        q[n] = ref_element(ref, seed);
        if (!q[n] || count_roots(ref, p[n], q[n]) == 1)
            continue;
        ff_put(f, c.w, n, ref_mul(ref, ref_pow(ref, p[n], 3), ref_pow(ref, q[n], f->mask - 2)));
        n++;
    }
    ff_narrow(f, c.p, p, n);
    ff_narrow(f, c.q, q, n);
    cubic_screen(f, solver, &c, n);
    for (size_t k = 0; k < n; k++) {
        REQUIRE((ff_get(f, c.test, k) == 0) == (count_roots(ref, p[k], q[k]) == 3));
        if (ff_get(f, c.test, k))
            continue;
        ff_put(f, c.p, kept, p[kept] = p[k]);
        ff_put(f, c.x, kept, ff_get(f, c.x, k));
        ff_put(f, c.y, kept, ff_get(f, c.y, k));
        q[kept++] = q[k];
    }
    cubic_finish(f, solver, &c, kept);
    for (size_t k = 0; k < kept; k++) {
        const uint64_t x = ff_get(f, c.x, k), y = ff_get(f, c.y, k);
        REQUIRE(x != y && is_root(ref, p[k], q[k], x) && is_root(ref, p[k], q[k], y));
    }
    split[solver->method] += kept;
    free(solver);
    bchmin_code_free(code);
}

TEST(every_method_finds_just_the_cubics_with_three_roots) {
    uint64_t seed = 12;
    size_t split[4] = {0};
    for (unsigned m = 6; m <= 64; m++)
        check_field(ref_random_field(m, &seed), &seed, split);
    for (size_t method = 0; method < 4; method++)
        assert_true(split[method] >= 5);
}

RUN_TESTS(CASE(every_method_finds_just_the_cubics_with_three_roots))
