phasecheck_library(cases FOLDERS planning catalogue equations measure studies diagnosis)
target_link_libraries(phasecheck_cases
  PUBLIC phasecheck::solvers
  PRIVATE $<BUILD_INTERFACE:Boost::headers> $<BUILD_INTERFACE:Eigen3::Eigen>)

file(GLOB suites CONFIGURE_DEPENDS suites/*.toml)
phasecheck_embed(phasecheck_cases suites ${suites})
