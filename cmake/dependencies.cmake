find_package(OpenMP REQUIRED COMPONENTS C)
find_package(Threads REQUIRED)
if(NOT SGB_LIBRARY_ONLY)
  find_package(PkgConfig REQUIRED)
  pkg_check_modules(JANSSON REQUIRED IMPORTED_TARGET jansson)
endif()

# The library's own dependencies are found without pkg-config. FLINT 2.9 has no file for it, and the
# pkg-config of an environment such as Sage's does not see the system's files.
find_path(HWLOC_INCLUDE_DIR hwloc.h REQUIRED)
find_library(HWLOC_LIBRARY hwloc REQUIRED)
find_path(FLINT_INCLUDE_DIR flint/flint.h REQUIRED)
find_library(FLINT_LIBRARY flint REQUIRED)
find_library(GMP_LIBRARY gmp REQUIRED)

# Nettle's SHA-256 seeds the random choices.
find_path(NETTLE_INCLUDE_DIR nettle/sha2.h REQUIRED)
find_library(NETTLE_LIBRARY nettle REQUIRED)

# What the engine links to, and so what users of the static library must.
set(sgb_libraries ${OpenMP_C_LIBRARIES} ${HWLOC_LIBRARY} ${FLINT_LIBRARY} ${GMP_LIBRARY}
                  ${NETTLE_LIBRARY} ${CMAKE_DL_LIBS} m)

add_library(sgb_dependencies INTERFACE)
target_include_directories(sgb_dependencies SYSTEM INTERFACE ${FLINT_INCLUDE_DIR}
                           ${HWLOC_INCLUDE_DIR} ${NETTLE_INCLUDE_DIR})
target_link_libraries(sgb_dependencies INTERFACE OpenMP::OpenMP_C ${sgb_libraries})

# Arb is part of FLINT 3. Beside FLINT 2 it is a library of its own, which the engine loads by its
# soname when it first needs real points (src/rational/real/balls.h).
if(NOT EXISTS ${FLINT_INCLUDE_DIR}/flint/arb.h)
  find_path(ARB_INCLUDE_DIR arb.h HINTS ${FLINT_INCLUDE_DIR} REQUIRED)
  get_filename_component(flint_directory ${FLINT_LIBRARY} DIRECTORY)
  find_library(ARB_LIBRARY NAMES flint-arb arb HINTS ${flint_directory} REQUIRED)
  file(REAL_PATH ${ARB_LIBRARY} arb_file)
  string(REGEX REPLACE "(\\.so\\.[0-9]+)[.0-9]*$" "\\1" arb_soname ${arb_file})
  if(EXISTS ${arb_soname})
    set(arb_file ${arb_soname})
  endif()
  target_include_directories(sgb_dependencies SYSTEM INTERFACE ${ARB_INCLUDE_DIR})
  set_source_files_properties(src/rational/real/balls.c PROPERTIES
                              COMPILE_DEFINITIONS SGB_ARB_LIBRARY="${arb_file}")
endif()

# jemalloc belongs to the program, not the library: its static TLS can fail under dlopen, and the
# sanitisers bring their own allocator. The engine refers to it weakly, which by itself would make
# the linker keep neither an archive's member nor a shared library.
add_library(sgb_allocator INTERFACE)
if(SGB_JEMALLOC AND NOT SGB_SANITIZE AND NOT SGB_LIBRARY_ONLY)
  find_library(JEMALLOC_LIBRARY jemalloc REQUIRED)
  find_path(JEMALLOC_INCLUDE_DIR jemalloc/jemalloc.h REQUIRED)
  target_include_directories(sgb_dependencies SYSTEM INTERFACE ${JEMALLOC_INCLUDE_DIR})
  target_sources(sgb_allocator INTERFACE ${CMAKE_CURRENT_LIST_DIR}/heap.c)
  find_library(JEMALLOC_ARCHIVE libjemalloc_pic.a)
  if(SGB_FAST_START AND JEMALLOC_ARCHIVE)
    target_link_options(sgb_allocator INTERFACE LINKER:--undefined=mallocx)
    target_link_libraries(sgb_allocator INTERFACE ${JEMALLOC_ARCHIVE})
  else()
    target_link_libraries(sgb_allocator INTERFACE
                          -Wl,--push-state,--no-as-needed ${JEMALLOC_LIBRARY} -Wl,--pop-state)
  endif()
endif()
if(SGB_SANITIZE)
  target_sources(sgb_allocator INTERFACE ${CMAKE_CURRENT_LIST_DIR}/sanitizers.c)
endif()
