find_package(Catch2 REQUIRED)
include(Catch)

set(PHASECHECK_SHARED_DATA ${PROJECT_SOURCE_DIR}/../shared/data
    CACHE PATH "Output of third-party codes; tests that read it are skipped where it is absent")

add_library(phasecheck_test_main STATIC support/main.cpp)
target_include_directories(phasecheck_test_main PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(phasecheck_test_main PUBLIC PHASECHECK_CATCH_MAJOR=${Catch2_VERSION_MAJOR})
# Test code compiles several times faster unoptimised; the libraries do the heavy work.
target_compile_options(phasecheck_test_main PUBLIC -O0)
target_link_libraries(phasecheck_test_main PUBLIC Catch2::Catch2 fmt::fmt)
phasecheck_compile_options(phasecheck_test_main)

phasecheck_shared_headers(phasecheck_test_headers support/catch.hpp)
target_link_libraries(phasecheck_test_headers PRIVATE phasecheck_test_main)

# One program for each library, from the folder of the same name. It may use private headers.
foreach(library base reference formats solvers cases reports harness)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${library}/*_test.cpp)
  if(sources)
    set(target ${library}_tests)
    add_executable(${target} ${sources})
    target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR}/${library})
    target_link_libraries(${target} PRIVATE phasecheck::${library} phasecheck_test_main)
    phasecheck_compile_options(${target})
    target_precompile_headers(${target} REUSE_FROM phasecheck_test_headers)
    catch_discover_tests(${target} TEST_PREFIX "${library}: "
                         WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  endif()
endforeach()

add_executable(worse_solver harness/worse_solver.cpp)
target_link_libraries(worse_solver PRIVATE phasecheck::harness)
phasecheck_compile_options(worse_solver)

add_executable(faulty_solver cases/faulty_solver.cpp)
target_include_directories(faulty_solver PRIVATE ${PROJECT_SOURCE_DIR}/solvers)
target_link_libraries(faulty_solver PRIVATE phasecheck::harness)
phasecheck_compile_options(faulty_solver)

add_executable(faulty_shan_chen cases/faulty_shan_chen.cpp)
target_link_libraries(faulty_shan_chen PRIVATE shan_chen_scheme)
phasecheck_compile_options(faulty_shan_chen)

add_executable(faulty_phase_field cases/faulty_phase_field.cpp)
target_link_libraries(faulty_phase_field PRIVATE phase_field_scheme)
phasecheck_compile_options(faulty_phase_field)

add_executable(weighted_solver cases/weighted_solver.cpp)
target_link_libraries(weighted_solver PRIVATE phasecheck::harness staggered3d_scheme)
phasecheck_compile_options(weighted_solver)

add_subdirectory(manual)

# Built here for the warnings and the linter; tests/packaging builds it as a user would.
add_library(cpp_example OBJECT ${PROJECT_SOURCE_DIR}/solvers/examples/cpp/staggered.cpp)
add_library(c_example OBJECT packaging/c_and_fortran/references.c)
target_link_libraries(cpp_example PRIVATE phasecheck::harness)
target_link_libraries(c_example PRIVATE phasecheck::c)
phasecheck_warnings(cpp_example)
phasecheck_warnings(c_example)

add_subdirectory(benchmarks)

# Tests of the program as users meet it. They need a Python that has Debian's modules.
function(phasecheck_has_test_modules result python)
  execute_process(COMMAND ${python} -c "import pytest, numpy, jsonschema"
                  RESULT_VARIABLE status OUTPUT_QUIET ERROR_QUIET)
  if(NOT status EQUAL 0)
    set(${result} FALSE PARENT_SCOPE)
  endif()
endfunction()
find_program(PHASECHECK_PYTHON python3 VALIDATOR phasecheck_has_test_modules)
if(NOT PHASECHECK_PYTHON)
  message(WARNING "No python3 with pytest, numpy and jsonschema: command-line tests are left out")
  return()
endif()
file(GLOB_RECURSE scripts CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} test_*.py)
foreach(script IN LISTS scripts)
  add_test(NAME ${script} WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}
           COMMAND ${PHASECHECK_PYTHON} -B -m pytest -q -rs -p no:cacheprovider ${script})
  set_tests_properties(${script} PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 1200 ENVIRONMENT
    "PHASECHECK_BUILD=${PROJECT_BINARY_DIR};PHASECHECK_SHARED_DATA=${PHASECHECK_SHARED_DATA}")
endforeach()
