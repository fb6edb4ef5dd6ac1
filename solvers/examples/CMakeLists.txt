# The Fortran example, as bin/korteweg-fortran. The project itself needs no Fortran compiler.
find_program(PHASECHECK_GFORTRAN gfortran)
if(PHASECHECK_GFORTRAN)
  set(source ${CMAKE_CURRENT_SOURCE_DIR}/fortran/korteweg.f90)
  set(program ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/korteweg-fortran)
  add_custom_command(OUTPUT ${program} DEPENDS ${source} VERBATIM
    COMMAND ${CMAKE_COMMAND} -E make_directory ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}
    COMMAND ${PHASECHECK_GFORTRAN} -O3 -std=f2008 -Wall -o ${program} ${source})
  add_custom_target(fortran_example ALL DEPENDS ${program})
endif()

# The pseudopotential example, as bin/shan-chen. The tests build it again, with seeded mistakes.
add_library(shan_chen_scheme INTERFACE)
target_include_directories(shan_chen_scheme INTERFACE ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_options(shan_chen_scheme INTERFACE -O3)
add_executable(shan-chen shan-chen/main.cpp)
target_link_libraries(shan-chen PRIVATE shan_chen_scheme)
phasecheck_compile_options(shan-chen)
