// XDMF's XML: its files, and the two ways in which one element stands for others.

#include "xdmf/xdmf_node.hpp"

#include "phasecheck/formats/limits.hpp"
#include "phasecheck/formats/text.hpp"
#include "xdmf/xml_entities.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <mutex>

namespace phasecheck::readers {

struct XdmfNode::File {
    std::filesystem::path name;
    std::size_t depth = 1;
    pugi::xml_document document;
    std::vector<std::size_t> line_ends;

    std::string place(std::ptrdiff_t offset) const {
        const auto line = std::ranges::lower_bound(
            line_ends, static_cast<std::size_t>(std::max<std::ptrdiff_t>(offset, 0)));
        return fmt::format("{}:{}", name.string(), 1 + (line - line_ends.begin()));
    }
};

class XdmfFiles {
public:
    using File = XdmfNode::File;

    explicit XdmfFiles(FileVisitor visitor) : on_open(std::move(visitor)) {}

    const File& parse(InputFile& input, std::size_t depth) {
        const std::string name = input.path();
        const std::string text = with_entities_replaced(input.rest(limits::xml_bytes), name);
        bytes_ += text.size();
        tags_ += static_cast<std::size_t>(std::ranges::count(text, '<'));
        if (bytes_ > limits::xml_bytes || tags_ > limits::xml_elements) {
            reject_at(name,
                      fmt::format("more XML than the limit of {} MiB or {} tags",
                                  limits::xml_bytes / limits::mebibyte, limits::xml_elements));
        }
        auto file = std::make_unique<File>();
        file->name = name;
        file->depth = depth;
        const char ending = text.find('\n') == text.npos ? '\r' : '\n';
        for (std::size_t at = text.find(ending); at != text.npos; at = text.find(ending, at + 1)) {
            file->line_ends.push_back(at);
        }
        const pugi::xml_parse_result parsed = file->document.load_buffer(
            text.data(), text.size(), pugi::parse_default, pugi::encoding_utf8);
        if (!parsed) {
            const bool cut = text.find("<Xdmf") != text.npos && text.rfind("</Xdmf") == text.npos;
            reject_at(file->place(parsed.offset),
                      cut ? "the file is truncated: it has no </Xdmf>"
                          : fmt::format("bad XML: {}", parsed.description()));
        }
        top = top == nullptr ? file.get() : top;
        return *(parsed_[{name, depth}] = std::move(file));
    }

    const File& included(const std::filesystem::path& name, std::size_t depth,
                         const std::string& place) {
        const std::scoped_lock lock(mutex_);
        if (const auto known = parsed_.find({name, depth}); known != parsed_.end()) {
            return *known->second;
        }
        InputFile input = open_listed_file(name, depth, on_open, place);
        return parse(input, depth);
    }

    /// Each step of a series may ask for the same mesh with a search of the whole file.
    const pugi::xpath_node_set& select(const File& file, const std::string& path) {
        const std::scoped_lock lock(mutex_);
        auto known = selected_.find({&file, path});
        if (known == selected_.end()) {
            pugi::xpath_node_set nodes = file.document.select_nodes(path.c_str());
            nodes.sort();
            known = selected_.emplace(std::pair(&file, path), std::move(nodes)).first;
        }
        return known->second;
    }

    FileVisitor on_open;
    const File* top = nullptr;

private:
    std::mutex mutex_;
    std::map<std::pair<std::string, std::size_t>, std::unique_ptr<File>> parsed_;
    std::map<std::pair<const File*, std::string>, pugi::xpath_node_set> selected_;
    std::size_t bytes_ = 0;
    std::size_t tags_ = 0;
};

namespace {

/// Writers bind XInclude to several prefixes and addresses.
bool is_include(pugi::xml_node node) {
    return std::string_view(node.name()).ends_with(":include");
}

/// The XPath of `xpointer(PATH)`, or of `element(/1/2)`, which counts children.
std::string xpath_of(std::string_view pointer) {
    if (pointer.empty()) {
        return "/*";
    }
    if (pointer.starts_with("xpointer(") && pointer.ends_with(')')) {
        return std::string(pointer.substr(9, pointer.size() - 10));
    }
    if (!pointer.starts_with("element(/") || !pointer.ends_with(')')) {
        return std::string(pointer);
    }
    std::string path = "/*[";
    for (const char c : pointer.substr(9, pointer.size() - 10)) {
        path += c == '/' ? "]/*[" : std::string(1, c);
    }
    return path + ']';
}

} // namespace

XdmfNode::XdmfNode(InputFile& input, const FileVisitor& on_open)
    : files_(std::make_shared<XdmfFiles>(on_open)), file_(&files_->parse(input, 1)),
      node_(file_->document.document_element()) {
    if (!same_name(node_.name(), "Xdmf")) {
        reject("this is XML, but its root is not <Xdmf>");
    }
}

std::size_t XdmfNode::depth() const {
    return file_->depth;
}

const FileVisitor& XdmfNode::on_open() const {
    return files_->on_open;
}

std::string XdmfNode::place() const {
    return file_->place(node_.offset_debug());
}

void XdmfNode::reject(std::string_view message) const {
    reject_at(place(), message);
}

std::string_view XdmfNode::attribute(std::string_view name, std::string_view other_name) const {
    for (const std::string_view wanted : {name, other_name}) {
        for (const pugi::xml_attribute own : node_.attributes()) {
            if (same_name(own.name(), wanted)) {
                return trim(own.value());
            }
        }
    }
    return {};
}

Shape XdmfNode::counts(std::string_view name, std::string_view other_name) const {
    Shape all;
    std::string_view rest = attribute(name, other_name);
    for (auto word = take_word(rest); !word.empty(); word = take_word(rest)) {
        const std::optional<Number> number = parse_number(word);
        if (!number || !(number->value >= 0 && number->value < 1e18) ||
            number->value != std::round(number->value) || all.size() == limits::nesting) {
            reject(fmt::format("{} must be a few whole numbers, not '{}'", name,
                               excerpt(attribute(name, other_name))));
        }
        all.push_back(static_cast<std::size_t>(number->value));
    }
    return all;
}

std::string XdmfNode::text() const {
    std::string all;
    for (const pugi::xml_node own : node_.children()) {
        if (const XdmfNode part(files_, file_, own); is_include(own)) {
            all += part.open(part.attribute("href")).rest(limits::xml_bytes);
            if (all.size() > limits::xml_bytes) {
                reject(fmt::format("it includes more text than the limit of {} MiB",
                                   limits::xml_bytes / limits::mebibyte));
            }
        } else {
            all += own.value();
        }
        all += ' ';
    }
    return all;
}

/// A name leads from the file that holds it. The XDMF library takes it from the first file, and
/// meshio writes the folder in front of a name that lies beside it.
InputFile XdmfNode::open(std::string_view name) const {
    const std::filesystem::path own = path_from(file_->name, name);
    const std::filesystem::path beside = file_->name.parent_path() / own.filename();
    const std::string written = '/' + path_from("", name).lexically_normal().string();
    std::filesystem::path chosen = own;
    if (std::error_code error; !exists(own, error)) {
        if (const auto from_top = path_from(files_->top->name, name); exists(from_top, error)) {
            chosen = from_top;
        } else if (absolute(beside, error).lexically_normal().string().ends_with(written)) {
            chosen = beside;
        }
    }
    return open_listed_file(chosen, depth() + 1, on_open(), place());
}

std::vector<XdmfNode> XdmfNode::select(const File& file, const std::string& path) const {
    std::vector<XdmfNode> found;
    try {
        for (const pugi::xpath_node& own : files_->select(file, path)) {
            if (own.node().type() == pugi::node_element) {
                found.push_back({files_, &file, own.node()});
            }
        }
    } catch (const pugi::xpath_exception& error) {
        reject(fmt::format("'{}' is not an XPath to elements: {}", excerpt(path), error.what()));
    }
    return found;
}

std::vector<XdmfNode> XdmfNode::included() const {
    const std::string_view name = attribute("href");
    const File& file = name.empty()
                           ? *file_
                           : files_->included(path_from(file_->name, name), depth() + 1, place());
    std::vector<XdmfNode> found = select(file, xpath_of(attribute("xpointer")));
    if (found.empty()) {
        reject(fmt::format("the xpointer '{}' leads to nothing in {}",
                           excerpt(attribute("xpointer")), file.name.string()));
    }
    return found;
}

/// A path holds in the element's own file, in the first, or in one that the Domain includes.
std::optional<XdmfNode> XdmfNode::target_of(const std::string& path) const {
    for (const File* file : {file_, files_->top}) {
        if (const std::vector<XdmfNode> found = select(*file, path); !found.empty()) {
            return found[0];
        }
    }
    constexpr std::string_view domain = "/Xdmf/Domain/";
    for (const XdmfNode& own : select(*files_->top, "/Xdmf/Domain/*")) {
        if (!is_include(own.node_) || !path.starts_with(domain)) {
            continue;
        }
        const File& file = *own.included()[0].file_;
        for (const std::string& there : {path, path.substr(domain.size() - 1)}) {
            if (const std::vector<XdmfNode> found = select(file, there); !found.empty()) {
                return found[0];
            }
        }
    }
    return std::nullopt;
}

XdmfNode XdmfNode::referred() const {
    XdmfNode here = *this;
    for (std::size_t steps = 0; !here.attribute("Reference").empty(); ++steps) {
        const std::string_view stated = here.attribute("Reference");
        const std::string path(same_name(stated, "XML") ? trim(here.node_.child_value()) : stated);
        const std::optional<XdmfNode> target = here.target_of(path);
        if (!target || steps == limits::nesting) {
            reject(fmt::format("the Reference '{}' leads {}", excerpt(path),
                               target ? "in a loop" : "to nothing"));
        }
        here = *target;
    }
    return here;
}

void XdmfNode::add_as_child(std::string_view name, std::size_t nesting, std::size_t& visited,
                            std::vector<XdmfNode>& found) const {
    if (nesting > limits::nesting || ++visited > limits::xml_elements) {
        reject("elements include each other in a loop, or more of them than the limit");
    }
    const std::string_view own = node_.name();
    if (same_name(own, name)) {
        found.push_back(referred());
    } else if (is_include(node_) && attribute("parse") != "text") {
        for (const XdmfNode& part : included()) {
            part.add_as_child(name, nesting + 1, visited, found);
        }
    } else if (same_name(own, "Xdmf") || (nesting > 0 && same_name(own, "Domain"))) {
        for (const pugi::xml_node inner : node_.children()) { // a whole file was included
            XdmfNode(files_, file_, inner).add_as_child(name, nesting + 1, visited, found);
        }
    }
}

std::vector<XdmfNode> XdmfNode::children(std::string_view name) const {
    std::vector<XdmfNode> found;
    std::size_t visited = 0;
    for (const pugi::xml_node own : node_.children()) {
        XdmfNode(files_, file_, own).add_as_child(name, 0, visited, found);
    }
    return found;
}

std::optional<XdmfNode> XdmfNode::child(std::string_view name) const {
    const std::vector<XdmfNode> all = children(name);
    return all.empty() ? std::nullopt : std::optional(all[0]);
}

} // namespace phasecheck::readers
