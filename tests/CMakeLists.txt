file(GLOB helpers_sources CONFIGURE_DEPENDS helpers/*.c)
add_library(sgb_test_helpers STATIC ${helpers_sources})
target_include_directories(sgb_test_helpers PUBLIC .)
target_link_libraries(sgb_test_helpers PUBLIC sgb_cli PkgConfig::CMOCKA)
target_compile_definitions(sgb_test_helpers PUBLIC SGB_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
                           SGB_PROGRAM="${PROJECT_BINARY_DIR}/sparsegb"
                           SGB_LIBRARY="${PROJECT_BINARY_DIR}/libsparsegb.so")

# tests/LAYER/test_NAME.c is the program test_LAYER_NAME and the test LAYER/NAME. A script
# tests/LAYER/test_NAME.sh gets the built program as its argument. Exit code 77 means skipped.
file(GLOB tests CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */test_*.c */test_*.sh)
foreach(file IN LISTS tests)
  string(REGEX REPLACE "/test_(.*)\\.(c|sh)$" "/\\1" name ${file})
  if(file MATCHES "\\.c$")
    string(REPLACE "/" "_" program "test_${name}")
    add_executable(${program} ${file})
    target_link_libraries(${program} PRIVATE sgb_allocator sgb_test_helpers)
    add_test(NAME ${name} COMMAND ${program})
  else()
    add_test(NAME ${name}
             COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/${file} ${PROJECT_BINARY_DIR}/sparsegb)
  endif()
  set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 600)
endforeach()
