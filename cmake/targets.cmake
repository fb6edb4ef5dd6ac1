# They are private, so that a project that uses phasecheck keeps its own.
function(phasecheck_warnings target)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow
                         $<$<BOOL:${PHASECHECK_WERROR}>:-Werror>)
endfunction()

# The language level and the warnings that every C++ target of the project shares.
function(phasecheck_compile_options target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  phasecheck_warnings(${target})
endfunction()

# The library phasecheck::NAME, from the sources of this folder and of the FOLDERS below it.
# Those listed as ALONE join no batch, so that they can have options of their own.
function(phasecheck_library name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "FOLDERS;ALONE")
  list(TRANSFORM arg_FOLDERS APPEND "/*.cpp")
  file(GLOB sources CONFIGURE_DEPENDS *.cpp ${arg_FOLDERS})
  set(target phasecheck_${name})
  list(TRANSFORM arg_ALONE PREPEND ${CMAKE_CURRENT_SOURCE_DIR}/)
  list(REMOVE_ITEM sources "" ${arg_ALONE})
  add_library(${target} STATIC ${arg_ALONE})
  phasecheck_add_sources(${target} ${sources})
  add_library(phasecheck::${name} ALIAS ${target})
  set_target_properties(${target} PROPERTIES EXPORT_NAME ${name} POSITION_INDEPENDENT_CODE ON)
  target_include_directories(${target}
    PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
           $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>
    PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
  target_link_libraries(${target} PRIVATE fmt::fmt)
  phasecheck_compile_options(${target})
  target_precompile_headers(${target} REUSE_FROM phasecheck_headers)
endfunction()

# Only Highway's headers are used: see phasecheck/base/vector_targets.hpp. A source that includes
# them is compiled once for each instruction set, and so must be ALONE.
function(phasecheck_use_highway target)
  target_include_directories(${target} SYSTEM PRIVATE
    $<TARGET_PROPERTY:hwy::hwy,INTERFACE_INCLUDE_DIRECTORIES>)
endfunction()

# Lets TARGET `#include "NAME.inc"`, which holds `{"stem", "content"},` for each file given.
# The program then needs no data files at run time.
function(phasecheck_embed target name)
  set(text "")
  foreach(file IN LISTS ARGN)
    cmake_path(ABSOLUTE_PATH file)
    cmake_path(GET file STEM stem)
    file(READ ${file} content)
    string(APPEND text "{\"${stem}\", R\"embedded(${content})embedded\"},\n")
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${file})
  endforeach()
  set(folder ${CMAKE_CURRENT_BINARY_DIR}/embedded)
  file(WRITE ${folder}/${name}.new "${text}")
  file(COPY_FILE ${folder}/${name}.new ${folder}/${name}.inc ONLY_IF_DIFFERENT)
  target_include_directories(${target} PRIVATE ${folder})
endfunction()
