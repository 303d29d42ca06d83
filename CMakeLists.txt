cmake_minimum_required(VERSION 3.21)
project(sparsegb VERSION 1.2.0 LANGUAGES C
        DESCRIPTION "Solver for sparse polynomial systems over Q and prime fields")

option(SGB_WERROR "Treat warnings as errors" OFF)
option(SGB_JEMALLOC "Link jemalloc into the program" ON)
option(SGB_FAST_START "Link into the program those libraries that have a static archive" ON)
option(SGB_MPI "Build sparsegb-mpi, where MPI is installed" ON)
option(SGB_TESTS "Build the tests, where cmocka is installed" ON)
option(SGB_LIBRARY_ONLY "Build nothing but libsparsegb, as the Python package does" OFF)
set(SGB_SANITIZE "" CACHE STRING "Sanitisers, as for -fsanitize")

include(GNUInstallDirs)
include(cmake/compiler.cmake)
include(cmake/dependencies.cmake)

add_subdirectory(kernels)

# The engine: every layer from src/base up to the public header.
file(GLOB_RECURSE engine_sources CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} src/*.c)
list(FILTER engine_sources EXCLUDE REGEX "^src/(cli|compat|mpi)/")
add_library(sgb_engine STATIC ${engine_sources} $<TARGET_OBJECTS:sgb_kernels>)
target_include_directories(sgb_engine PUBLIC src .)
target_link_libraries(sgb_engine PUBLIC sgb_dependencies)

include(cmake/libraries.cmake)
if(SGB_LIBRARY_ONLY)
  return()
endif()

add_subdirectory(bench)
include(cmake/program.cmake)
include(cmake/install.cmake)

if(SGB_TESTS)
  pkg_check_modules(CMOCKA QUIET IMPORTED_TARGET cmocka)
endif()
if(SGB_TESTS AND CMOCKA_FOUND)
  enable_testing()
  add_subdirectory(tests)
elseif(SGB_TESTS)
  message(STATUS "cmocka was not found, so the tests are left out")
endif()
