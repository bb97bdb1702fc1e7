/* Logarithms by each of their three methods, against powers from the reference. */
#include "../harness.h"
#include "engine/code/code.h"

enum { SAMPLES = 200 };

/* The small positions and the multiples of 2^(m/2) + 1 are the special cases of an even m. */
static void check_field(const bchmin_code *code, uint64_t *seed) {
    const ref_field f = field_of(code);
    const uint64_t mask = code->field.mask, step = bit(f.m / 2) + 1;
    uint64_t positions[SAMPLES], values[SAMPLES];
    uint32_t lanes[SAMPLES], wide[SAMPLES];
    const size_t count = f.m > 27 && f.m % 2 ? SAMPLES / 10 : SAMPLES;
    for (size_t k = 0; k < count; k++) {
        const uint64_t drawn = ref_random(seed) % mask;
        positions[k] = k == 0  ? mask
                       : k < 4 ? (mask - 2 + k) % mask
                       : k % 2 ? drawn
                               : (drawn / step * step + k % 3) % mask;
        values[k] = k ? ref_pow(f, 2, positions[k]) : 0;
    }
    ff_narrow(&code->field, lanes, values, count);
    REQUIRE(bchmin_to_positions(code, values, count, NULL) == BCHMIN_OK);
    positions_of(code->logs, wide, lanes, count);
    for (size_t k = 0; k < count; k++)
        REQUIRE(element_at(code->logs, positions[k]) == ff_get(&code->field, lanes, k));
    replace_by_positions(code->logs, lanes, count);
    for (size_t k = 0; k < count; k++)
        REQUIRE(values[k] == positions[k] && wide[k] == positions[k] &&
                ff_get(&code->field, lanes, k) == positions[k]);
}

TEST(the_position_of_a_power_is_its_exponent) {
    uint64_t seed = 5;
    for (unsigned m = 2; m <= 32; m += effort() || m < 20 ? 1 : 3) {
        bchmin_code *code = code_of("m=%u", m);
        check_field(code, &seed);
        bchmin_code_free(code);
    }
    bchmin_code *dense = code_of("poly=0x104c11db7"); /* CRC-32's */
    check_field(dense, &seed);
    bchmin_code_free(dense);
}

RUN_TESTS(CASE(the_position_of_a_power_is_its_exponent))
