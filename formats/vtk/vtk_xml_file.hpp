#pragma once

#include "pieces/piece.hpp"
#include "vtk/encoded_bytes.hpp"
#include "vtk/xml_outline.hpp"

#include <pugixml.hpp>

namespace phasecheck::readers {

/// One file of VTK XML, and the many ways in which it may store an array.
class VtkXmlFile {
public:
    explicit VtkXmlFile(InputFile& input);
    VtkXmlFile(const VtkXmlFile&) = delete;
    VtkXmlFile& operator=(const VtkXmlFile&) = delete;

    const std::string& name() const { return content_->name(); }
    std::size_t size() const { return content_->bytes().size(); }

    /// Such as "ImageData".
    std::string_view type() const { return root_.attribute("type").value(); }

    /// The element of that name.
    pugi::xml_node data_set() const;

    /// The name and the components of a DataArray.
    Array describe(pugi::xml_node array) const;

    /// The same with its values. There must be `tuples` times its components.
    Array read(pugi::xml_node array, std::size_t tuples) const {
        return loaded(locate(array, tuples));
    }

    /// The same, but binary values stay in the file, as a run.
    Array locate(pugi::xml_node array, std::size_t tuples) const;

    /// The blank-separated numbers of an attribute, or `fallback` if it is absent.
    std::vector<double> numbers(pugi::xml_node node, const char* attribute, std::size_t count,
                                std::vector<double> fallback = {}) const;

    /// Throws an InputError with the file and the line of `node`.
    [[noreturn]] void reject(pugi::xml_node node, std::string_view message) const;

private:
    std::string_view text_of(pugi::xml_node text) const;
    void read_ascii(pugi::xml_node node, std::size_t count, Array& array,
                    const ArrayRejecter& reject) const;
    StoredRun locate_binary(pugi::xml_node node, ScalarType type, std::size_t count,
                            const ArrayRejecter& reject) const;

    std::shared_ptr<const MappedFile> content_;
    XmlOutline outline_;
    pugi::xml_document document_;
    pugi::xml_node root_;
};

} // namespace phasecheck::readers
