#pragma once

// The keys of report.json, listed once for the writer and the reader. report.schema.json
// publishes the same list. A key that is not `required` may be absent from a file.

#include "phasecheck/cases/coverage.hpp"
#include "phasecheck/reports/report.hpp"

#include <array>
#include <string_view>
#include <type_traits>

namespace phasecheck::reports {

/// Every case has these parameters in a file, as null if it has no such thing.
inline constexpr std::array<std::string_view, 4> fixed_parameters = {
    "density_ratio", "pressure_fraction", "viscosity", "resolution"};

/// In the order of their enumerations.
inline constexpr std::array<std::string_view, 4> series_style_names = {"line", "dashed", "points",
                                                                       "line_and_points"};
inline constexpr std::array<std::string_view, 3> change_kind_names = {"regression", "improvement",
                                                                      "notice"};

/// `Record`, with or without const.
template <class T, class Record>
concept Is = std::is_same_v<std::remove_const_t<T>, Record>;

void fields(auto& io, Is<Check> auto& check) {
    io.required("name", check.name);
    io.required("verdict", check.verdict);
    io.required("measured", check.measured);
    io.required("reference", check.reference);
    io.optional("scale", check.scale);
    io.required("relative_error", check.relative_error);
    io.required("uncertainty", check.uncertainty);
    io.required("tolerance", check.tolerance);
    io.optional("reason", check.reason);
    io.optional("note", check.note);
}

void fields(auto& io, Is<Series> auto& series) {
    io.optional("label", series.label);
    io.optional("style", series.style);
    io.optional("colour", series.colour);
    io.required("x", series.x);
    io.required("y", series.y);
}

void fields(auto& io, Is<Plot> auto& plot) {
    io.required("name", plot.name);
    io.optional("title", plot.title);
    io.optional("x_label", plot.x_label);
    io.optional("y_label", plot.y_label);
    io.optional("log_x", plot.log_x);
    io.optional("log_y", plot.log_y);
    io.optional("featured", plot.featured);
    io.optional("equal_scales", plot.equal_scales);
    io.required("series", plot.series);
}

void fields(auto& io, Is<Table> auto& table) {
    io.required("name", table.name);
    io.optional("title", table.title);
    io.required("columns", table.columns);
    io.required("rows", table.rows);
}

void fields(auto& io, Is<Cost> auto& cost) {
    io.optional("seconds", cost.seconds);
    io.optional("site_updates", cost.site_updates);
}

void fields(auto& io, Is<CaseResult> auto& result) {
    io.required("id", result.id);
    io.optional("case", result.case_name);
    io.required("verdict", result.verdict);
    io.optional("message", result.message);
    io.optional("known_failure", result.known_failure);
    io.parameters("parameters", result.parameters);
    io.optional("cost", result.cost);
    io.required("checks", result.checks);
    io.optional("values", result.values);
    io.optional("covers", result.covers);
    io.optional("members", result.members);
    io.optional("rerun", result.rerun);
    io.optional("log_tail", result.log_tail);
    io.optional("solver_settings", result.solver_settings);
    io.optional("tables", result.tables);
    io.optional("plots", result.plots);
}

void fields(auto& io, Is<Diagnosis> auto& diagnosis) {
    io.required("cause", diagnosis.cause);
    io.required("summary", diagnosis.summary);
    io.optional("evidence", diagnosis.evidence);
    io.optional("cases", diagnosis.cases);
}

void fields(auto& io, Is<Coverage> auto& coverage) {
    io.required("topic", coverage.topic);
    io.required("tested", coverage.tested);
    io.required("not_tested", coverage.not_tested);
}

void fields(auto& io, Is<Provenance> auto& provenance) {
    io.optional("version", provenance.version);
    io.optional("commit", provenance.commit);
    io.optional("compiler", provenance.compiler);
    io.optional("build_type", provenance.build_type);
    io.optional("cpu", provenance.cpu);
    io.optional("started", provenance.started);
    io.optional("command", provenance.command);
    io.optional("solver", provenance.solver);
    io.optional("jobs", provenance.jobs);
}

void fields(auto& io, Is<Change> auto& change) {
    io.required("kind", change.kind);
    io.optional("case", change.case_id);
    io.optional("check", change.check);
    io.optional("message", change.message);
}

void fields(auto& io, Is<Comparison> auto& comparison) {
    io.optional("baseline", comparison.baseline);
    io.optional("rule", comparison.rule);
    io.required("changes", comparison.changes);
    io.optional("how_to_accept", comparison.how_to_accept);
}

void fields(auto& io, Is<Shard> auto& shard) {
    io.required("index", shard.index);
    io.required("count", shard.count);
}

void fields(auto& io, Is<ToleranceOverride> auto& tolerance) {
    io.optional("relative", tolerance.relative);
    io.optional("absolute", tolerance.absolute);
}

void fields(auto& io, Is<Tolerances> auto& tolerances) {
    io.optional("headline", tolerances.headline);
    io.optional("by_check", tolerances.by_check);
}

void fields(auto& io, Is<Study> auto& study) {
    io.required("id", study.id);
    io.required("kind", study.kind);
    io.required("members", study.members);
    io.optional("parameters", study.parameters);
    io.optional("tolerances", study.tolerances);
    io.optional("known_failure", study.known_failure);
    io.optional("arguments", study.arguments);
}

void fields(auto& io, Is<Report> auto& report) {
    io.derived("schema_version", report_schema_version);
    io.derived("verdict", verdict_of(report));
    io.optional("provenance", report.provenance);
    io.optional("starred", report.starred);
    io.optional("diagnoses", report.diagnoses);
    io.derived("coverage", coverage_of(report.cases));
    io.optional("missing", report.missing);
    io.optional("comparison", report.comparison);
    io.optional("shard", report.shard);
    io.optional("plan_fingerprint", report.plan_fingerprint);
    io.optional("planned", report.planned);
    io.optional("pending_studies", report.pending_studies);
    io.required("cases", report.cases);
}

} // namespace phasecheck::reports
