# The optional peer of `bench kernels`: cmake --build build --target fflas
# FFLAS-FFPACK picks its vector code when it is compiled, so this one program is built for the
# machine at hand. It takes a minute to compile, and is neither built by default nor installed.
pkg_check_modules(FFLAS QUIET fflas-ffpack)
find_program(SGB_PEER_COMPILER NAMES c++ g++ clang++)
if(FFLAS_FOUND AND SGB_PEER_COMPILER)
  set(program ${PROJECT_BINARY_DIR}/sparsegb-fflas)
  add_custom_command(OUTPUT ${program} DEPENDS main.cpp VERBATIM
    COMMAND ${SGB_PEER_COMPILER} ${FFLAS_CFLAGS} -O3 -march=native -DNDEBUG
            ${CMAKE_CURRENT_SOURCE_DIR}/main.cpp -o ${program} ${FFLAS_LDFLAGS} -ldl)
  add_custom_target(fflas DEPENDS ${program})
endif()
