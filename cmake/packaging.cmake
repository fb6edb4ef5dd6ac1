# `cmake --install`, the files for find_package(phasecheck), and the .deb of `cpack`.
include(CMakePackageConfigHelpers)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/phasecheck)
set(data_folder ${CMAKE_INSTALL_DATADIR}/phasecheck)

foreach(library base reference formats solvers cases reports harness)
  install(TARGETS phasecheck_${library} EXPORT phasecheck-cxx-targets)
  install(DIRECTORY ${library}/include/ TYPE INCLUDE)
endforeach()
install(TARGETS phasecheck phasecheck_c phasecheck_fortran EXPORT phasecheck-c-targets)
install(DIRECTORY reference/c_api/include/ TYPE INCLUDE)

install(EXPORT phasecheck-cxx-targets NAMESPACE phasecheck:: DESTINATION ${package_folder})
install(EXPORT phasecheck-c-targets NAMESPACE phasecheck:: DESTINATION ${package_folder})
set(config ${PROJECT_BINARY_DIR}/package/phasecheck-config)
configure_package_config_file(cmake/phasecheck-config.cmake.in ${config}.cmake
                              INSTALL_DESTINATION ${package_folder})
write_basic_package_version_file(${config}-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${config}.cmake ${config}-version.cmake DESTINATION ${package_folder})

install(FILES reports/report.schema.json DESTINATION ${data_folder})
install(DIRECTORY solvers/examples DESTINATION ${data_folder} USE_SOURCE_PERMISSIONS
        PATTERN __pycache__ EXCLUDE PATTERN build EXCLUDE PATTERN phasecheck-out EXCLUDE
        REGEX "examples/CMakeLists.txt$" EXCLUDE)
install(DIRECTORY docs TYPE DOC)
install(FILES README.md TYPE DOC OPTIONAL)
install(FILES LICENSE TYPE DOC RENAME copyright)

if(NOT PROJECT_IS_TOP_LEVEL)
  return()
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_SOURCE_GENERATOR "")
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR})
set(CPACK_PACKAGE_CONTACT "The phasecheck authors")
set(CPACK_PACKAGE_DESCRIPTION
"Runs a solver, or reads the output that it wrote, and judges its fields against
exact solutions. Holds the program, the libraries for C++, C and Fortran, and
example solvers.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
# What find_package(phasecheck) looks for. dpkg-shlibdeps adds what the program loads.
set(CPACK_DEBIAN_PACKAGE_DEPENDS
    "libdeflate-dev, libfmt-dev, liblz4-dev, liblzma-dev, libminizip-dev, libpugixml-dev, libtomlplusplus-dev, zlib1g-dev")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libhdf5-103-1, libmatio11") # loaded only for such files
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "cmake, g++, gfortran, python3-numpy")
# Whatever the umask of whoever builds the package.
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
    OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
include(CPack)
