# Only the parsers guide the search: counting the arithmetic would slow it tenfold.
set(engine ${PROJECT_SOURCE_DIR}/engine)
file(GLOB_RECURSE parsers CONFIGURE_DEPENDS ${engine}/files/*.c)
foreach(file code/code code/dimensions code/field_choice code/genpoly_text api/options testing/judge
             util/parse)
  list(APPEND parsers ${engine}/${file}.c)
endforeach()
set_source_files_properties(${parsers} TARGET_DIRECTORY bchmin_engine
                            PROPERTIES COMPILE_OPTIONS -fsanitize=fuzzer-no-link)
foreach(name text npy options records answers)
  add_executable(fuzz_${name} fuzz_${name}.c)
  target_include_directories(fuzz_${name} PRIVATE ${PROJECT_SOURCE_DIR})
  target_link_libraries(fuzz_${name} PRIVATE bchmin_internal)
  target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
endforeach()
