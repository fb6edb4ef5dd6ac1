# The registry is compiled alone, so that a program can bring a list of its own.
phasecheck_library(cases FOLDERS planning measure equations judging diagnosis catalogue/*
                   catalogue/*/studies
                   ALONE catalogue/registry.cpp measure/fourier.cpp measure/columns.cpp
                         measure/row_loops.cpp measure/screen_loops.cpp)
phasecheck_use_highway(phasecheck_cases)
target_link_libraries(phasecheck_cases
  PUBLIC phasecheck::solvers
  PRIVATE $<BUILD_INTERFACE:Eigen3::Eigen>)

file(GLOB suites CONFIGURE_DEPENDS suites/*.toml)
phasecheck_embed(phasecheck_cases suites ${suites})
