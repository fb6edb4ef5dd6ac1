#include "pieces/tally.hpp"

#include "format.hpp"

namespace phasecheck::readers {
namespace {

thread_local std::size_t values_of_earlier_files = 0;

} // namespace

void Tally::add_piece(std::size_t points, const std::string& place) {
    require_piece_limit(++pieces_, place);
    if (points > 0) {
        points_ = checked_size({points_ + checked_size({points}, place)}, place);
    }
}

void Tally::add_values(std::size_t count, const std::string& place) {
    require_value_limit(count, place);
    values_ += count;
    require_value_limit(values_, place);
}

EarlierFiles::EarlierFiles() : before_(values_of_earlier_files) {}

EarlierFiles::~EarlierFiles() {
    values_of_earlier_files = before_;
}

void EarlierFiles::add(const Pieces& pieces) {
    for (const Piece& piece : pieces) {
        for (const Array& array : piece.arrays) {
            require_value_limit(array.value_count(), piece.place);
            values_of_earlier_files += array.value_count();
        }
    }
}

std::size_t EarlierFiles::values() {
    return values_of_earlier_files;
}

} // namespace phasecheck::readers
