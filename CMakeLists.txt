cmake_minimum_required(VERSION 3.21)
project(sparsegb VERSION 1.0.0 LANGUAGES C
        DESCRIPTION "Solver for sparse polynomial systems over prime fields")

option(SGB_WERROR "Treat warnings as errors" OFF)
option(SGB_JEMALLOC "Link jemalloc into the program" ON)
option(SGB_TESTS "Build the tests" ON)
set(SGB_SANITIZE "" CACHE STRING "Sanitisers, as for -fsanitize")

include(cmake/compiler.cmake)
include(cmake/dependencies.cmake)

add_subdirectory(kernels)

# The engine: every layer from src/base up to the public header.
file(GLOB engine_sources CONFIGURE_DEPENDS src/*.c src/*/*.c src/*/*/*.c)
list(FILTER engine_sources EXCLUDE REGEX "/src/cli/[^/]*$")
add_library(sgb_engine STATIC ${engine_sources} $<TARGET_OBJECTS:sgb_kernels>)
target_include_directories(sgb_engine PUBLIC src .)
target_link_libraries(sgb_engine PUBLIC sgb_dependencies)

add_subdirectory(bench)

file(GLOB cli_sources CONFIGURE_DEPENDS src/cli/*.c)
if(cli_sources)
  add_executable(sparsegb ${cli_sources})
  target_link_libraries(sparsegb PRIVATE sgb_bench sgb_engine sgb_allocator)
endif()

if(SGB_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
