set(embedded ${CMAKE_CURRENT_BINARY_DIR}/embedded.c)
add_custom_target(sgb_embed BYPRODUCTS ${embedded} VERBATIM
  COMMENT "Recording the commit and the datasets"
  COMMAND ${CMAKE_COMMAND} -DSOURCE_DIR=${PROJECT_SOURCE_DIR} -DOUTPUT=${embedded}
          "-DCOMPILER=${CMAKE_C_COMPILER_ID} ${CMAKE_C_COMPILER_VERSION}"
          -P ${CMAKE_CURRENT_SOURCE_DIR}/results/embed.cmake)

file(GLOB bench_sources CONFIGURE_DEPENDS *.c */*.c)
add_library(sgb_bench STATIC ${bench_sources} ${embedded})
add_dependencies(sgb_bench sgb_embed)
target_link_libraries(sgb_bench PUBLIC sgb_engine PkgConfig::JANSSON)

add_subdirectory(kernels/peers)
