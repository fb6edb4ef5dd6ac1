// XDMF 2 and 3: which of a file's Grids make up each snapshot, and at what time.

#include "phasecheck/formats/limits.hpp"
#include "phasecheck/formats/text.hpp"
#include "xdmf/data_item.hpp"
#include "xdmf/xdmf_grids.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

namespace phasecheck::readers {
namespace {

/// What a Grid knows of its time: the time itself, or else its place in a temporal collection.
struct Moment {
    std::optional<Time> time = {};
    std::optional<std::size_t> step = {};
};

struct XdmfStep {
    std::optional<Time> time;
    std::vector<XdmfNode> grids = {};
};

Time time_in_text(const XdmfNode& node, std::string_view text) {
    const std::optional<Number> number = parse_number(text);
    if (!number || !std::isfinite(number->value)) {
        node.reject(fmt::format("the time '{}' is not a finite number", excerpt(text)));
    }
    return {*number};
}

std::vector<Time> times_in_item(const XdmfNode& parent) {
    const DataItem item = DataItem::all_in(parent, 1)[0];
    require_snapshot_limit(item.size(), parent.place());
    const Array values = item.read();
    const bool is_text = item.node().children("DataItem").empty() &&
                         !same_name(item.node().attribute("Format").substr(0, 3), "HDF") &&
                         !same_name(item.node().attribute("Format"), "Binary");
    const std::string text = is_text ? item.node().text() : "";
    std::string_view rest = text;
    std::vector<Time> times;
    for (const double value : values.values) {
        if (!std::isfinite(value)) {
            parent.reject("a time is not a finite number");
        }
        const std::optional<Number> printed = parse_number(take_word(rest));
        times.push_back(printed ? Time{*printed}
                                : Time{{value}, values.precision.rounding().relative});
    }
    return times;
}

/// One time for the Grid and all within it, or one for each of its `members`. It may have none.
std::vector<Time> stated_times(const XdmfNode& grid, std::size_t members, const OutputSpec& spec) {
    const std::optional<XdmfNode> node = grid.child("Time");
    if (!node) {
        for (const XdmfNode& own : grid.children("Attribute")) {
            if (same_name(own.attribute("Center"), "Grid") &&
                holds_the_time(own.attribute("Name"), spec)) {
                return times_in_item(own);
            }
        }
        for (const XdmfNode& own : grid.children("Information")) {
            if (const auto number = parse_number(own.attribute("Value"));
                number && std::isfinite(number->value) &&
                holds_the_time(own.attribute("Name"), spec)) {
                return {Time{*number, 0, spec.time.empty()}};
            }
        }
        return {};
    }
    const std::string type = lower(node->attribute("TimeType", "Type"));
    if (type == "range" && members > 0) {
        return {}; // it only sums up the times of the members
    }
    if (type == "range" || type == "function") {
        node->reject(fmt::format("a Time of the type '{}' is not supported", type));
    }
    if (const std::string_view value = node->attribute("Value"); !value.empty()) {
        return {time_in_text(*node, value)};
    }
    std::vector<Time> times = times_in_item(*node);
    // Writers also put a plain list under the name HyperSlab, which is a start, a stride and a
    // count.
    if (type == "hyperslab" && times.size() == 3 && (members != 3 || times[2].number.value == 3)) {
        const std::vector<double> even = evenly_spaced(
            std::max<std::size_t>(members, 1), times[0].number.value, times[1].number.value);
        const double relative = times[1].relative;
        times.clear();
        for (const double value : even) {
            times.push_back({{value}, relative});
        }
    }
    return times;
}

/// Finds the uniform Grids that have fields, and sorts them by their time.
class XdmfSteps {
public:
    XdmfSteps(InputFile& input, const Request& request) : request_(request) {
        const XdmfNode root(input, request.on_open);
        for (const XdmfNode& domain : root.children("Domain")) {
            const std::vector<XdmfNode> grids = domain.children("Grid");
            const std::vector<Time> times = stated_times(domain, 1, request.spec);
            for (const XdmfNode& grid : grids) {
                add(grid, {times.size() == 1 ? std::optional(times[0]) : std::nullopt}, 0);
            }
        }
        if (timed_.empty() && counted_.empty() && lasting_.empty()) {
            root.reject("no Grid has an Attribute on its nodes or cells");
        }
        if (!timed_.empty() && !counted_.empty()) {
            counted_.begin()->second.grids[0].reject("this Grid states no time, but others do");
        }
    }

    std::vector<XdmfStep> take() {
        std::vector<XdmfStep> steps;
        for (auto& entry : timed_.empty() ? counted_ : timed_) {
            steps.push_back(std::move(entry.second));
        }
        if (steps.empty()) {
            return {{std::nullopt, std::move(lasting_)}};
        }
        for (const XdmfNode& grid : lasting_) {
            if (belongs_to_each_step(grid)) {
                require_snapshot_limit(visited_ += steps.size(), grid.place());
                for (XdmfStep& step : steps) {
                    step.grids.push_back(grid);
                }
            }
        }
        return steps;
    }

private:
    static std::vector<std::string> field_names(const XdmfNode& grid) {
        std::vector<std::string> names;
        for (const XdmfNode& attribute : grid.children("Attribute")) {
            if (is_xdmf_field(attribute)) {
                names.push_back(valid_utf8(attribute.attribute("Name")));
            }
        }
        return names;
    }

    /// A Grid without a time, such as a mask or the tags of a mesh, is read only where it is named.
    bool belongs_to_each_step(const XdmfNode& grid) const {
        bool named = false;
        for (const std::string& name : field_names(grid)) {
            if (request_.selection.wants(name) && changing_.contains(name)) {
                grid.reject(fmt::format("this Grid states no time, but others with '{}' do",
                                        excerpt(name)));
            }
            named = named || request_.selection.wants(name);
        }
        return named && !request_.selection.is_everything();
    }

    void add(const XdmfNode& grid, Moment moment, std::size_t nesting) {
        if (nesting > limits::nesting) {
            grid.reject(fmt::format("Grids are nested in a loop, or more deeply than the limit of "
                                    "{}",
                                    limits::nesting));
        }
        if (++visited_ > limits::snapshots) {
            grid.reject(fmt::format("more Grids than the limit of {}", limits::snapshots));
        }
        if (same_name(grid.attribute("GridType", "Type"), "Subset")) {
            return; // it repeats a part of another
        }
        const std::vector<XdmfNode> members = grid.children("Grid");
        const std::vector<Time> times = stated_times(grid, members.size(), request_.spec);
        const bool temporal =
            same_name(grid.attribute("CollectionType"), "Temporal") || times.size() > 1;
        if (times.size() == 1 && (!temporal || members.size() < 2) &&
            !(times[0].in_note && moment.time)) {
            moment.time = times[0];
        }
        if (members.empty() && times.size() < 2) {
            add_uniform(grid, moment);
            return;
        }
        if (times.size() > 1 && (times.size() < members.size() || members.empty())) {
            grid.reject(fmt::format("it has {} times for {} Grids", times.size(), members.size()));
        }
        for (std::size_t i = 0; i < members.size(); ++i) {
            moment.time = times.size() > 1 ? times[i] : moment.time;
            moment.step = temporal ? i : moment.step;
            add(members[i], moment, nesting + 1);
        }
    }

    void add_uniform(const XdmfNode& grid, const Moment& moment) {
        const std::vector<std::string> names = field_names(grid);
        if (names.empty()) {
            return;
        }
        if (!moment.time && !moment.step) {
            lasting_.push_back(grid);
            require_piece_limit(lasting_.size(), grid.place());
            return;
        }
        changing_.insert(names.begin(), names.end());
        XdmfStep& step = moment.time ? timed_[moment.time->number.value]
                                     : counted_[static_cast<double>(moment.step.value_or(0))];
        step.time = moment.time;
        step.grids.push_back(grid);
        require_piece_limit(step.grids.size(), grid.place());
    }

    const Request& request_;
    std::map<double, XdmfStep> timed_;
    std::map<double, XdmfStep> counted_;
    std::vector<XdmfNode> lasting_;
    std::set<std::string> changing_;
    std::size_t visited_ = 0;
};

std::vector<Frame> open_xdmf(InputFile& input, const Request& request) {
    require_own_coordinates(request.spec, input.path());
    std::vector<XdmfStep> steps = XdmfSteps(input, request).take();
    if (steps.size() == 1) { // a run of such files is not to be held in memory
        return {{steps[0].time, [file = input.path(), &request] {
                     InputFile again(file);
                     return read_xdmf_grids(XdmfSteps(again, request).take().at(0).grids, request);
                 }}};
    }
    std::vector<Frame> frames;
    frames.reserve(steps.size());
    for (XdmfStep& step : steps) {
        frames.push_back({step.time, [grids = std::move(step.grids), &request] {
                              return read_xdmf_grids(grids, request);
                          }});
    }
    return frames;
}

bool is_xdmf(std::string_view start) {
    return trim(start).starts_with('<') &&
           (start.find("<Xdmf") != start.npos || start.find("DOCTYPE Xdmf") != start.npos);
}

} // namespace

Format xdmf_format() {
    return {"XDMF", is_xdmf, open_xdmf};
}

} // namespace phasecheck::readers
