#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace phasecheck {

/// A table of a user's TOML file. Every error is an InputError with the file and the line.
/// Keys match in any letter case, except where two keys of a table differ by case alone.
class TomlTable {
public:
    static TomlTable load(const std::filesystem::path& file);
    static TomlTable parse(std::string_view text, const std::string& source_name);

    bool has(std::string_view key) const;

    /// In the file's order and spelling.
    std::vector<std::string> keys() const;

    /// Rejects any other key, naming the nearest of these.
    void allow_only(const std::vector<std::string>& known) const;

    // Each is empty if the key is absent, and throws if it has another type. Numbers are finite.
    std::optional<double> number(std::string_view key) const;
    std::optional<long> integer(std::string_view key) const;
    std::optional<bool> boolean(std::string_view key) const;
    std::optional<std::string> text(std::string_view key) const;
    std::optional<TomlTable> table(std::string_view key) const;

    // A single value reads as a list of one.
    std::vector<double> numbers(std::string_view key) const;
    std::vector<std::string> texts(std::string_view key) const;
    std::vector<std::string> names(std::string_view key) const; ///< texts, or whole numbers
    std::vector<TomlTable> tables(std::string_view key) const;

    bool is_table(std::string_view key) const;
    bool is_text(std::string_view key) const;

    double required_number(std::string_view key) const;
    std::string required_text(std::string_view key) const;
    TomlTable required_table(std::string_view key) const;

    /// "FILE:LINE" of the table itself.
    std::string place() const;

    /// Throws "FILE:LINE: message", at the key's line, or the table's if the key is absent.
    [[noreturn]] void reject(std::string_view key, const std::string& message) const;

private:
    struct Node;
    explicit TomlTable(std::shared_ptr<const Node> node);
    std::shared_ptr<const Node> node_;
};

} // namespace phasecheck
