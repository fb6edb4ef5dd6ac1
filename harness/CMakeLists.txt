phasecheck_library(harness FOLDERS commands)
target_link_libraries(phasecheck_harness
  PUBLIC phasecheck::reports
  PRIVATE Threads::Threads $<BUILD_INTERFACE:CLI11::CLI11>
          $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
