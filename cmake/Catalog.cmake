# Turns the tables of data/ into C, so that an installed library reads no file.

# Appends to `catalog` an array with a row for each line; `row` refers to its columns as \1, \2, ...
function(append_table declaration file columns row)
  set(path ${PROJECT_SOURCE_DIR}/data/${file})
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${path})
  file(STRINGS ${path} lines REGEX "^[^#]*\t")
  list(POP_FRONT lines)
  math(EXPR others "${columns} - 1")
  string(REPEAT "\t([^\t]*)" ${others} pattern)
  list(TRANSFORM lines REPLACE "^([^\t]+)${pattern}$" "    {${row}},\n")
  string(CONCAT rows ${lines})
  set(catalog "${catalog}\nconst ${declaration}[] = {\n${rows}    {0}};\n" PARENT_SCOPE)
endfunction()

set(catalog "#include \"engine/code/catalog.h\"\n")
append_table("known_polynomial known_polynomials" polynomials.tsv 3 [[\1, "\2", "\3"]])
append_table("preset presets" codes.tsv 9 [["\1", "\2", \3, \4, \5, \6, \7, "\9", "\8"]])
append_table("published_count published_counts" weight_counts.tsv 4 [[\1, \2, \3]])
file(CONFIGURE OUTPUT catalog.c CONTENT "${catalog}" @ONLY)
