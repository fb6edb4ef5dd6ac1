# A project of its own, whose program is a solver with phasecheck's whole command line.
cmake_minimum_required(VERSION 3.25)
project(staggered LANGUAGES CXX)

set(PHASECHECK_URL "" CACHE STRING "Git repository of phasecheck; empty for the installed package")
set(PHASECHECK_TAG main CACHE STRING "Its branch, tag or commit")

if(PHASECHECK_URL)
  include(FetchContent)
  FetchContent_Declare(phasecheck GIT_REPOSITORY ${PHASECHECK_URL} GIT_TAG ${PHASECHECK_TAG})
  FetchContent_MakeAvailable(phasecheck)
else()
  find_package(phasecheck 0.1 REQUIRED)
endif()

add_executable(staggered staggered.cpp)
target_link_libraries(staggered PRIVATE phasecheck::harness)
