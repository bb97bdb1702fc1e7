target_compile_options(bchmin_cli PRIVATE -fsanitize=fuzzer-no-link)
# Of the library, only the parsers guide the search: counting the arithmetic would slow it tenfold.
foreach(file code/code code/dimensions code/field_choice code/genpoly_text api/options testing/judge
             util/parse)
  set_source_files_properties(${PROJECT_SOURCE_DIR}/engine/${file}.c TARGET_DIRECTORY bchmin_engine
                              PROPERTIES COMPILE_OPTIONS -fsanitize=fuzzer-no-link)
endforeach()
foreach(name text npy options records answers)
  add_executable(fuzz_${name} fuzz_${name}.c)
  target_include_directories(fuzz_${name} PRIVATE ${PROJECT_SOURCE_DIR})
  target_link_libraries(fuzz_${name} PRIVATE bchmin_cli)
  target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
endforeach()
