find_package(PkgConfig REQUIRED)
find_package(OpenMP REQUIRED COMPONENTS C)
pkg_check_modules(HWLOC REQUIRED IMPORTED_TARGET hwloc>=2.0)
pkg_check_modules(JANSSON REQUIRED IMPORTED_TARGET jansson)

# FLINT 2.9 has no pkg-config file.
find_path(FLINT_INCLUDE_DIR flint/flint.h REQUIRED)
find_library(FLINT_LIBRARY flint REQUIRED)
find_library(GMP_LIBRARY gmp REQUIRED)

add_library(sgb_dependencies INTERFACE)
target_include_directories(sgb_dependencies SYSTEM INTERFACE ${FLINT_INCLUDE_DIR})
target_link_libraries(sgb_dependencies INTERFACE OpenMP::OpenMP_C PkgConfig::HWLOC
                      ${FLINT_LIBRARY} ${GMP_LIBRARY} ${CMAKE_DL_LIBS} m)

# jemalloc belongs to the program, not the library: its static TLS can fail under dlopen, and the
# sanitisers bring their own allocator.
add_library(sgb_allocator INTERFACE)
if(SGB_JEMALLOC AND NOT SGB_SANITIZE)
  find_library(JEMALLOC_LIBRARY jemalloc REQUIRED)
  target_link_libraries(sgb_allocator INTERFACE ${JEMALLOC_LIBRARY})
endif()
if(SGB_SANITIZE)
  target_sources(sgb_allocator INTERFACE ${CMAKE_CURRENT_LIST_DIR}/sanitizers.c)
endif()
