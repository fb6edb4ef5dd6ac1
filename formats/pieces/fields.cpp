#include "pieces/fields.hpp"

#include "phasecheck/base/names.hpp"
#include "phasecheck/formats/text.hpp"
#include "pieces/merge.hpp"
#include "text/input_file.hpp"
#include "text/names.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace phasecheck::readers {
namespace {

void add_components(const Array& array, std::vector<Component>& components) {
    for (std::size_t index = 0; index < array.components; ++index) {
        components.push_back({&array, index});
    }
}

std::vector<Component> vector_of_columns(const Piece& piece, const std::string& name) {
    std::vector<Component> components;
    for (const std::string_view suffixes : {"012", "xyz"}) {
        for (const char suffix : suffixes) {
            const auto found = find_name(piece.names(), bare_name(name) + suffix, piece.place);
            if (!found) {
                break;
            }
            add_components(piece.arrays[*found], components);
        }
        if (!components.empty()) {
            break;
        }
    }
    return components;
}

std::vector<Component> component_of_vector(const Piece& piece, const std::string& name) {
    const std::size_t index = std::string_view("012xyz").find(lower(name.back()));
    if (index != std::string_view::npos && name.size() > 1) {
        const auto found = find_name(piece.names(), name.substr(0, name.size() - 1), piece.place);
        if (found && piece.arrays[*found].components > std::max<std::size_t>(index % 3, 1)) {
            return {{&piece.arrays[*found], index % 3}};
        }
    }
    return {};
}

} // namespace

StoredBoxes Component::boxes() const {
    return one_component(array->boxes, index);
}

std::vector<Component> find_components(const Piece& piece, const std::string& name) {
    std::vector<Component> components;
    const std::size_t number = column_number(name);
    if ((piece.unnamed && number == 0) || (name.empty() && piece.arrays.size() == 1)) {
        for (const Array& array : piece.arrays) {
            add_components(array, components);
        }
    } else if (name.empty()) {
        return {};
    } else if (const auto found = find_name(piece.names(), name, piece.place)) {
        add_components(piece.arrays[*found], components);
    } else if (number > 0) {
        const auto column = std::ranges::find(piece.arrays, number, &Array::number);
        if (column != piece.arrays.end()) {
            add_components(*column, components);
        }
    } else {
        components = vector_of_columns(piece, name);
    }
    return components.empty() && !name.empty() ? component_of_vector(piece, name) : components;
}

Piece piece_with(Pieces& pieces, const std::string& name, std::string_view key,
                 const Counts& ghost_layers, const std::string& file) {
    // Where points and cells both have the name, the cells are usually what the solver computed.
    for (const bool on_cells : {true, false}) {
        const auto others =
            std::stable_partition(pieces.begin(), pieces.end(), [&](const Piece& piece) {
                return piece.on_cells != on_cells || find_components(piece, name).empty();
            });
        if (others != pieces.end()) {
            Pieces chosen(std::make_move_iterator(others), std::make_move_iterator(pieces.end()));
            pieces.erase(others, pieces.end());
            Piece whole = merge(std::move(chosen), ghost_layers);
            for (Array& array : whole.arrays) {
                array.lay_on(counts_of(whole.grid));
            }
            return whole;
        }
    }
    std::vector<std::string> known;
    for (std::size_t i = 0; i < std::min<std::size_t>(pieces.size(), 2); ++i) {
        for (const Array& array : pieces[i].arrays) {
            if (std::ranges::count(known, excerpt(array.name)) == 0) {
                known.push_back(excerpt(array.name));
            }
        }
    }
    reject_at(file, name.empty() ? fmt::format("set '{}' to the array that is meant; there are: {}",
                                               key, fmt::join(known, ", "))
                                 : unknown_name("array or column", name, known));
}

} // namespace phasecheck::readers
