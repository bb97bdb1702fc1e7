/* Picks back ends at run time. This file is compiled for the baseline CPU. */
#include "ops.h"

#include <string.h>

#ifdef __aarch64__
#include <asm/hwcap.h>
#include <sys/auxv.h>
#endif

/* The build compiles each file of isa/ once for each lane width, and names the table. */
#define DECLARE(isa) extern const ff_ops ff_##isa##_16, ff_##isa##_32, ff_##isa##_64
#define TABLES(isa)                                                                                \
    { &ff_##isa##_16, &ff_##isa##_32, &ff_##isa##_64 }

/* Lanes of 16 bits use no carry-less instruction. */
#define VPCLMUL_TABLES(isa)                                                                        \
    { &ff_##isa##_16, &ff_##isa##_vpclmul_32, &ff_##isa##_vpclmul_64 }

DECLARE(portable);
DECLARE(gfcomplete);

static bool always(void) {
    return true;
}

DECLARE(sse);
DECLARE(avx2);
DECLARE(avx2_vpclmul);
DECLARE(avx512);
DECLARE(avx512_vpclmul);

#if defined(__x86_64__) && !defined(BCHMIN_EMULATED)
/* The builtin checks XGETBV too, so it also knows whether the OS saves the wide registers. */
static bool has_sse(void) {
    return __builtin_cpu_supports("sse4.2") && __builtin_cpu_supports("pclmul") &&
           __builtin_cpu_supports("popcnt");
}

static bool has_avx2(void) {
    return has_sse() && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") &&
           __builtin_cpu_supports("bmi2");
}

static bool has_avx2_vpclmul(void) {
    return has_avx2() && __builtin_cpu_supports("vpclmulqdq");
}

static bool has_avx512(void) {
    return has_avx2() && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw") &&
           __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl");
}

static bool has_avx512_vpclmul(void) {
    return has_avx512() && __builtin_cpu_supports("vpclmulqdq");
}
#endif

#if defined(__aarch64__) && !defined(BCHMIN_EMULATED)
DECLARE(neon);

static bool has_pmull(void) {
    return getauxval(AT_HWCAP) & HWCAP_PMULL;
}
#endif

static const ff_backend backends[] = {
#ifdef BCHMIN_EMULATED
    {"avx512-vpclmul", "AVX-512 with VPCLMULQDQ, emulated", always, VPCLMUL_TABLES(avx512)},
    {"avx2-vpclmul", "AVX2 with VPCLMULQDQ, emulated", always, VPCLMUL_TABLES(avx2)},
#elif defined(__x86_64__)
    {"avx512-vpclmul", "AVX-512 with VPCLMULQDQ", has_avx512_vpclmul, VPCLMUL_TABLES(avx512)},
    {"avx512", "AVX-512 with 128-bit PCLMULQDQ", has_avx512, TABLES(avx512)},
    {"avx2-vpclmul", "AVX2 with VPCLMULQDQ", has_avx2_vpclmul, VPCLMUL_TABLES(avx2)},
    {"avx2", "AVX2 with PCLMULQDQ", has_avx2, TABLES(avx2)},
    {"sse", "SSE4.2 with PCLMULQDQ", has_sse, TABLES(sse)},
#elif defined(__aarch64__)
    {"neon", "NEON with PMULL", has_pmull, TABLES(neon)},
#endif
    {"portable", "C without intrinsics", always, TABLES(portable)},
    {"gf-complete", "products from gf-complete", always, TABLES(gfcomplete)},
};

const ff_backend *ff_backend_at(size_t index) {
    for (size_t k = 0; k < sizeof backends / sizeof *backends; k++)
        if (backends[k].runs_here() && index-- == 0)
            return &backends[k];
    return NULL;
}

const ff_backend *ff_backend_named(const char *name) {
    const ff_backend *backend;
    for (size_t k = 0; (backend = ff_backend_at(k)); k++)
        if (!strcmp(backend->name, name))
            break;
    return backend;
}
