# Not part of `all`: scripts/bench builds and runs it.
find_package(benchmark QUIET)
if(NOT benchmark_FOUND)
  message(STATUS "No Google Benchmark: the benchmarks are left out")
  return()
endif()

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(phasecheck_benchmarks EXCLUDE_FROM_ALL ${sources})
add_dependencies(phasecheck_benchmarks phasecheck)
target_include_directories(phasecheck_benchmarks
  PRIVATE ${PROJECT_SOURCE_DIR}/tests ${PROJECT_SOURCE_DIR}/solvers)
target_compile_definitions(phasecheck_benchmarks PRIVATE PHASECHECK_PROGRAM="$<TARGET_FILE:phasecheck>")
target_link_libraries(phasecheck_benchmarks
  PRIVATE phasecheck::solvers benchmark::benchmark_main fmt::fmt
          nlohmann_json::nlohmann_json)
phasecheck_compile_options(phasecheck_benchmarks)

# The yardsticks get the compiler's best effort. The product's kernels get no such flags.
set_source_files_properties(plain_loops.cpp machine_benchmark.cpp
                            PROPERTIES COMPILE_OPTIONS "-O3;-march=native;-ffp-contract=fast")
