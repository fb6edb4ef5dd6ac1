phasecheck_library(reference FOLDERS numerics fluids fronts korteweg pseudopotential phase_field
                   ALONE fluids/fluid_catalogue.cpp)
target_link_libraries(phasecheck_reference
  PUBLIC phasecheck::base
  PRIVATE $<BUILD_INTERFACE:Boost::headers> $<BUILD_INTERFACE:Eigen3::Eigen>)
add_subdirectory(c_api)
