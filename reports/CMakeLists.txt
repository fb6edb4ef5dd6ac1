phasecheck_library(reports FOLDERS pages plots)
target_link_libraries(phasecheck_reports
  PUBLIC phasecheck::cases
  PRIVATE $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
phasecheck_embed(phasecheck_reports schema report.schema.json)
phasecheck_embed(phasecheck_reports style pages/style.css)
