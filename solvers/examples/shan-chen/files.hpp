// The example's input and output. input.txt.in shows the input file.

#pragma once

#include "scheme.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <fstream>
#include <map>
#include <sstream>
#include <stdexcept>
#include <string>
#include <vector>

namespace shan_chen {

struct Input {
    Parameters parameters;
    std::vector<PressureRow> fluid;
    std::vector<Node> start;
    bool flat = false; ///< whether the files have x alone
    std::vector<long> output_steps;
};

inline void require(bool holds, const std::string& otherwise) {
    if (!holds) {
        throw std::runtime_error(otherwise);
    }
}

/// Finite numbers, with commas or spaces between them.
inline std::vector<double> numbers_in(std::string text, const std::string& where) {
    std::replace(text.begin(), text.end(), ',', ' ');
    std::istringstream words(text);
    std::vector<double> numbers;
    for (std::string word; words >> word;) {
        double& number = numbers.emplace_back();
        const char* last = word.data() + word.size();
        const auto [end, error] = std::from_chars(word.data(), last, number);
        if (error != std::errc() || end != last || !std::isfinite(number)) {
            throw std::runtime_error(where + ": '" + word.append("' is not a number"));
        }
    }
    return numbers;
}

/// The rows of a CSV file, after its header.
inline std::vector<std::vector<double>> read_rows(const std::string& path, std::size_t least) {
    std::ifstream file(path);
    std::string line;
    require(!std::getline(file, line).fail(), "cannot read " + path);
    std::vector<std::vector<double>> rows;
    const std::string uneven = path + " has too few columns, or rows of different lengths";
    while (std::getline(file, line)) {
        rows.push_back(numbers_in(line, path));
        require(rows.back().size() >= least && rows.back().size() == rows[0].size(), uneven);
    }
    return rows;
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

    double number(const std::string& key) const {
        const std::vector<double> numbers = numbers_in(text(key), key);
        require(numbers.size() == 1, key + " must be one number");
        return numbers[0];
    }

    int count(const std::string& key, int least) const {
        const double value = number(key);
        require(value >= least && value <= 1e8 && value == std::floor(value),
                key + " must be a whole number from " + std::to_string(least) + " to 1e8");
        return static_cast<int>(value);
    }

    template <class Enum>
    Enum choice(const std::string& key, const std::vector<std::string>& names) const {
        const auto found = std::find(names.begin(), names.end(), text(key));
        require(found != names.end(), "unknown " + key + " '" + text(key) + "'");
        return static_cast<Enum>(found - names.begin());
    }

private:
    std::map<std::string, std::string> values_;
};

inline Parameters read_parameters(const Keys& keys) {
    const auto end = [&](const std::string& side) {
        return End{keys.choice<EndKind>(side + "_boundary", {"periodic", "wall", "open"}),
                   keys.number(side + "_density")};
    };
    const Parameters p = {.nx = keys.count("nx", 3),
                          .ny = keys.count("ny", 1),
                          .forcing =
                              keys.choice<Forcing>("forcing", {"guo", "shift", "edm", "sigma"}),
                          .tau = keys.number("tau"),
                          .sigma = keys.number("sigma"),
                          .beta = keys.number("beta"),
                          .G = keys.number("G"),
                          .ends = {end("low"), end("high")}};
    require(p.tau > 0.5, "tau must be above 0.5");
    require(p.G < 0, "G must be negative");
    require((p.ends[0].kind == EndKind::periodic) == (p.ends[1].kind == EndKind::periodic),
            "one end cannot be periodic alone");
    return p;
}

inline Input read_input(const std::string& path) {
    const Keys keys(path);
    Input input;
    input.parameters = read_parameters(keys);
    for (const std::vector<double>& row : read_rows(keys.text("fluid"), 4)) {
        require(input.fluid.empty() || row[0] > input.fluid.back().density,
                "the fluid's densities must rise");
        input.fluid.push_back({row[0], row[1], row[3]});
    }
    require(input.fluid.size() > 1, "the fluid's table needs two rows or more");
    for (const std::vector<double>& row : read_rows(keys.text("initial_fields"), 3)) {
        input.flat = row.size() < 5;
        input.start.push_back(input.flat ? Node{row[1], {row[2], 0}}
                                         : Node{row[2], {row[3], row[4]}});
    }
    require(input.start.size() ==
                static_cast<std::size_t>(input.parameters.nx) * input.parameters.ny,
            "the initial fields must have nx times ny rows");
    require(!input.flat || input.parameters.ny == 1, "initial fields without y need ny 1");
    for (const double time : numbers_in(keys.text("output_times"), "output_times")) {
        require(time >= 0 && time < 1e15, "output_times must lie between 0 and 1e15");
        const long step = std::lround(time);
        require(input.output_steps.empty() || step >= input.output_steps.back(),
                "output_times must rise");
        if (input.output_steps.empty() || step > input.output_steps.back()) {
            input.output_steps.push_back(step);
        }
    }
    return input;
}

inline void write_row(std::ofstream& file, std::initializer_list<double> numbers) {
    char text[256];
    char* end = text;
    for (const double number : numbers) {
        end = std::to_chars(end, end + 32, number, std::chars_format::general, 17).ptr;
        *end++ = ',';
    }
    end[-1] = '\n';
    file.write(text, end - text);
}

/// Runs to the last output step, and writes output.csv.
template <class SchemeRules = Rules> void simulate(const Input& input, SchemeRules rules = {}) {
    const Parameters& p = input.parameters;
    Lattice<SchemeRules> lattice(p, Potential(input.fluid, p.G), input.start, std::move(rules));
    std::ofstream file("output.csv");
    file << (input.flat ? "time,x,density,velocity\n" : "time,x,y,density,velocity_x,velocity_y\n");
    long step = 0;
    for (const long output_step : input.output_steps) {
        for (; step < output_step; ++step) {
            lattice.step();
        }
        const auto time = static_cast<double>(step);
        for (int y = 0; y < p.ny; ++y) {
            for (int x = 0; x < p.nx; ++x) {
                const auto [density, u] = lattice.node(x, y);
                if (input.flat) {
                    write_row(file, {time, x + 0.5, density, u.x});
                } else {
                    write_row(file, {time, x + 0.5, static_cast<double>(y), density, u.x, u.y});
                }
            }
        }
        require(file.flush().good(), "cannot write output.csv");
    }
}

} // namespace shan_chen
