# libsparsegb, shared and static. Both hold one object: the whole engine, linked to itself, in
# which every symbol that src/sparsegb.h does not declare has been made local.
set(whole ${PROJECT_BINARY_DIR}/sparsegb.o)
add_custom_command(OUTPUT ${whole} DEPENDS sgb_engine VERBATIM
  COMMENT "Hiding the engine's internal symbols"
  COMMAND ${CMAKE_LINKER} -r --whole-archive $<TARGET_FILE:sgb_engine> -o ${whole}
  COMMAND ${CMAKE_OBJCOPY} --localize-hidden ${whole})
add_custom_target(sgb_whole DEPENDS ${whole})

add_library(sgb_shared SHARED ${whole})
add_library(sgb_static STATIC ${whole})
set_target_properties(sgb_shared PROPERTIES EXPORT_NAME sparsegb VERSION ${PROJECT_VERSION}
                                            SOVERSION ${PROJECT_VERSION_MAJOR})
set_target_properties(sgb_static PROPERTIES EXPORT_NAME static)
foreach(library sgb_shared sgb_static)
  add_dependencies(${library} sgb_whole)
  set_target_properties(${library} PROPERTIES OUTPUT_NAME sparsegb LINKER_LANGUAGE C)
  target_link_libraries(${library} PRIVATE ${sgb_libraries})
  target_include_directories(${library} INTERFACE $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
endforeach()

# The OpenMP runtime is not safe to unload, so dlclose leaves the library mapped.
target_link_options(sgb_shared PRIVATE LINKER:-z,nodelete)
