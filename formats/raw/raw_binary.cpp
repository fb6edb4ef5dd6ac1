// Binary values with no header, as C's fwrite or Fortran's unformatted write leaves them.

#include "phasecheck/formats/text.hpp"
#include "pieces/binary.hpp"
#include "pieces/shape.hpp"
#include "raw/records.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <memory>

namespace phasecheck::readers {
namespace {

/// Where the values of a file lie.
struct Payload {
    std::string file;
    ScalarType type;
    std::vector<ByteRange> ranges = {};
    std::vector<std::uint64_t> ends = {}; ///< for each range, the number of values up to its end
    bool in_records = false;
    StoredOrder order = {};

    std::uint64_t values() const { return ends.empty() ? 0 : ends.back(); }
};

/// The records that hold whole fields or, where a field takes several, the longest ones.
/// Shorter ones hold such things as the size of the grid.
std::vector<ByteRange> field_records(std::vector<ByteRange> records, std::uint64_t field_bytes) {
    const std::uint64_t longest = std::ranges::max(records, {}, &ByteRange::bytes).bytes;
    std::erase_if(records, [&](const ByteRange& record) {
        return record.bytes < std::min(longest, field_bytes);
    });
    return records;
}

Payload payload_of(InputFile& input, const OutputSpec& spec, std::uint64_t points) {
    Payload payload = {input.path(), named_type(spec.dtype)};
    const std::uint64_t start = std::min<std::uint64_t>(spec.skip_bytes, input.size());
    const std::uint64_t field_bytes = points * payload.type.bytes;
    payload.ranges = {{start, input.size() - start}};
    const bool fits_raw = payload.ranges[0].bytes % field_bytes == 0;
    // Small whole numbers can look like markers, which reals hardly can.
    const bool surely_raw = fits_raw && payload.type.kind != ScalarType::Kind::real;
    if (auto records = surely_raw ? std::nullopt : fortran_records(input, start)) {
        if (!records->is_whole) {
            reject_at(payload.file,
                      fmt::format("the file is truncated or damaged after its Fortran record {}",
                                  records->contents.size()));
        }
        payload.in_records = true;
        payload.ranges = field_records(std::move(records->contents), field_bytes);
        if (!spec.dtype.starts_with('<') && !spec.dtype.starts_with('>')) {
            payload.type.big_endian = records->big_endian;
        }
    }
    for (const ByteRange& range : payload.ranges) {
        if (range.bytes % payload.type.bytes != 0 ||
            (range.bytes > field_bytes && payload.in_records && range.bytes % field_bytes != 0)) {
            reject_at(payload.file,
                      fmt::format("{} has {} bytes, where shape = [{}] of {} needs {}; one of "
                                  "these is wrong, or the file is truncated",
                                  payload.in_records ? "a Fortran record" : "the file", range.bytes,
                                  fmt::join(spec.shape, ", "), spec.dtype, field_bytes));
        }
        payload.ends.push_back(payload.values() + range.bytes / payload.type.bytes);
    }
    return payload;
}

Array read_range(InputFile& input, const Payload& payload, std::uint64_t first, std::size_t count) {
    Array stored;
    stored.precision.stored_with(payload.type.rounding());
    auto index = static_cast<std::size_t>(std::ranges::upper_bound(payload.ends, first) -
                                          payload.ends.begin());
    for (; stored.values.size() < count; ++index) {
        const std::uint64_t left = payload.ends[index] - first - stored.values.size();
        const ByteRange& range = payload.ranges[index];
        input.seek({range.start + range.bytes - left * payload.type.bytes});
        if (stored.values.empty() && left >= count) {
            stored.run = next_run(input, count, payload.type);
            break;
        }
        read_values(input, std::min<std::uint64_t>(left, count - stored.values.size()),
                    payload.type, stored.values);
    }
    return stored;
}

bool is_control(char c) {
    return static_cast<unsigned char>(c) < ' ' && !is_blank(c) && c != '\x1A' && c != '\x1B';
}

/// Floats near one value may have no zero byte and few controls, but many bytes beyond ASCII.
bool recognises(std::string_view start) {
    const auto controls = std::ranges::count_if(start, is_control);
    const auto high =
        std::ranges::count_if(start, [](char c) { return static_cast<unsigned char>(c) > 127; });
    return start.find('\0') != start.npos || 20 * controls > std::ssize(start) ||
           (5 * high > std::ssize(start) &&
            (controls > 0 || start.find_first_of("\r\n") == start.npos));
}

void require_binary(InputFile& input) {
    const std::string start = input.peek(4096);
    const auto is_ascii = [](char c) { return is_blank(c) || (c >= ' ' && c <= '~'); };
    if (start.starts_with("\x93NUMPY") || start.starts_with("# vtk") ||
        start.starts_with("<?xml") ||
        (std::ranges::all_of(start, is_ascii) && start.find('\n') != start.npos &&
         std::ranges::any_of(start, is_digit))) {
        reject_at(input.path(), "this file is not raw binary, so remove 'dtype'");
    }
}

std::vector<Frame> open(InputFile& input, const Request& request) {
    const OutputSpec& spec = request.spec;
    if (spec.dtype.empty() || spec.shape.empty()) {
        reject_at(
            input.path(),
            fmt::format(
                "these {} bytes are binary data of no known format. If they are raw values or "
                "Fortran "
                "records, set 'shape' to the points along each axis, such as [128, 3], and 'dtype' "
                "to their type, such as \"float64\"",
                input.size()));
    }
    if (spec.skip_bytes == 0) {
        require_binary(input);
    }
    const StoredOrder order = stored_order(spec, input.path());
    const auto payload = std::make_shared<Payload>(payload_of(input, spec, order.size()));
    payload->order =
        fitted_order(order, payload->values(), spec,
                     fmt::format("the file{} {} of {}",
                                 payload->in_records ? "'s Fortran records hold" : " holds",
                                 payload->values(), spec.dtype),
                     payload->file);
    std::vector<Frame> frames;
    for (std::size_t time = 0; time < payload->order.count('t'); ++time) {
        frames.push_back({std::nullopt, [payload, time, &spec] {
                              InputFile again(payload->file);
                              const StoredOrder& all = payload->order;
                              const std::size_t count = all.size() / all.count('t');
                              require_value_limit(count, payload->file);
                              Pieces pieces;
                              pieces.push_back(
                                  bare_piece(read_range(again, *payload, time * count, count),
                                             all.shape, all.letters, spec, payload->file));
                              return pieces;
                          }});
    }
    return frames;
}

/// The mean jump of the binary exponent. Bytes read as the wrong type jump about, or are absurd.
double roughness(const std::vector<double>& values) {
    double sum = 0;
    std::optional<int> previous;
    for (const double value : values) {
        const bool sensible = value == 0 || (std::abs(value) > 1e-30 && std::abs(value) < 1e15);
        const int exponent = sensible && value != 0 ? std::ilogb(value) : -30;
        sum += sensible ? std::abs(exponent - previous.value_or(exponent)) : 100;
        previous = exponent;
    }
    return sum / static_cast<double>(values.size());
}

std::string guess(InputFile& input, OutputSpec& spec) {
    constexpr std::uint64_t sample = 1U << 20U;
    const std::optional<Records> records = fortran_records(input, 0);
    const std::vector<ByteRange> ranges = records ? field_records(records->contents, input.size())
                                                  : std::vector<ByteRange>{{0, input.size()}};
    double least = 20;
    for (const char* dtype : {"float32", "float64", ">float32", ">float64"}) {
        const ScalarType type = named_type(dtype);
        if (ranges[0].bytes % type.bytes != 0 ||
            (records && records->big_endian != type.big_endian)) {
            continue;
        }
        const std::uint64_t count = ranges[0].bytes / type.bytes;
        std::vector<double> values;
        input.seek({ranges[0].start});
        read_values(input, std::min(count, sample), type, values);
        if (const double own = roughness(values); own < least) {
            least = own;
            const auto rows =
                count <= sample && ranges.size() == 1 ? repeated_rows(values) : std::nullopt;
            spec.dtype = dtype;
            spec.shape = rows                ? rows->shape
                         : ranges.size() > 1 ? Shape{count, ranges.size()}
                                             : Shape{count};
            spec.axes = rows ? rows->axes : "";
        }
    }
    spec.spacing = {1};
    return fmt::format(
        "{} without a shape or a type; shape = [{}], dtype = \"{}\" and the spacing are guesses",
        records ? "Fortran records" : "binary values", fmt::join(spec.shape, ", "), spec.dtype);
}

} // namespace

Format raw_binary_format() {
    return {"raw binary", recognises, open, guess};
}

} // namespace phasecheck::readers
