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

# The example in three dimensions, as bin/staggered3d. The tests spend most of their time in its
# loops, so it is built for this machine's processor where the compiler can.
include(CheckCXXCompilerFlag)
check_cxx_compiler_flag(-march=native PHASECHECK_HAS_NATIVE)
add_library(staggered3d_scheme INTERFACE)
target_include_directories(staggered3d_scheme INTERFACE staggered3d)
target_compile_options(staggered3d_scheme INTERFACE -O3
                       $<$<BOOL:${PHASECHECK_HAS_NATIVE}>:-march=native>)
add_executable(staggered3d staggered3d/main.cpp)
target_link_libraries(staggered3d PRIVATE staggered3d_scheme)
phasecheck_compile_options(staggered3d)

# The example of two fluids, as bin/phase-field. The tests build it again, with seeded mistakes.
add_library(phase_field_scheme INTERFACE)
target_include_directories(phase_field_scheme INTERFACE ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_options(phase_field_scheme INTERFACE -O3 -fno-math-errno -fno-trapping-math
                       $<$<BOOL:${PHASECHECK_HAS_NATIVE}>:-march=native>)
add_executable(phase-field phase-field/main.cpp)
target_link_libraries(phase-field PRIVATE phase_field_scheme)
phasecheck_compile_options(phase-field)
