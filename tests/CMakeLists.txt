find_dependency_files(cmocka libcmocka-dev cmocka.h cmocka)

add_library(bchmin_harness STATIC harness.c reference/decoder.c reference/field.c reference/words.c)
target_include_directories(bchmin_harness PUBLIC ${PROJECT_SOURCE_DIR})
target_compile_definitions(bchmin_harness PRIVATE BCHMIN_DATA="${PROJECT_SOURCE_DIR}/data")
target_link_libraries(bchmin_harness PUBLIC bchmin_internal cmocka::cmocka)

add_executable(reference-decoder reference/decoder_program.c reference/decoder.c reference/field.c)
add_library(reference-library MODULE reference/decoder_library.c reference/decoder.c reference/field.c)
add_dependencies(reference-decoder reference-library)

file(GLOB tests CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} kernels/test_*.c engine/test_*.c)
foreach(source ${tests})
  string(REGEX REPLACE "/test_(.*)\\.c$" "_\\1" name ${source})
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE bchmin_harness)
  add_test(NAME ${name} COMMAND ${name})
  # Tests run side by side, and spinning threads would take each other's cores.
  set_tests_properties(${name} PROPERTIES ENVIRONMENT OMP_WAIT_POLICY=passive)
endforeach()

target_link_options(engine_surplus PRIVATE LINKER:--wrap=method_offer)

# These two take a sample here. scripts/check-every-request runs them in full.
set_property(TEST engine_small_requests engine_every_distance APPEND PROPERTY ENVIRONMENT BCHMIN_TEST_EFFORT=0)

# The programs that were written for earlier releases use the shared library, as their users do.
file(GLOB programs CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} releases/*/program.c)
foreach(source ${programs})
  string(REGEX REPLACE "releases/(.*)/program\\.c$" "release_\\1" name ${source})
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE bchmin::bchmin)
  add_test(NAME ${name} COMMAND ${name})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT OMP_WAIT_POLICY=passive)
endforeach()

# scripts/check-interface reads the types of bchmin.h from the debugging information. Only the files
# that define its functions get that, so a compiler cache can share the others with a plain build.
get_target_property(engine_sources bchmin_engine SOURCES)
foreach(source ${engine_sources})
  if(EXISTS ${source})
    file(STRINGS ${source} public REGEX "^[a-z].*[ *]bchmin_[a-z_]+\\(")
    if(public)
      set_source_files_properties(${source} TARGET_DIRECTORY bchmin_engine PROPERTIES COMPILE_OPTIONS -g)
    endif()
  endif()
endforeach()
