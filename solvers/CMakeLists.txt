phasecheck_library(solvers FOLDERS wagner external
                   ALONE wagner/vector_d1q3.cpp wagner/vector_d2q9.cpp)
target_link_libraries(phasecheck_solvers
  PUBLIC phasecheck::reference phasecheck::formats
  PRIVATE Threads::Threads ZLIB::ZLIB $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)

phasecheck_use_highway(phasecheck_solvers)

# The kernels say where they fuse a multiplication and an addition. Left to the compiler, two
# copies of one site could round differently.
set_source_files_properties(wagner/vector_d1q3.cpp wagner/vector_d2q9.cpp
                            PROPERTIES COMPILE_OPTIONS -ffp-contract=off)
