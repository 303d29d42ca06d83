include(CMakePackageConfigHelpers)
set(data_dir ${CMAKE_INSTALL_DATADIR}/sparsegb)
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/sparsegb)

# A FLINT or OpenMP outside the loader's path is found where the build found it.
set_target_properties(sparsegb sgb_compat sgb_shared PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS sparsegb)
install(TARGETS sgb_compat DESTINATION ${CMAKE_INSTALL_LIBEXECDIR}/sparsegb) # outside PATH
install(TARGETS sgb_shared sgb_static EXPORT sparsegb)
install(FILES src/sparsegb.h TYPE INCLUDE)
install(DIRECTORY datasets DESTINATION ${data_dir})
install(PROGRAMS scripts/slurm-sweep DESTINATION ${data_dir} OPTIONAL)
install(FILES README.md TYPE DOC OPTIONAL)
install(DIRECTORY docs TYPE DOC)
if(TARGET manual)
  install(FILES ${PROJECT_BINARY_DIR}/sparsegb.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  install(FILES ${PROJECT_BINARY_DIR}/sparsegb.bash RENAME sparsegb
          DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
endif()

# find_package(sparsegb) gives sparsegb::sparsegb and sparsegb::static.
install(EXPORT sparsegb NAMESPACE sparsegb:: FILE sparsegbConfig.cmake DESTINATION ${package_dir})
write_basic_package_version_file(sparsegbConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${PROJECT_BINARY_DIR}/sparsegbConfigVersion.cmake DESTINATION ${package_dir})

# The pkg-config file finds its prefix from its own place, so it holds wherever it is installed.
set(pc_dir ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig)
file(RELATIVE_PATH pc_to_include ${pc_dir} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
set(pc_private "")
foreach(library IN LISTS sgb_libraries)
  cmake_path(GET library PARENT_PATH directory)
  cmake_path(GET library STEM name)
  string(REGEX REPLACE "^lib" "" name ${name})
  if(directory AND NOT directory IN_LIST CMAKE_C_IMPLICIT_LINK_DIRECTORIES)
    string(APPEND pc_private " -L${directory} -Wl,-rpath,${directory}")
  endif()
  string(APPEND pc_private " -l${name}")
endforeach()
configure_file(cmake/sparsegb.pc.in sparsegb.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/sparsegb.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

set(CPACK_GENERATOR DEB)
set(CPACK_SOURCE_GENERATOR "")
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The sparsegb project" CACHE STRING "The package's maintainer")
set(CPACK_PACKAGE_DESCRIPTION
    "Sparse and classical Groebner bases, a certified solver and a benchmark engine,\n"
    "as a program and as a C library.")
string(JOIN "" CPACK_PACKAGE_DESCRIPTION ${CPACK_PACKAGE_DESCRIPTION})
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "gnuplot-nox | gnuplot, normaliz")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "singular, libflint-dev, libhwloc-dev")
include(CPack)
