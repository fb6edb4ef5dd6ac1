#include "xdmf/xml_entities.hpp"

#include "phasecheck/formats/limits.hpp"
#include "phasecheck/formats/text.hpp"
#include "text/input_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

namespace phasecheck::readers {
namespace {

/// Nothing stands for an entity in another file.
using Entities = std::map<std::string, std::optional<std::string>, std::less<>>;

struct EntityExpansion {
    const Entities& entities;
    const std::string& file;
    std::string text = {};
    std::size_t added = 0;

    void append(std::string_view rest, std::size_t nesting) {
        constexpr std::size_t most_added = 64 * limits::mebibyte;
        constexpr std::size_t longest_name = 256;
        if (nesting > limits::nesting || added > most_added) {
            reject_at(file, "its entities refer to each other in a loop, or grow past the limit of "
                            "64 MiB");
        }
        for (std::size_t at = rest.find('&'); at != rest.npos; at = rest.find('&')) {
            const std::string_view ahead = rest.substr(at + 1, longest_name);
            const std::string_view name = ahead.substr(0, ahead.find(';'));
            const auto entity = name.size() < ahead.size() ? entities.find(name) : entities.end();
            const bool known = entity != entities.end();
            text += rest.substr(0, known ? at : at + 1);
            rest.remove_prefix(known ? at + name.size() + 2 : at + 1);
            if (!known) {
                continue;
            }
            const std::optional<std::string>& value = entity->second;
            if (!value) {
                reject_at(file, fmt::format("the entity '{}' is another file, which is not "
                                            "supported; use xi:include",
                                            excerpt(name)));
            }
            added += value->size() + 16;
            append(*value, nesting + 1);
        }
        text += rest;
    }
};

} // namespace

std::string with_entities_replaced(std::string xml, const std::string& file) {
    constexpr std::string_view keyword = "<!ENTITY";
    const std::string_view prologue = std::string_view(xml).substr(0, xml.find("<Xdmf"));
    Entities entities;
    std::size_t end = 0;
    for (std::size_t at = prologue.find(keyword); at != prologue.npos;
         at = prologue.find(keyword, end)) {
        const std::size_t comment = prologue.substr(end, at - end).rfind("<!--");
        if (comment != prologue.npos && prologue.find("-->", end + comment) > at) {
            end = std::min(prologue.find("-->", at), prologue.size());
            continue;
        }
        std::string_view rest = prologue.substr(at + keyword.size());
        const std::string name(take_word(rest));
        rest = rest.substr(std::min(rest.find_first_not_of(" \t\r\n"), rest.size()));
        end = prologue.size() - rest.size();
        std::optional<std::string> value;
        if (rest.starts_with('"') || rest.starts_with('\'')) {
            value = std::string(rest.substr(1, rest.find(rest[0], 1) - 1));
            std::ranges::replace_if(*value, is_blank, ' ');
            end += 1 + value->size();
        }
        entities.emplace(name, std::move(value));
    }
    if (entities.empty()) {
        return xml;
    }
    EntityExpansion expansion = {entities, file, xml.substr(0, end)};
    expansion.append(std::string_view(xml).substr(end), 0);
    return std::move(expansion.text);
}

} // namespace phasecheck::readers
