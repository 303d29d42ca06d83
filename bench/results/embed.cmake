# Writes OUTPUT, the C file that defines what build.h declares. It runs at every build, and leaves
# the file alone unless the commit or a dataset has changed.
set(commit unknown)
set(commit_date "")
if(EXISTS ${SOURCE_DIR}/.git)
  execute_process(COMMAND git describe --always --dirty --abbrev=12 --exclude=*
                  WORKING_DIRECTORY ${SOURCE_DIR} OUTPUT_VARIABLE described RESULT_VARIABLE failed
                  OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
  if(NOT failed)
    set(commit ${described})
    execute_process(COMMAND git show --no-patch --no-show-signature --format=%cI HEAD
                    WORKING_DIRECTORY ${SOURCE_DIR} OUTPUT_VARIABLE commit_date
                    OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
  endif()
endif()

file(GLOB paths RELATIVE ${SOURCE_DIR}/datasets ${SOURCE_DIR}/datasets/*.json
     ${SOURCE_DIR}/datasets/paper/*.json ${SOURCE_DIR}/datasets/examples/*.ms ${SOURCE_DIR}/datasets/large/*.ms)
set(datasets "")
foreach(path IN LISTS paths)
  file(READ ${SOURCE_DIR}/datasets/${path} hex HEX)
  file(SIZE ${SOURCE_DIR}/datasets/${path} size)
  string(REGEX REPLACE "(..)" "0x\\1," bytes "${hex}")
  string(APPEND datasets "    {\"${path}\", (const unsigned char[]){${bytes}0}, ${size}},\n")
endforeach()

file(CONFIGURE OUTPUT ${OUTPUT} @ONLY CONTENT [[
#include "bench/results/build.h"

const char sgb_build_commit[] = "@commit@";
const char sgb_build_commit_date[] = "@commit_date@";
const char sgb_build_compiler[] = "@COMPILER@";
const char sgb_build_version[] = "sparsegb " SGB_VERSION " (commit @commit@, @COMPILER@)";

const sgb_dataset sgb_datasets[] = {
@datasets@    {NULL, NULL, 0},
};
]])
