#include "atomic_write.hpp"
#include "phasecheck/reports/files.hpp"

namespace phasecheck {

void write_report(const Report& report, const std::filesystem::path& folder) {
    reports::make_folder(folder);
    write_atomically(folder / "report.json", to_json(report));
}

} // namespace phasecheck
