#pragma once

#include "phasecheck/base/input_error.hpp"

#include <cstddef>
#include <limits>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

namespace phasecheck {

/// One `--name` of a command.
struct Option {
    std::string name;  ///< with its dashes
    std::string value; ///< what the help calls its value; empty for a switch
    std::string help;  ///< empty for an internal option, which the help leaves out
    bool repeatable = false;
};

/// Options that the help shows under one heading.
struct OptionGroup {
    std::string title;
    std::vector<Option> options;
};

inline constexpr std::size_t any_number = std::numeric_limits<std::size_t>::max();

/// The words of a command line that are not options.
struct Operands {
    std::string usage = {}; ///< such as "OLD.json NEW.json"
    std::size_t fewest = 0;
    std::size_t most = 0;
};

/// What the user gave to one command. Every error is an InputError that names the flag.
struct Arguments {
    std::vector<std::string> operands = {};
    /// The values of each option that was given, in order; none for a switch.
    std::map<std::string, std::vector<std::string>> options = {};

    bool has(const std::string& name) const { return options.contains(name); }
    std::optional<std::string> text(const std::string& name) const;
    std::vector<std::string> texts(const std::string& name) const;

    // Each is empty if the option is absent. Numbers are finite.
    std::optional<double> number(const std::string& name) const;
    std::optional<double> number_above(const std::string& name, double bound) const;
    /// `--tolerance`, as a fraction or with a percent sign.
    std::optional<double> tolerance() const;
    std::optional<double> number_at_least(const std::string& name, double bound) const;
    std::optional<int> integer(const std::string& name, int lowest, int highest) const;

    /// The pairs of a repeatable `NAME=VALUE` option. A name may stand only once.
    std::map<std::string, std::string> named_texts(const std::string& name) const;
    std::map<std::string, double> named_numbers(const std::string& name) const;

    /// What `parse` makes of the value. Its InputError gains the option's name.
    template <class Parse>
    std::optional<std::decay_t<std::invoke_result_t<Parse, std::string>>>
    parsed(const std::string& name, Parse parse) const {
        const auto value = text(name);
        try {
            return value ? std::optional(parse(*value)) : std::nullopt;
        } catch (const InputError& error) {
            throw InputError(name + ": " + error.what());
        }
    }

    /// Where the value stands among `choices`.
    std::optional<std::size_t> choice(const std::string& name,
                                      const std::vector<std::string>& choices) const;

    /// Throws if `name` was given with any of `others`.
    void refuse_together(const std::string& name, const std::vector<std::string>& others) const;

    /// Throws if any of `names` was given; `why` follows that name in the message.
    void refuse(const std::vector<std::string>& names, const std::string& why) const;

    /// The words that would give these options their values again.
    std::vector<std::string> words_for(const OptionGroup& group) const;
};

/// Throws an InputError for an unknown, repeated or incomplete option, or too few or many operands.
Arguments parse_arguments(const std::vector<std::string>& words, const Operands& operands,
                          const std::vector<OptionGroup>& groups);

/// All of `text` as a finite number, or an InputError that gives `name`.
double parse_number(std::string_view name, std::string_view text);
int parse_integer(std::string_view name, std::string_view text, int lowest, int highest);

/// The pieces between separators, empty ones too.
std::vector<std::string> split_at(std::string_view text, char separator);

} // namespace phasecheck
