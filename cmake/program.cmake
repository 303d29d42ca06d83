file(GLOB cli_sources CONFIGURE_DEPENDS src/cli/*.c)
list(FILTER cli_sources EXCLUDE REGEX "/main\\.c$")
add_library(sgb_cli STATIC ${cli_sources})
target_link_libraries(sgb_cli PUBLIC sgb_bench Threads::Threads)

add_executable(sparsegb src/cli/main.c)
target_link_libraries(sparsegb PRIVATE sgb_allocator sgb_cli)

# The man page and the completion script come from the table that the program parses by.
file(GLOB manual_sources CONFIGURE_DEPENDS src/cli/manual/*.c)
add_executable(sgb_manual ${manual_sources})
target_link_libraries(sgb_manual PRIVATE sgb_cli)
if(NOT CMAKE_CROSSCOMPILING OR CMAKE_CROSSCOMPILING_EMULATOR)
  add_custom_command(OUTPUT sparsegb.1 sparsegb.bash DEPENDS sgb_manual
                     COMMAND sgb_manual sparsegb.1 sparsegb.bash)
  add_custom_target(manual ALL DEPENDS sparsegb.1 sparsegb.bash)
endif()
