# The optional peers of `bench kernels`: cmake --build build --target fflas m4rie
# They are neither built by default nor installed. FFLAS-FFPACK picks its vector code when it is
# compiled, which takes a minute, so these programs are built for the machine at hand.
function(sgb_add_peer name package compiler source)
  pkg_check_modules(PEER_${name} QUIET ${package})
  if(PEER_${name}_FOUND AND compiler)
    set(program ${PROJECT_BINARY_DIR}/sparsegb-${name})
    add_custom_command(OUTPUT ${program} DEPENDS ${source} VERBATIM
      COMMAND ${compiler} ${PEER_${name}_CFLAGS} -O3 -march=native -DNDEBUG
              ${CMAKE_CURRENT_SOURCE_DIR}/${source} -o ${program} ${PEER_${name}_LDFLAGS} -ldl)
    add_custom_target(${name} DEPENDS ${program})
  endif()
endfunction()

find_program(SGB_PEER_COMPILER NAMES c++ g++ clang++)
sgb_add_peer(fflas fflas-ffpack ${SGB_PEER_COMPILER} fflas.cpp)
sgb_add_peer(m4rie "m4rie;m4ri" ${CMAKE_C_COMPILER} m4rie.c)
