phasecheck_library(harness FOLDERS command_line commands running baselines
                   ALONE command_line/argument_parser.cpp)
target_link_libraries(phasecheck_harness
  PUBLIC phasecheck::reports
  PRIVATE Threads::Threads $<BUILD_INTERFACE:CLI11::CLI11>
          $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
# CLI11 compiles in half the time with little optimisation. Not with none: the linker keeps this
# source's copies of the standard templates, and every library would then run those.
set_source_files_properties(command_line/argument_parser.cpp PROPERTIES COMPILE_OPTIONS -Og
                            SKIP_PRECOMPILE_HEADERS ON)

set(version_source ${CMAKE_CURRENT_BINARY_DIR}/version.cpp)
add_custom_target(phasecheck_version BYPRODUCTS ${version_source} VERBATIM
  COMMENT "Looking up the commit"
  COMMAND ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR} -DOUTPUT=${version_source}
          -DVERSION=${PROJECT_VERSION} -DBUILD_TYPE=$<CONFIG>
          "-DCOMPILER=${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}"
          -P ${PROJECT_SOURCE_DIR}/cmake/write_version.cmake)
target_sources(phasecheck_harness PRIVATE ${version_source})
add_dependencies(phasecheck_harness phasecheck_version)

add_executable(phasecheck program/main.cpp)
add_executable(phasecheck::program ALIAS phasecheck)
set_target_properties(phasecheck PROPERTIES EXPORT_NAME program)
target_link_libraries(phasecheck PRIVATE phasecheck::harness)
phasecheck_compile_options(phasecheck)
