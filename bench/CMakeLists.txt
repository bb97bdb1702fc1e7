enable_language(CXX)
find_package(benchmark REQUIRED)
find_dependency_files(ntl libntl-dev NTL/GF2E.h ntl)

add_executable(bchmin-benchmarks benchmarks.cpp ntl_route.cpp workloads.c
               table_workloads.c counting.c)
target_compile_features(bchmin-benchmarks PRIVATE cxx_std_17)
target_include_directories(bchmin-benchmarks PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(bchmin-benchmarks PRIVATE bchmin_internal benchmark::benchmark ntl::ntl)
set_source_files_properties(ntl_route.cpp PROPERTIES COMPILE_OPTIONS -O2)
