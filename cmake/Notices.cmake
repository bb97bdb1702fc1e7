# What a binary package must say: our own licence, and that of xxHash, whose code is compiled in.
# The second is the comment that opens the header that the build used.
file(READ ${PROJECT_SOURCE_DIR}/LICENSE own)
file(READ ${xxhash_INCLUDE_DIR}/xxhash.h header LIMIT 8192)
string(FIND "${header}" "*/" end)
string(SUBSTRING "${header}" 0 ${end} notice)
if(NOT notice MATCHES "Copyright.*Redistributions in binary form")
  message(FATAL_ERROR "xxhash.h does not start with its licence, which the packages must carry.")
endif()
string(REGEX REPLACE "(^/|\n )\\* ?" "\n" notice "${notice}")
set(BCHMIN_NOTICES ${PROJECT_BINARY_DIR}/NOTICES)
file(WRITE ${BCHMIN_NOTICES} "${own}\n\nbchmin includes xxHash:\n${notice}\n")
