#pragma once

#include "phasecheck/reports/report.hpp"

#include <string>
#include <string_view>
#include <vector>

namespace phasecheck::reports {

/// A file beside the pages.
struct Attachment {
    std::string path; ///< from the report's folder; safe in a file system, a link and a shell
    std::string content;
};

struct Figure {
    std::string title;
    Attachment svg;
    Attachment csv;
};

struct CaseAttachments {
    std::string anchor; ///< unique in the report
    std::vector<Figure> figures = {};
    std::vector<Attachment> tables = {}; ///< one for each table of the case
};

/// One for each case. Featured plots are drawn, and all those of a case that did not pass.
std::vector<CaseAttachments> make_attachments(const Report& report);

/// Whether `make_attachments` could have given a file this path.
bool is_attachment_path(std::string_view path);

} // namespace phasecheck::reports
