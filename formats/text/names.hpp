#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace phasecheck::readers {

/// What is left of a name without its case, spaces, underscores, colons and a closing `[unit]`.
std::string bare_name(std::string_view name);

/// The column that a name such as "3" stands for, from 1; or 0.
std::size_t column_number(std::string_view name);

/// Where `wanted` stands in `names`: as it is spelt, or else in another letter case, or else as a
/// bare name. Throws an InputError at `place` if two fit equally well.
std::optional<std::size_t> find_name(const std::vector<std::string>& names, std::string_view wanted,
                                     const std::string& place);

/// The same for a column, which may also be given by its number, and must exist.
std::size_t find_column(const std::vector<std::string>& names, std::string_view wanted,
                        const std::string& place);

/// The first of `names` that has one of these bare names, which are tried in order.
std::optional<std::size_t> find_any(const std::vector<std::string>& names,
                                    const std::vector<std::string_view>& bare_names);

bool names_a_step(std::string_view name);

/// Such as `time(s)`, `time_s`, `t*`, `t/tau` or `sim_time`, but not a plain `time` or `t`.
bool names_a_qualified_time(std::string_view name);

/// The names that a file's arrays are chosen by.
class Selection {
public:
    explicit Selection(const std::vector<std::string>& names);
    static Selection everything();

    bool is_everything() const { return everything_; }

    /// Whether an array may be meant, or holds a component that is, or is one of a vector that is.
    bool wants(std::string_view name, std::size_t number = 0) const;

private:
    std::vector<std::string> bare_names_;
    bool everything_ = false;
};

} // namespace phasecheck::readers
