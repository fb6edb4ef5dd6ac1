#pragma once

#include "pieces/piece.hpp"
#include "text/input_file.hpp"

#include <pugixml.hpp>

namespace phasecheck::readers {

/// One file of VTK XML in memory, and the many ways in which it may store an array.
class VtkXmlFile {
public:
    explicit VtkXmlFile(InputFile& input);
    VtkXmlFile(const VtkXmlFile&) = delete;
    VtkXmlFile& operator=(const VtkXmlFile&) = delete;

    const std::string& name() const { return name_; }
    std::size_t size() const { return text_.size(); }

    /// Such as "ImageData".
    std::string_view type() const { return root_.attribute("type").value(); }

    /// The element of that name.
    pugi::xml_node data_set() const;

    /// The name and the components of a DataArray.
    Array describe(pugi::xml_node array) const;

    /// The same with its values. There must be `tuples` times its components.
    Array read(pugi::xml_node array, std::size_t tuples) const;

    /// The blank-separated numbers of an attribute, or `fallback` if it is absent.
    std::vector<double> numbers(pugi::xml_node node, const char* attribute, std::size_t count,
                                std::vector<double> fallback = {}) const;

    /// Throws an InputError with the file and the line of `node`.
    [[noreturn]] void reject(pugi::xml_node node, std::string_view message) const;

private:
    [[noreturn]] void reject_offset(std::ptrdiff_t offset, std::string_view message) const;
    std::string_view split_off_appended_data();
    void read_ascii(pugi::xml_node node, std::size_t count, Array& array) const;
    std::string read_binary(pugi::xml_node node, std::size_t bytes) const;

    std::string name_;
    std::string text_;
    std::string_view appended_;
    pugi::xml_document document_;
    pugi::xml_node root_;
};

} // namespace phasecheck::readers
