#pragma once

// What the full report and the summary are made of.

#include "pages/document.hpp"

#include <string>

namespace phasecheck::reports {

Span verdict_span(Verdict verdict);

/// As above, but a known failure is called that.
Span verdict_span(const CaseResult& result);

/// "phasecheck: PASS", and the counts of cases and of changes.
void add_verdict(Document& document, const Report& report, int heading_level);

/// Everything about one case, less its heading.
void add_case(Document& document, const CaseResult& result, const CaseAttachments& attachments);

/// The whole report. It points into `attachments`.
Document full_report(const Report& report, const std::vector<CaseAttachments>& attachments);

/// A few dozen lines at most, however large the report.
Document summary(const Report& report);

} // namespace phasecheck::reports
