#include "phasecheck/formats/toml_table.hpp"

#include "phasecheck/base/names.hpp"
#include "phasecheck/formats/limits.hpp"
#include "phasecheck/formats/text.hpp"
#include "phasecheck/formats/text_file.hpp"
#include "toml/toml_spelling.hpp"

#include <fmt/format.h>

#define TOML_ENABLE_FORMATTERS 0
#include <toml++/toml.h>

#include <algorithm>
#include <cmath>

namespace phasecheck {
namespace {

using readers::excerpt;
using readers::same_name;

struct Document {
    std::string source_name;
    std::set<std::size_t> decimal_commas;
    toml::table root;
};

std::string advice(std::string_view error) {
    const auto mentions = [&](std::string_view part) { return error.find(part) != error.npos; };
    if (mentions("escape sequence") || mentions("unicode scalar")) {
        return "; write a path with / or put it in 'single quotes'";
    }
    if (mentions("value type") || mentions("parsing boolean") || mentions("'inf'") ||
        mentions("'nan'")) {
        return "; a value is a number, true, false, \"text in quotes\" or a [list]";
    }
    if (mentions("expected a comment or whitespace") || mentions("parsing floating-point")) {
        return "; a number stands alone, without a unit, and a note starts with #";
    }
    return mentions("expected '='") ? "; write key = value, and start a title or note with #" : "";
}

std::string describe(const toml::node& node) {
    if (const auto* text = node.as_string()) {
        return fmt::format("the text \"{}\"", excerpt(text->get()));
    }
    if (node.is_number()) {
        return fmt::format("{}", node.value_or(0.0));
    }
    if (node.is_boolean()) {
        return node.value_or(false) ? "true" : "false";
    }
    return node.is_table() ? "a table" : node.is_array() ? "a list" : "a date or time";
}

std::optional<double> finite_number(const toml::node& node) {
    if (const auto* whole = node.as_integer()) {
        return static_cast<double>(whole->get());
    }
    const auto* real = node.as_floating_point();
    return real != nullptr && std::isfinite(real->get()) ? std::optional(real->get())
                                                         : std::nullopt;
}

std::optional<long> whole_number(const toml::node& node) {
    if (const auto* whole = node.as_integer()) {
        return whole->get();
    }
    const std::optional<double> real = finite_number(node);
    if (real && *real == std::floor(*real) && std::abs(*real) < 1e18) {
        return static_cast<long>(*real);
    }
    return std::nullopt;
}

std::optional<std::string> exact_text(const toml::node& node) {
    return node.value_exact<std::string>();
}

} // namespace

struct TomlTable::Node {
    std::shared_ptr<const Document> document;
    const toml::table* table;
    std::string name;

    const toml::node* find(std::string_view key) const {
        if (const toml::node* exact = table->get(key)) {
            return exact;
        }
        const toml::node* found = nullptr;
        for (const auto& [other, node] : *table) {
            if (same_name(other.str(), key)) {
                if (found != nullptr) {
                    return nullptr;
                }
                found = &node;
            }
        }
        return found;
    }

    std::string place(const toml::node* node) const {
        const std::size_t line = (node != nullptr ? node : table)->source().begin.line;
        return fmt::format("{}:{}", document->source_name, std::max<std::size_t>(line, 1));
    }

    [[noreturn]] void reject(const toml::node* node, const std::string& message) const {
        throw InputError(fmt::format("{}: {}", place(node), message));
    }

    template <class Convert>
    auto convert(const toml::node& node, std::string_view key, std::string_view kind,
                 const Convert& to_value) const {
        auto value = to_value(node);
        if (!value) {
            reject(&node, fmt::format("'{}' must be {}, not {}", key, kind, describe(node)));
        }
        return *std::move(value);
    }

    template <class Convert>
    auto one(std::string_view key, std::string_view kind, const Convert& to_value) const {
        const toml::node* node = find(key);
        return node != nullptr ? std::optional(convert(*node, key, kind, to_value)) : std::nullopt;
    }

    template <class Convert>
    auto list(std::string_view key, std::string_view kind, const Convert& to_value) const {
        std::vector<decltype(convert(*table, key, kind, to_value))> values;
        const toml::node* node = find(key);
        if (node == nullptr) {
            return values;
        }
        if (const toml::array* array = node->as_array()) {
            for (const toml::node& item : *array) {
                values.push_back(convert(item, key, kind, to_value));
            }
        } else if (document->decimal_commas.contains(node->source().begin.line)) {
            reject(node, fmt::format("the comma in '{}' is ambiguous; write a number as 1.5, and a "
                                     "list as [1, 5]",
                                     key));
        } else {
            values.push_back(convert(*node, key, kind, to_value));
        }
        return values;
    }

    auto to_table(std::string_view key) const {
        return [this, key](const toml::node& node) -> std::optional<TomlTable> {
            if (!node.is_table()) {
                return std::nullopt;
            }
            const std::string path = fmt::format("{}{}{}", name, name.empty() ? "" : ".", key);
            return TomlTable(std::make_shared<Node>(Node{document, node.as_table(), path}));
        };
    }

    std::string within() const { return name.empty() ? "" : fmt::format(" in [{}]", name); }

    template <class Value> Value required(std::string_view key, std::optional<Value> value) const {
        if (!value) {
            reject(nullptr, fmt::format("'{}' is missing{}", key, within()));
        }
        return *std::move(value);
    }
};

TomlTable::TomlTable(std::shared_ptr<const Node> node) : node_(std::move(node)) {}

TomlTable TomlTable::load(const std::filesystem::path& file) {
    return parse(read_text_file(file, readers::limits::toml_bytes), file.string());
}

TomlTable TomlTable::parse(std::string_view text, const std::string& source_name) {
    readers::StrictToml strict = readers::to_strict_toml(text, source_name);
    auto document = std::make_shared<Document>();
    document->source_name = source_name;
    document->decimal_commas = std::move(strict.decimal_commas);
    try {
        document->root = toml::parse(strict.text);
    } catch (const toml::parse_error& error) {
        throw InputError(fmt::format("{}:{}: {}{}", source_name, error.source().begin.line,
                                     error.description(), advice(error.description())));
    }
    return TomlTable(std::make_shared<Node>(Node{document, &document->root, ""}));
}

bool TomlTable::has(std::string_view key) const {
    return node_->find(key) != nullptr;
}

std::vector<std::string> TomlTable::keys() const {
    std::vector<const toml::key*> found;
    for (const auto& entry : *node_->table) {
        found.push_back(&entry.first);
    }
    std::sort(found.begin(), found.end(), [](const toml::key* a, const toml::key* b) {
        return a->source().begin < b->source().begin;
    });
    std::vector<std::string> names;
    names.reserve(found.size());
    for (const toml::key* key : found) {
        names.emplace_back(key->str());
    }
    return names;
}

void TomlTable::allow_only(const std::vector<std::string>& known) const {
    for (const std::string& key : keys()) {
        const auto matches = [&](const std::string& name) { return same_name(name, key); };
        if (std::ranges::none_of(known, matches)) {
            reject(key, unknown_name("key", excerpt(key), known));
        }
        // A second spelling of a key would be ignored in silence.
        const auto reads_it = [&](const std::string& name) {
            return matches(name) && node_->find(name) == node_->table->get(key);
        };
        if (std::ranges::none_of(known, reads_it)) {
            reject(key, fmt::format("'{}' is given twice{}, in different letter case", key,
                                    node_->within()));
        }
    }
}

std::optional<double> TomlTable::number(std::string_view key) const {
    return node_->one(key, "a finite number", finite_number);
}

std::optional<long> TomlTable::integer(std::string_view key) const {
    return node_->one(key, "a whole number", whole_number);
}

std::optional<bool> TomlTable::boolean(std::string_view key) const {
    return node_->one(key, "true or false",
                      [](const toml::node& node) { return node.value_exact<bool>(); });
}

std::optional<std::string> TomlTable::text(std::string_view key) const {
    return node_->one(key, "text in quotes", exact_text);
}

std::optional<TomlTable> TomlTable::table(std::string_view key) const {
    return node_->one(key, "a table", node_->to_table(key));
}

std::vector<double> TomlTable::numbers(std::string_view key) const {
    return node_->list(key, "a finite number or a list of them", finite_number);
}

std::vector<std::string> TomlTable::texts(std::string_view key) const {
    return node_->list(key, "text in quotes or a list of texts", exact_text);
}

std::vector<std::string> TomlTable::names(std::string_view key) const {
    return node_->list(key, "a name in quotes or a whole number", [](const toml::node& node) {
        const std::optional<long> number = whole_number(node);
        return number ? std::to_string(*number) : exact_text(node);
    });
}

std::vector<TomlTable> TomlTable::tables(std::string_view key) const {
    return node_->list(key, "a table or a list of tables", node_->to_table(key));
}

bool TomlTable::is_table(std::string_view key) const {
    const toml::node* node = node_->find(key);
    return node != nullptr && node->is_table();
}

bool TomlTable::is_text(std::string_view key) const {
    const toml::node* node = node_->find(key);
    return node != nullptr && node->is_string();
}

double TomlTable::required_number(std::string_view key) const {
    return node_->required(key, number(key));
}

std::string TomlTable::required_text(std::string_view key) const {
    return node_->required(key, text(key));
}

TomlTable TomlTable::required_table(std::string_view key) const {
    return node_->required(key, table(key));
}

std::string TomlTable::place() const {
    return node_->place(nullptr);
}

void TomlTable::reject(std::string_view key, const std::string& message) const {
    node_->reject(node_->find(key), message);
}

} // namespace phasecheck
