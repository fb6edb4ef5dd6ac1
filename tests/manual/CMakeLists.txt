# bin/extended is phasecheck with the examples of docs/extending.md added, as that page says to.
# Each example is a block of C++ whose first line names its file.
set(page ${PROJECT_SOURCE_DIR}/docs/extending.md)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${page})
file(READ ${page} rest)
string(REGEX MATCHALL "PHASECHECK_FLUID\\([a-z_]+\\)" fluids "${rest}")
string(REGEX MATCHALL "PHASECHECK_(MODEL|CASE)\\([a-z_]+\\)" entries "${rest}")

set(sources "")
while(rest MATCHES "```cpp\n(// ([^\n]+)\n[^`]*)```(.*)")
  set(file ${CMAKE_CURRENT_BINARY_DIR}/${CMAKE_MATCH_2})
  set(text "${CMAKE_MATCH_1}")
  set(rest "${CMAKE_MATCH_3}")
  file(CONFIGURE OUTPUT ${file} CONTENT "@text@" @ONLY)
  list(APPEND sources ${file})
endwhile()

# A copy of each list's reader finds the longer list beside itself, and the linker prefers it.
function(extend_list reader list)
  configure_file(${PROJECT_SOURCE_DIR}/${reader} ${reader} COPYONLY)
  list(JOIN ARGN "\n" lines)
  file(CONFIGURE OUTPUT ${list} CONTENT "#include \"${PROJECT_SOURCE_DIR}/${list}\"\n${lines}\n")
  set(sources ${sources} ${CMAKE_CURRENT_BINARY_DIR}/${reader} PARENT_SCOPE)
endfunction()
extend_list(reference/fluids/fluid_catalogue.cpp reference/fluids/families.inc ${fluids})
extend_list(cases/catalogue/registry.cpp cases/catalogue/registry.inc ${entries})

add_executable(extended ${sources} ${PROJECT_SOURCE_DIR}/harness/program/main.cpp)
target_include_directories(extended PRIVATE
  ${CMAKE_CURRENT_BINARY_DIR}/reference/include ${CMAKE_CURRENT_BINARY_DIR}/reference
  ${PROJECT_SOURCE_DIR}/reference ${PROJECT_SOURCE_DIR}/cases)
target_compile_options(extended PRIVATE -O0)
target_link_libraries(extended PRIVATE phasecheck::harness fmt::fmt)
phasecheck_compile_options(extended)
