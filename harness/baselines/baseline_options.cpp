#include "baselines/baseline_options.hpp"

#include "command_line/terminal.hpp"

#include <fmt/core.h>

namespace phasecheck {

std::vector<Option> baseline_rule_options() {
    return {{"--margin", "REL",
             fmt::format("How far an error may grow beyond its uncertainty (default {})",
                         BaselineRule().margin)},
            {"--compare-cost", "FRACTION", "Also fail a case whose cost grew by more than this"}};
}

BaselineRule baseline_rule(const Arguments& arguments) {
    BaselineRule rule;
    rule.margin = arguments.number_at_least("--margin", 0).value_or(rule.margin);
    rule.cost_margin = arguments.number_at_least("--compare-cost", 0);
    return rule;
}

void print_comparison(const Comparison& comparison) {
    print_line(fmt::format("Against the baseline {}: {}.", comparison.baseline,
                           count_changes(comparison)));
    for (const auto& [kind, word] :
         {std::pair(ChangeKind::regression, "REGRESSION"),
          std::pair(ChangeKind::improvement, "improved"), std::pair(ChangeKind::notice, "note")}) {
        for (const Change& change : comparison.changes) {
            if (change.kind == kind) {
                print_line(fmt::format("  {:<10}  {}", word, single_line(describe(change))));
            }
        }
    }
    if (has_regression(comparison)) {
        print_line(comparison.rule);
        print_line("To accept the new values: " + comparison.how_to_accept);
    }
}

} // namespace phasecheck
