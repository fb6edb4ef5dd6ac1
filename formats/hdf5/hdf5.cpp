// HDF5: datasets by path, with a file for each step, a group for each step, or time as an index.

#include "hdf5/hdf5_file.hpp"
#include "phasecheck/formats/text.hpp"

#include <algorithm>
#include <map>

namespace phasecheck::readers {
namespace {

/// The number in `step_100`, `t=0.5` or `100`, but not in `rank3`.
std::optional<Number> step_in_name(std::string_view name) {
    const std::size_t digit = name.find_first_of("0123456789");
    if (digit == std::string_view::npos) {
        return std::nullopt;
    }
    std::string word = bare_name(name.substr(0, digit));
    std::erase_if(word, [](char c) { return c == '=' || c == '#' || c == '-'; });
    const bool counts_time = word.empty() || word == "t" || word == "time" || word == "cycle" ||
                             word == "snapshot" || names_a_step(word);
    const std::optional<Number> number =
        counts_time ? parse_number(name.substr(digit)) : std::nullopt;
    return number && std::isfinite(number->value) ? number : std::nullopt;
}

/// The datasets of one step, by their paths from its group, and those outside any such group.
struct StepGroup {
    std::optional<Number> number;
    std::vector<Dataset> datasets = {};
};

std::vector<StepGroup> step_groups(const InputFile& input, const FileVisitor& on_open,
                                   const OutputSpec& spec) {
    const auto may_be_the_time = [&](std::string_view name) {
        return name == "t" || holds_the_time(name, spec) || names_a_qualified_time(name) ||
               names_a_step(name) || spec.time.ends_with('/' + std::string(name));
    };
    std::map<std::pair<double, std::string>, StepGroup> by_step;
    std::vector<Dataset> shared;
    for (Dataset& dataset : hdf5_datasets(input, on_open, may_be_the_time)) {
        std::optional<Number> number;
        std::size_t begin = 0;
        for (std::size_t end = 0;
             !number && (end = dataset.name.find('/', begin)) != std::string::npos;
             begin = end + 1) {
            number = step_in_name(std::string_view(dataset.name).substr(begin, end - begin));
        }
        if (number) {
            StepGroup& group = by_step[{number->value, dataset.name.substr(0, begin)}];
            group.number = number;
            dataset.name.erase(0, begin);
            group.datasets.push_back(std::move(dataset));
        } else {
            shared.push_back(std::move(dataset));
        }
    }
    if (by_step.empty()) {
        return {{std::nullopt, std::move(shared)}};
    }
    if (by_step.size() > 1) { // one number for the whole file is not the time of each step
        std::erase_if(shared, [](const Dataset& dataset) { return dataset.shape.empty(); });
    }
    require_snapshot_limit(by_step.size() * shared.size(), input.path());
    std::vector<StepGroup> groups;
    for (auto& entry : by_step) {
        std::ranges::copy(shared, std::back_inserter(entry.second.datasets));
        groups.push_back(std::move(entry.second));
    }
    return groups;
}

std::vector<Frame> open_hdf5(InputFile& input, const Request& request) {
    std::vector<Frame> frames;
    for (const StepGroup& group : step_groups(input, request.on_open, request.spec)) {
        for (Frame& frame : dataset_frames(group.datasets, input.path(), request)) {
            frame.time = frame.time ? frame.time : noted_time(group.number);
            frames.push_back(std::move(frame));
        }
        require_snapshot_limit(frames.size(), input.path());
    }
    return frames;
}

std::string guess_hdf5(InputFile& input, const FileVisitor& on_open, OutputSpec& spec) {
    return guess_datasets(step_groups(input, on_open, spec).front().datasets, input.path(), spec);
}

} // namespace

Format hdf5_format() {
    return {"HDF5", starts_like_hdf5, open_hdf5, nullptr, guess_hdf5};
}

} // namespace phasecheck::readers
