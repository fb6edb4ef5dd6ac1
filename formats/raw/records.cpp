#include "raw/records.hpp"

#include "phasecheck/formats/limits.hpp"
#include "pieces/binary.hpp"

#include <fmt/format.h>

namespace phasecheck::readers {
namespace {

Records walk_records(InputFile& input, std::uint64_t at, std::size_t marker, bool big_endian) {
    const auto length_at = [&](std::uint64_t offset) {
        input.seek({offset});
        return to_unsigned(input.next_bytes(marker), big_endian);
    };
    Records records = {{}, big_endian};
    while (at + 2 * marker <= input.size()) {
        const std::uint64_t length = length_at(at);
        // Zeros at the start of a raw file are not an empty record.
        if ((length == 0 && records.contents.empty()) || length > input.size() - at - 2 * marker ||
            length_at(at + marker + length) != length) {
            break;
        }
        if (records.contents.size() == limits::snapshots) {
            reject_at(input.path(),
                      fmt::format("more Fortran records than the limit of {}", limits::snapshots));
        }
        records.contents.push_back({at + marker, length});
        at += length + 2 * marker;
    }
    records.is_whole = at == input.size();
    return records;
}

} // namespace

std::optional<Records> fortran_records(InputFile& input, std::uint64_t start) {
    std::optional<Records> partial;
    for (const std::size_t marker : {4, 8}) {
        for (const bool big_endian : {false, true}) {
            Records records = walk_records(input, start, marker, big_endian);
            if (records.contents.empty()) {
                continue;
            }
            if (records.is_whole) {
                return records;
            }
            partial = std::move(records);
        }
    }
    return partial;
}

} // namespace phasecheck::readers
