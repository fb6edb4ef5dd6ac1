#pragma once

#include "pieces/piece.hpp"

namespace phasecheck::readers {

/// One component of one array.
struct Component {
    const Array* array = nullptr;
    std::size_t index = 0;

    bool operator==(const Component&) const = default;
    StoredBoxes boxes() const;
};

/// What a user's name stands for: an array, a column's number, one component (`U:0`), or the
/// columns of a vector (`U` for `U:0`, `U:1`). An empty name stands for the only array.
/// Nothing if there is no such array.
std::vector<Component> find_components(const Piece& piece, const std::string& name);

/// Merges the pieces that have the array `name` into one whose values are in boxes. Throws an
/// InputError if none has, which may advise to set `key`.
Piece piece_with(Pieces& pieces, const std::string& name, std::string_view key,
                 const Counts& ghost_layers, const std::string& file);

} // namespace phasecheck::readers
