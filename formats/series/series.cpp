#include "series/series.hpp"

#include "phasecheck/base/work.hpp"
#include "phasecheck/formats/file_names.hpp"
#include "phasecheck/formats/text.hpp"
#include "pieces/tally.hpp"
#include "series/repeats.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

namespace phasecheck::readers {
namespace {

double value_of(const Time& time) {
    return time.number.value;
}

std::vector<std::size_t> order_of(const std::vector<Time>& times) {
    std::vector<std::size_t> order(times.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](std::size_t i) { return value_of(times[i]); });
    return order;
}

bool are_all_equal(const std::vector<Time>& times) {
    return std::ranges::count(times, value_of(times[0]), value_of) == std::ssize(times);
}

/// The last interval may differ, as a run often writes once more when it ends.
bool is_evenly_spaced(const std::vector<Time>& sorted) {
    for (std::size_t i = 2; i + 1 < sorted.size(); ++i) {
        const double ratio = (value_of(sorted[i]) - value_of(sorted[i - 1])) /
                             (value_of(sorted[1]) - value_of(sorted[0]));
        if (std::abs(ratio - 1) > 1e-9) {
            return false;
        }
    }
    return true;
}

Rounding rounding_of(const std::vector<Time>& sorted) {
    Precision precision;
    bool integers = true;
    bool whole = true;
    for (const Time& time : sorted) {
        precision.add(time.number);
        precision.stored_with(time.relative);
        integers = integers && time.number.decimals < 0 && time.number.exponent_digits == 0 &&
                   time.relative == 0;
        whole = whole && value_of(time) == std::round(value_of(time));
    }
    // Steps are exact however they are printed. Rounded times would not come out evenly spaced.
    const bool even = is_evenly_spaced(sorted);
    return whole && (integers || even) ? Rounding{} : precision.rounding(even);
}

bool agree(const std::vector<Time>& noted, const std::vector<Time>& named, double scale) {
    return std::ranges::equal(noted, named, [&](const Time& note, const Time& name) {
        const double last_digit = std::pow(10.0, note.number.last_place);
        return std::abs(value_of(note) - scale * value_of(name)) <= 0.51 * last_digit;
    });
}

} // namespace

Series::Series(const std::filesystem::path& folder, const Request& request)
    : folder_(folder), place_(folder / request.spec.files),
      files_(required_files(folder, request.spec.files)),
      name_numbers_(numbers_in_names(files_, request.spec.files)) {
    for (std::size_t file = 0; file < files_.size(); ++file) {
        WorkScope::report("files", file, files_.size());
        InputFile input = request.open(folder / files_[file]);
        std::vector<Frame> frames = format_of(input, request.spec).open(input, request);
        if (frames.empty()) {
            reject_at(input.path(), "the file holds no snapshot");
        }
        require_snapshot_limit(entries_.size() + frames.size(), place_);
        for (Frame& frame : frames) {
            entries_.push_back({std::move(frame), file});
        }
    }
}

// Each of these gives a time for every snapshot, or none at all.

std::vector<Time> Series::own_times(bool notes_too) const {
    std::vector<Time> found;
    for (const Entry& entry : entries_) {
        const std::optional<Time>& time = entry.frame.time;
        if (!time || (time->in_note && !notes_too)) {
            return {};
        }
        found.push_back(*time);
    }
    return found;
}

std::vector<Time> Series::named_times() const {
    std::vector<Time> found;
    if (entries_.size() == files_.size()) {
        for (const Number& number : name_numbers_) {
            found.push_back({number});
        }
    }
    return found;
}

std::vector<Time> Series::counted_times() const {
    if (files_.size() > 1 && name_numbers_.empty()) {
        reject_at(place_, "the names of these files do not differ in just one number, so their "
                          "order is unknown");
    }
    std::vector<Time> found;
    for (const Entry& entry : entries_) {
        found.push_back({files_.size() > 1 ? name_numbers_[entry.file] : Number{}});
    }
    const std::vector<std::size_t> order = order_of(found);
    for (std::size_t i = 0; i < order.size(); ++i) {
        found[order[i]] = {{static_cast<double>(i)}};
    }
    return found;
}

std::vector<Time> Series::times_from_anywhere(const OutputSpec& spec) const {
    if (std::vector<Time> stated = own_times(false); !stated.empty()) {
        return stated;
    }
    const auto stating = std::ranges::find_if(entries_, [](const Entry& entry) {
        return entry.frame.time && !entry.frame.time->in_note;
    });
    if (stating != entries_.end()) {
        // A file may lack its time because it is cut short, which reading it tells.
        std::ranges::find_if(entries_, [](const Entry& entry) {
            return !entry.frame.time || entry.frame.time->in_note;
        })->frame.load();
        reject_at(folder_ / files_[stating->file],
                  "this snapshot states its time, but others do not; set time_from = \"name\" or "
                  "\"order\", or narrow 'files'");
    }
    std::vector<Time> named = named_times();
    std::vector<Time> noted = own_times(true);
    if (named.empty()) {
        return noted.empty() && size() == 1 ? std::vector<Time>(1) : noted;
    }
    if (!noted.empty() && !are_all_equal(noted) && !agree(noted, named, 1) &&
        !agree(noted, named, spec.time_scale)) {
        reject_at(file(size() - 1),
                  fmt::format("its name gives the time as {} and a note in it as {}; choose with "
                              "time_from = \"name\" or \"file\"",
                              value_of(named.back()), value_of(noted.back())));
    }
    return named;
}

std::vector<Time> Series::times(const OutputSpec& spec) const {
    if (!spec.time.empty() && own_times(false).empty()) {
        reject_at(place_, fmt::format("there is no time named '{}' here; remove 'time' to use the "
                                      "number in each file's name",
                                      excerpt(spec.time)));
    }
    switch (spec.time_from) {
    case TimeFrom::file:
        return own_times(true);
    case TimeFrom::name:
        return named_times();
    case TimeFrom::order:
        return counted_times();
    default:
        return times_from_anywhere(spec);
    }
}

void Series::settle_times(const OutputSpec& spec) {
    const std::vector<Time> found = times(spec);
    if (found.empty()) {
        reject_at(
            place_,
            fmt::format("the times of these {} snapshots are unknown. Set 'time' to a column; "
                        "or let 'files' match names that differ in one number, the step; or "
                        "set time_from = \"order\" and 'time_scale' to the time between them",
                        size()));
    }
    for (std::size_t i = 0; i < size(); ++i) {
        if (!std::isfinite(value_of(found[i]))) {
            reject_at(file(i), "the time is not finite");
        }
    }
    const std::vector<std::size_t> order = order_of(found);
    std::vector<Time> sorted;
    std::vector<Entry> settled;
    std::vector<Pieces> parts;
    std::size_t copies = 0;
    for (const std::size_t i : order) {
        if (sorted.empty() || value_of(found[i]) != value_of(sorted.back())) {
            sorted.push_back(found[i]);
            settled.push_back(entries_[i]);
            settled.back().time = value_of(found[i]);
            parts.clear();
        } else {
            join(settled.back(), entries_[i], parts, copies);
        }
    }
    if (copies > 0) {
        notes_.push_back(fmt::format(
            "{}: {} written again with the same values, as after a restart, and read once", place_,
            copies == 1 ? "a snapshot was" : fmt::format("{} snapshots were", copies)));
    }
    time_rounding_ = rounding_of(sorted);
    entries_ = std::move(settled);
}

/// `parts` holds what `held` loads, once that has been needed.
void Series::join(Entry& held, const Entry& again, std::vector<Pieces>& parts,
                  std::size_t& copies) const {
    const auto reject_repeat = [&] {
        reject_at(folder_ / files_[again.file],
                  fmt::format("the time {} repeats that of {}; narrow 'files' to one run and "
                              "one field, or set time_from = \"name\" or \"order\"",
                              held.time, (folder_ / files_[held.file]).string()));
    };
    if (!again.frame.time || !held.frame.time || value_of(*again.frame.time) != held.time) {
        reject_repeat();
    }
    if (parts.empty()) {
        parts.push_back(held.frame.load());
    }
    Pieces own = again.frame.load();
    if (std::ranges::any_of(parts, [&](const Pieces& part) { return are_copies(part, own); })) {
        ++copies;
        return;
    }
    if (held.file == again.file ||
        !std::ranges::all_of(parts, [&](const Pieces& part) { return lie_apart(part, own); })) {
        reject_repeat();
    }
    held.other_parts.push_back(again.frame);
    parts.push_back(std::move(own));
    require_limits_of_a_snapshot(parts, place_);
}

Pieces Series::load(std::size_t index) const {
    Pieces pieces = entries_[index].frame.load();
    EarlierFiles earlier;
    earlier.add(pieces);
    for (const Frame& part : entries_[index].other_parts) {
        Pieces own = part.load();
        earlier.add(own);
        std::ranges::move(own, std::back_inserter(pieces));
    }
    return pieces;
}

} // namespace phasecheck::readers
