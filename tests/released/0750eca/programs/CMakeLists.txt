# A user's project. Each program links one target, and prints what NAME.txt holds.
cmake_minimum_required(VERSION 3.25)
project(released LANGUAGES C CXX)

find_package(phasecheck 0.1 REQUIRED)

foreach(library reference solvers cases reports harness)
  add_executable(${library} ${library}.cpp)
  target_link_libraries(${library} PRIVATE phasecheck::${library})
  target_compile_options(${library} PRIVATE -Wall -Wextra -Werror)
endforeach()

add_executable(c front.c)
target_link_libraries(c PRIVATE phasecheck::c)

if(WITH_FORTRAN)
  enable_language(Fortran)
  add_executable(fortran front.f90)
  target_link_libraries(fortran PRIVATE phasecheck::fortran)
endif()

add_custom_target(program ALL COMMAND phasecheck::program --version)
