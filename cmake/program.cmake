file(GLOB cli_sources CONFIGURE_DEPENDS src/cli/*.c src/cli/usage/*.c)
list(FILTER cli_sources EXCLUDE REGEX "/main\\.c$")
add_library(sgb_cli STATIC ${cli_sources})
target_link_libraries(sgb_cli PUBLIC sgb_bench Threads::Threads)

add_executable(sparsegb src/cli/main.c)
target_link_libraries(sparsegb PRIVATE sgb_allocator sgb_cli sgb_bench sgb_engine)

# The stand-in for msolve. It comes with the program, so every script that builds that has it too.
file(GLOB compat_sources CONFIGURE_DEPENDS src/compat/*.c)
add_executable(sgb_compat ${compat_sources})
target_link_libraries(sgb_compat PRIVATE sgb_allocator sgb_cli sgb_bench sgb_engine)
set_target_properties(sgb_compat PROPERTIES OUTPUT_NAME msolve
                      RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/compat)
add_dependencies(sparsegb sgb_compat)

# The same program on MPI, which nothing else links to.
if(SGB_MPI)
  find_package(MPI QUIET COMPONENTS C)
endif()
if(SGB_MPI AND MPI_C_FOUND)
  file(GLOB mpi_sources CONFIGURE_DEPENDS src/mpi/*.c)
  add_executable(sparsegb-mpi ${mpi_sources})
  target_link_libraries(sparsegb-mpi PRIVATE sgb_allocator sgb_cli sgb_bench sgb_engine MPI::MPI_C)
elseif(SGB_MPI)
  message(STATUS "MPI was not found, so sparsegb-mpi is left out")
endif()

# Many systems solve in less time than a shared library takes to load. An archive that comes first
# leaves its shared twin unused, and --as-needed then drops that. FLINT has no archive in Debian,
# and hwloc's would lose its plugins.
function(sgb_link_archive name function)
  find_library(SGB_ARCHIVE_${name} lib${name}.a HINTS ${CMAKE_C_IMPLICIT_LINK_DIRECTORIES})
  if(SGB_ARCHIVE_${name})
    # Not every system's archives are fit for a position-independent program.
    set(CMAKE_REQUIRED_LIBRARIES ${SGB_ARCHIVE_${name}} Threads::Threads ${CMAKE_DL_LIBS})
    check_function_exists(${function} SGB_ARCHIVE_${name}_LINKS)
    if(SGB_ARCHIVE_${name}_LINKS)
      target_link_libraries(sparsegb PRIVATE ${SGB_ARCHIVE_${name}})
      target_link_libraries(sgb_compat PRIVATE ${SGB_ARCHIVE_${name}})
    endif()
  endif()
endfunction()
if(SGB_FAST_START AND NOT SGB_SANITIZE)
  include(CheckFunctionExists)
  sgb_link_archive(jansson json_loads)
  sgb_link_archive(nettle nettle_sha256_init)
  if("gomp" IN_LIST OpenMP_C_LIB_NAMES)
    sgb_link_archive(gomp GOMP_parallel)
  endif()
endif()

# The man page and the completion script come from the table that the program parses by.
file(GLOB manual_sources CONFIGURE_DEPENDS src/cli/manual/*.c)
add_executable(sgb_manual ${manual_sources})
target_link_libraries(sgb_manual PRIVATE sgb_cli)
if(NOT CMAKE_CROSSCOMPILING OR CMAKE_CROSSCOMPILING_EMULATOR)
  add_custom_command(OUTPUT sparsegb.1 sparsegb.bash DEPENDS sgb_manual
                     COMMAND sgb_manual sparsegb.1 sparsegb.bash)
  add_custom_target(manual ALL DEPENDS sparsegb.1 sparsegb.bash)
endif()
