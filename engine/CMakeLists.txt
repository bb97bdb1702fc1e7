include(${PROJECT_SOURCE_DIR}/cmake/Catalog.cmake)
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
set(public_include ${CMAKE_CURRENT_SOURCE_DIR}/include)
set(libraries gfcomplete::gfcomplete gmp::gmp jansson::jansson nifticdf::nifticdf
              zlib::zlib OpenMP::OpenMP_C Threads::Threads m)

add_library(bchmin_engine OBJECT ${sources} ${CMAKE_CURRENT_BINARY_DIR}/catalog.c)
target_include_directories(bchmin_engine PRIVATE ${public_include} ${PROJECT_SOURCE_DIR})
target_compile_definitions(bchmin_engine PRIVATE BCHMIN_VERSION="${PROJECT_VERSION}")
target_link_libraries(bchmin_engine PRIVATE ${libraries} xxhash::xxhash)
set(objects $<TARGET_OBJECTS:bchmin_engine> ${BCHMIN_KERNEL_OBJECTS})

# Every symbol is visible here. The program, tests and benchmarks link to it; it is not installed.
add_library(bchmin_internal STATIC ${objects})
target_include_directories(bchmin_internal INTERFACE ${public_include})
target_link_libraries(bchmin_internal INTERFACE ${libraries})

add_library(bchmin_shared SHARED ${objects})
target_include_directories(bchmin_shared INTERFACE $<BUILD_INTERFACE:${public_include}>
                           $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(bchmin_shared PRIVATE ${libraries})
set_target_properties(bchmin_shared PROPERTIES OUTPUT_NAME bchmin EXPORT_NAME bchmin)
add_library(bchmin::bchmin ALIAS bchmin_shared)
if(SKBUILD)
  return()
endif()
set_target_properties(bchmin_shared PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 0)

# An archive ignores visibility. So the installed one holds a single object, in which the hidden
# symbols are local and cannot clash with the caller's.
add_custom_command(
  OUTPUT bchmin.o
  COMMAND ${CMAKE_LINKER} -r -o bchmin.o --whole-archive $<TARGET_FILE:bchmin_internal>
  COMMAND ${CMAKE_OBJCOPY} --localize-hidden bchmin.o
  DEPENDS bchmin_internal
  VERBATIM)
add_library(bchmin_static STATIC ${CMAKE_CURRENT_BINARY_DIR}/bchmin.o)
set_target_properties(bchmin_static PROPERTIES OUTPUT_NAME bchmin LINKER_LANGUAGE C)
