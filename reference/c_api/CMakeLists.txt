# Shared, and with only the C names visible, so that its users need no C++ on their link line.
add_library(phasecheck_c SHARED phasecheck.cpp pseudopotential.cpp)
add_library(phasecheck::c ALIAS phasecheck_c)
set_target_properties(phasecheck_c PROPERTIES
  EXPORT_NAME c OUTPUT_NAME phasecheck SOVERSION 0 CXX_STANDARD 20
  LINK_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
target_include_directories(phasecheck_c PUBLIC
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(phasecheck_c PRIVATE
  $<BUILD_INTERFACE:phasecheck::reference> $<BUILD_INTERFACE:fmt::fmt>)
target_link_options(phasecheck_c PRIVATE
  "LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map")
phasecheck_warnings(phasecheck_c)

# A compiled module suits one compiler only, so the user's compiler builds it from source.
add_library(phasecheck_fortran INTERFACE)
add_library(phasecheck::fortran ALIAS phasecheck_fortran)
set_target_properties(phasecheck_fortran PROPERTIES EXPORT_NAME fortran)
target_sources(phasecheck_fortran INTERFACE
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include/phasecheck/phasecheck.f90>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/phasecheck/phasecheck.f90>)
target_link_libraries(phasecheck_fortran INTERFACE phasecheck::c)
