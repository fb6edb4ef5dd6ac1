#pragma once

#include "pieces/bare_array.hpp"

#include <pugixml.hpp>

#include <memory>

namespace phasecheck::readers {

/// An XDMF file, and those that it includes once they have been needed.
class XdmfFiles;

/// An element, seen as if every xi:include and Reference had been replaced by what it names.
class XdmfNode {
public:
    /// The element `Xdmf`.
    XdmfNode(InputFile& input, const FileVisitor& on_open);

    /// Those of this name, in any letter case.
    std::vector<XdmfNode> children(std::string_view name) const;
    std::optional<XdmfNode> child(std::string_view name) const;

    /// The first of these attributes that it has, in any letter case; or else empty.
    std::string_view attribute(std::string_view name, std::string_view other_name = {}) const;

    /// The same as a list of counts, such as "3 96".
    Shape counts(std::string_view name, std::string_view other_name = {}) const;

    std::string text() const;

    /// Opens a file of values that this element names.
    InputFile open(std::string_view name) const;

    /// How many files led to this element, its own included.
    std::size_t depth() const;
    const FileVisitor& on_open() const;

    /// "FILE:LINE".
    std::string place() const;
    [[noreturn]] void reject(std::string_view message) const;

    struct File;

private:
    XdmfNode(std::shared_ptr<XdmfFiles> files, const File* file, pugi::xml_node node)
        : files_(std::move(files)), file_(file), node_(node) {}

    void add_as_child(std::string_view name, std::size_t nesting, std::size_t& visited,
                      std::vector<XdmfNode>& found) const;
    std::vector<XdmfNode> included() const;
    std::vector<XdmfNode> select(const File& file, const std::string& path) const;
    std::optional<XdmfNode> target_of(const std::string& path) const;
    XdmfNode referred() const;

    std::shared_ptr<XdmfFiles> files_;
    const File* file_;
    pugi::xml_node node_;
};

} // namespace phasecheck::readers
