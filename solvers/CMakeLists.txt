phasecheck_library(solvers FOLDERS wagner external external/readers)
target_link_libraries(phasecheck_solvers
  PUBLIC phasecheck::reference
  PRIVATE hwy::hwy pugixml::pugixml tomlplusplus::tomlplusplus Threads::Threads ZLIB::ZLIB
          $<BUILD_INTERFACE:Boost::headers> $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
