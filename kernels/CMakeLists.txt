add_library(bchmin_kernels OBJECT batch.c bits.c dispatch.c field.c gfcomplete_product.c)
target_include_directories(bchmin_kernels PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(bchmin_kernels PUBLIC gfcomplete::gfcomplete Threads::Threads)
set(objects $<TARGET_OBJECTS:bchmin_kernels>)

# GCC otherwise unrolls every loop over a small array in full, which only lengthens the build.
if(CMAKE_C_COMPILER_ID STREQUAL GNU)
  set(leaner --param=max-completely-peel-times=8 --param=vect-epilogues-nomask=0)
elseif(BCHMIN_SANITIZE)
  set(leaner -finline-hint-functions -mllvm -inlinehint-threshold=60 -fno-unroll-loops -Wno-pass-failed)
endif()

# One set of flags for each instruction set, and one object for each lane width. A short loop that
# crosses a cache line is markedly slower, so loops are aligned and the linker has no say in that.
macro(add_backend name source)
  foreach(bits 16 32 64)
    set(target bchmin_${name}_${bits})
    add_library(${target} OBJECT isa/${source})
    target_compile_definitions(${target} PRIVATE LANE_BITS=${bits} OPS_TABLE=ff_${name}_${bits})
    target_compile_options(${target} PRIVATE ${ARGN} ${leaner} -falign-loops=32)
    list(APPEND objects $<TARGET_OBJECTS:${target}>)
  endforeach()
endmacro()

add_backend(portable portable.c)
add_backend(gfcomplete gfcomplete.c)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|AMD64|amd64)$")
  set(sse -msse4.2 -mpclmul -mpopcnt)
  set(avx2 ${sse} -mavx2 -mbmi -mbmi2 -mtune=skylake)
  set(avx512 ${avx2} -mavx512f -mavx512bw -mavx512dq -mavx512vl -mprefer-vector-width=512)
  add_backend(sse sse.c ${sse})
  add_backend(avx2 avx2.c ${avx2})
  add_backend(avx512 avx512.c ${avx512})
  add_backend(avx512_vpclmul avx512.c ${avx512} -mvpclmulqdq)
elseif(CMAKE_SYSTEM_PROCESSOR MATCHES "^(aarch64|arm64)$")
  add_backend(neon neon.c -march=armv8-a+crypto)
endif()

set(BCHMIN_KERNEL_OBJECTS ${objects} PARENT_SCOPE)
