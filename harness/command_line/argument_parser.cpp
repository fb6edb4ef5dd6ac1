// The only file that sees CLI11, which is slow to compile.

#include "command_line/arguments.hpp"

#include "phasecheck/base/names.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <fmt/core.h>

#include <algorithm>

namespace phasecheck {
namespace {

void declare(CLI::App& parser, const Option& option) {
    if (option.value.empty()) {
        parser.add_flag(option.name)->disable_flag_override();
    } else {
        parser.add_option(option.name)->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
    }
}

/// CLI11 takes the next word as the value even if it is another option, or empty.
void check_values(const Option& option, const std::vector<std::string>& values,
                  const std::vector<std::string>& names) {
    if (values.size() > 1 && !option.repeatable) {
        throw InputError(fmt::format("{} is given more than once", option.name));
    }
    for (const std::string& value : values) {
        if (value.empty() || std::ranges::find(names, value) != names.end()) {
            throw InputError(fmt::format("{} needs a value: {}", option.name, option.value));
        }
    }
}

std::vector<std::string> operands_among(const std::vector<std::string>& remaining,
                                        const std::vector<std::string>& names) {
    std::vector<std::string> operands;
    bool after_mark = false;
    for (const std::string& word : remaining) {
        if (after_mark || word.size() < 2 || word[0] != '-') {
            operands.push_back(word);
        } else if (word == "--") {
            after_mark = true;
        } else {
            const std::string message =
                unknown_name("option", word.substr(0, word.find('=')), names);
            // The full list is long, and --help shows it better.
            throw InputError(message.substr(0, message.rfind(" Known: ")));
        }
    }
    return operands;
}

void check_count(const std::vector<std::string>& given, const Operands& wanted) {
    if (given.size() < wanted.fewest) {
        throw InputError(fmt::format("missing argument: expected {}", wanted.usage));
    }
    if (given.size() > wanted.most) {
        throw InputError(fmt::format("unexpected argument '{}'", given[wanted.most]));
    }
}

} // namespace

Arguments parse_arguments(const std::vector<std::string>& words, const Operands& operands,
                          const std::vector<OptionGroup>& groups) {
    CLI::App parser;
    parser.set_help_flag();
    parser.allow_extras();
    std::vector<Option> options;
    std::vector<std::string> names = {"--help"};
    for (const OptionGroup& group : groups) {
        for (const Option& option : group.options) {
            declare(parser, option);
            options.push_back(option);
            names.push_back(option.name);
        }
    }
    try {
        parser.parse(std::vector<std::string>(words.rbegin(), words.rend()));
    } catch (const CLI::ParseError& error) {
        throw InputError(error.what());
    }

    Arguments arguments = {.operands = operands_among(parser.remaining(), names)};
    for (const Option& option : options) {
        const std::vector<std::string>& values = parser.get_option(option.name)->results();
        if (!values.empty() && option.value.empty()) {
            arguments.options[option.name] = {};
        } else if (!values.empty()) {
            check_values(option, values, names);
            arguments.options[option.name] = values;
        }
    }
    check_count(arguments.operands, operands);
    return arguments;
}

} // namespace phasecheck
