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
