// The example's input and output. input.txt.in shows the input file.

#pragma once

#include "scheme.hpp"

#include <charconv>
#include <fstream>
#include <map>
#include <sstream>
#include <stdexcept>
#include <string>

namespace phase_field {

struct Input {
    Parameters parameters;
    std::vector<Node> start;
    std::vector<long> output_steps;

    int dimensions() const { return parameters.counts[2] > 1 ? 3 : 2; }
};

inline void require(bool holds, const std::string& otherwise) {
    if (!holds) {
        throw std::runtime_error(otherwise);
    }
}

/// Numbers with commas or spaces between them: so many, or any number if `count` is 0.
inline std::vector<double> numbers_in(std::string text, std::size_t count,
                                      const std::string& where) {
    std::replace(text.begin(), text.end(), ',', ' ');
    std::istringstream words(text);
    std::vector<double> numbers;
    for (double number = 0; words >> number;) {
        numbers.push_back(number);
    }
    require(words.eof() && !numbers.empty() && (count == 0 || numbers.size() == count),
            where + " has a word that is no number, or the wrong count of numbers");
    return numbers;
}

/// Lines of a key and its value.
class Keys {
public:
    explicit Keys(const std::string& path) {
        std::ifstream file(path);
        require(file.is_open(), "cannot read " + path);
        for (std::string line; std::getline(file, line);) {
            std::istringstream words(line);
            if (std::string key; words >> key && key[0] != '#') {
                std::getline(words >> std::ws, values_[key]);
            }
        }
    }

    const std::string& text(const std::string& key) const {
        require(values_.contains(key), "the input lacks " + key);
        return values_.at(key);
    }

    double number(const std::string& key) const { return numbers_in(text(key), 1, key)[0]; }

    std::array<double, 2> pair(const std::string& key) const {
        const std::vector<double> numbers = numbers_in(text(key), 2, key);
        return {numbers[0], numbers[1]};
    }

    int choice(const std::string& key, const std::vector<std::string>& names) const {
        const auto found = std::find(names.begin(), names.end(), text(key));
        require(found != names.end(), "unknown " + key + " '" + text(key) + "'");
        return static_cast<int>(found - names.begin());
    }

private:
    std::map<std::string, std::string> values_;
};

inline Parameters read_parameters(const Keys& keys) {
    Parameters p;
    const std::vector<double> counts = numbers_in(keys.text("nodes"), 3, "nodes");
    require(*std::min_element(counts.begin(), counts.end()) >= 1 &&
                counts[0] * counts[1] * counts[2] <= 1e8,
            "nodes must be from 1 to 1e8 in all");
    std::transform(counts.begin(), counts.end(), p.counts.begin(),
                   [](double count) { return static_cast<int>(count); });
    p.equation = static_cast<Equation>(keys.choice("equation", {"allen-cahn", "cahn-hilliard"}));
    p.force = static_cast<Force>(keys.choice("capillary_force", {"mu-grad-phi", "phi-grad-mu"}));
    p.law = static_cast<Law>(
        keys.choice("viscosity_law", {"per-phase", "per-phase-dynamic", "per-phase-harmonic"}));
    p.phase_values = keys.pair("phase_values");
    p.densities = keys.pair("densities");
    p.viscosities = keys.pair("viscosities");
    p.surface_tension = keys.number("surface_tension");
    p.thickness = keys.number("thickness");
    p.mobility = keys.number("mobility");
    p.walls = keys.choice("boundary", {"periodic", "no-slip", "wetting"}) > 0;
    p.contact_angles = keys.pair("contact_angles");
    p.acceleration = keys.number("acceleration");
    p.force_density = keys.number("force_density");
    return p;
}

inline Input read_input(const std::string& path) {
    const Keys keys(path);
    Input input = {read_parameters(keys), {}, {}};
    for (const double time : numbers_in(keys.text("output_times"), 0, "output_times")) {
        input.output_steps.push_back(std::lround(time));
    }
    const std::string& table = keys.text("initial_fields");
    std::ifstream file(table);
    std::string line;
    require(!std::getline(file, line).fail(), "cannot read " + table);
    const int d = input.dimensions();
    while (std::getline(file, line)) {
        const std::vector<double> row = numbers_in(line, 2 * d + 2, table);
        input.start.push_back(
            {row[d], row[d + 1], {row[d + 2], row[d + 3], d == 3 ? row[d + 4] : 0}});
    }
    const std::array<int, 3>& counts = input.parameters.counts;
    require(std::ssize(input.start) == counts[0] * counts[1] * counts[2],
            table + " must have a row for each node");
    return input;
}

/// output.csv, with the columns of the initial fields and the time.
class Output {
public:
    explicit Output(const Input& input)
        : file_("output.csv"), counts_(input.parameters.counts), dimensions_(input.dimensions()) {
        file_ << (dimensions_ == 3 ? "time,x,y,z,phase,pressure,velocity_x,velocity_y,velocity_z\n"
                                   : "time,x,y,phase,pressure,velocity_x,velocity_y\n");
    }

    void write(long step, const std::vector<Node>& nodes) {
        std::string text;
        const auto add = [&](double value) {
            require(std::isfinite(value), "the run has blown up by step " + std::to_string(step));
            std::array<char, 32> digits = {};
            text.append(digits.data(), std::to_chars(digits.data(), &digits.back(), value).ptr);
            text += ',';
        };
        for (std::size_t i = 0; i < nodes.size(); ++i) {
            add(static_cast<double>(step));
            std::size_t rest = i;
            for (int a = 0; a < dimensions_; rest /= counts_[a++]) {
                add(static_cast<double>(rest % counts_[a]));
            }
            add(nodes[i].phase);
            add(nodes[i].pressure);
            std::for_each_n(nodes[i].velocity.begin(), dimensions_, add);
            text.back() = '\n';
        }
        require(!(file_ << text).flush().fail(), "cannot write output.csv");
    }

private:
    std::ofstream file_;
    std::array<int, 3> counts_;
    int dimensions_;
};

/// `Solver` is a `Scheme`, or anything with its `update_fields`, `fields` and `advance`.
template <class Solver> void simulate(const Input& input, Solver solver) {
    Output output(input);
    long step = 0;
    solver.update_fields();
    for (const long due : input.output_steps) {
        for (; step < due; ++step) {
            solver.advance();
            solver.update_fields();
        }
        output.write(step, solver.fields());
    }
}

} // namespace phase_field
