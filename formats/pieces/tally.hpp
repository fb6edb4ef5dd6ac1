#pragma once

#include "pieces/piece.hpp"

// The limits of one snapshot hold for all of its parts together.
namespace phasecheck::readers {

/// Adds up the parts that one file states, before any is read.
class Tally {
public:
    /// Throws an InputError at `place` once the pieces, points or values are past their limit.
    void add_piece(std::size_t points, const std::string& place);
    void add_values(std::size_t count, const std::string& place);

private:
    std::size_t pieces_ = 0;
    std::size_t points_ = 0;
    std::size_t values_ = 0;
};

/// The values that other files of a snapshot have given. While this lives, they count towards
/// `require_value_limit` in its thread, whichever format reads the next file.
class EarlierFiles {
public:
    EarlierFiles();
    EarlierFiles(const EarlierFiles&) = delete;
    EarlierFiles& operator=(const EarlierFiles&) = delete;
    ~EarlierFiles();

    /// Throws an InputError if these take the snapshot past the limit.
    void add(const Pieces& pieces);

    static std::size_t values();

private:
    std::size_t before_;
};

} // namespace phasecheck::readers
