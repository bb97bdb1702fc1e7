find_package(Threads REQUIRED)
find_package(OpenMP REQUIRED COMPONENTS C)

# Several of these ship no pkg-config file, so all are found alike, as NAME::NAME.
# With no library, the dependency is its header alone.
function(find_dependency_files name package header library)
  find_path(${name}_INCLUDE_DIR ${header} PATH_SUFFIXES nifti)
  add_library(${name}::${name} INTERFACE IMPORTED GLOBAL)
  if(library)
    find_library(${name}_LIBRARY ${library})
    target_link_libraries(${name}::${name} INTERFACE ${${name}_LIBRARY})
  endif()
  if(NOT ${name}_INCLUDE_DIR OR (library AND NOT ${name}_LIBRARY))
    message(FATAL_ERROR "${header} or its library is missing. On Debian, install ${package}.")
  endif()
  target_include_directories(${name}::${name} INTERFACE ${${name}_INCLUDE_DIR})
endfunction()

find_dependency_files(gfcomplete libgf-complete-dev gf_complete.h gf_complete)
find_dependency_files(gmp libgmp-dev gmp.h gmp)
find_dependency_files(jansson libjansson-dev jansson.h jansson)
find_dependency_files(nifticdf libnifticdf-dev nifticdf.h nifticdf)
find_dependency_files(zlib zlib1g-dev zlib.h z)
find_dependency_files(xxhash libxxhash-dev xxhash.h "")
