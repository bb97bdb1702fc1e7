find_dependency_files(jansson libjansson-dev jansson.h jansson)
file(GLOB_RECURSE sources CONFIGURE_DEPENDS ../engine/files/*.c ../engine/tasks/*.c)
file(GLOB commands CONFIGURE_DEPENDS commands/*.c)

# What the fuzzers share with the program.
add_library(bchmin_cli STATIC arguments.c child.c report.c signals.c ${sources})
target_include_directories(bchmin_cli PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(bchmin_cli PUBLIC bchmin_internal jansson::jansson)

add_executable(bchmin main.c ${commands})
target_link_libraries(bchmin PRIVATE bchmin_cli)
set_target_properties(bchmin PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
if(BCHMIN_MPI)
  find_package(MPI REQUIRED COMPONENTS C)
  target_sources(bchmin PRIVATE cluster_mpi.c)
  target_link_libraries(bchmin PRIVATE MPI::MPI_C)
else()
  target_sources(bchmin PRIVATE cluster_none.c)
endif()
