# A user's project in one language, with no C++ in it: -DLANGUAGE=C or -DLANGUAGE=Fortran.
cmake_minimum_required(VERSION 3.25)
project(references LANGUAGES ${LANGUAGE})

find_package(phasecheck 0.1 REQUIRED)

if(LANGUAGE STREQUAL C)
  add_executable(references references.c)
  target_link_libraries(references PRIVATE phasecheck::c m)
  target_compile_options(references PRIVATE -std=c99 -pedantic -Wall -Werror)
else()
  add_executable(references references.f90)
  target_link_libraries(references PRIVATE phasecheck::fortran)
  target_compile_options(references PRIVATE -std=f2008 -Wall -Werror -fcheck=all)
endif()
