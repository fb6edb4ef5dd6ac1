phasecheck_library(reports)
target_link_libraries(phasecheck_reports
  PUBLIC phasecheck::cases
  PRIVATE $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
phasecheck_embed(phasecheck_reports schema report.schema.json)
