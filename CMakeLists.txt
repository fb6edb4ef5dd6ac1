cmake_minimum_required(VERSION 3.25)
project(phasecheck VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "Verification harness for diffuse-interface liquid-vapour solvers")

option(PHASECHECK_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(PHASECHECK_INSTALL "Install phasecheck" ${PROJECT_IS_TOP_LEVEL})
option(PHASECHECK_FUZZ "Build the fuzz targets with libFuzzer and sanitizers; needs Clang" OFF)
option(PHASECHECK_BATCHES "Compile the libraries' sources in batches, for a shorter build" ON)
option(PHASECHECK_WERROR "Treat compiler warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
endif()
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

include(GNUInstallDirs)
include(cmake/dependencies.cmake)
include(cmake/targets.cmake)
include(cmake/build_time.cmake)

phasecheck_shared_headers(phasecheck_headers)
set_target_properties(phasecheck_headers PROPERTIES POSITION_INDEPENDENT_CODE ON)

# Each library sees the headers of those above it, and no others.
add_subdirectory(base)
add_subdirectory(reference)
add_subdirectory(formats)
add_subdirectory(solvers)
add_subdirectory(cases)
add_subdirectory(reports)
add_subdirectory(harness)

if(PHASECHECK_INSTALL)
  include(cmake/packaging.cmake)
endif()

if(PHASECHECK_TESTS)
  enable_testing()
  add_subdirectory(solvers/examples)
  add_subdirectory(tests)
endif()
if(PHASECHECK_TESTS OR PHASECHECK_FUZZ)
  add_subdirectory(tests/fuzz)
endif()
