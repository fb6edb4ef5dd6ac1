// Fields that no file can give again quickly are written to one that can.

#include "stored/stored_source.hpp"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <filesystem>

namespace phasecheck {
namespace {

using ScratchFile = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;

/// It has no name, so nothing can shrink it, and it is gone however the program ends.
ScratchFile open_scratch_file(std::uint64_t bytes) {
    std::error_code error;
    std::string path = std::filesystem::temp_directory_path(error) / "phasecheck-XXXXXX";
    rlimit most = {};
    const bool may_write = !error && getrlimit(RLIMIT_FSIZE, &most) == 0 && bytes <= most.rlim_cur;
    const int descriptor = may_write ? mkostemp(path.data(), O_CLOEXEC) : -1;
    if (descriptor >= 0) {
        unlink(path.c_str());
    }
    return {descriptor < 0 ? nullptr : fdopen(descriptor, "w+b"), std::fclose};
}

bool write_values(const std::vector<double>& values, bool as_floats, std::FILE* file) {
    if (!as_floats) {
        return std::fwrite(values.data(), sizeof(double), values.size(), file) == values.size();
    }
    std::vector<float> floats(std::size_t{1} << 16U);
    for (std::size_t first = 0; first < values.size(); first += floats.size()) {
        const std::size_t count = std::min(floats.size(), values.size() - first);
        std::transform(&values[first], &values[first] + count, floats.begin(),
                       [](double value) { return static_cast<float>(value); });
        if (std::fwrite(floats.data(), sizeof(float), count, file) != count) {
            return false;
        }
    }
    return true;
}

class ScratchBytes final : public readers::StoredBytes {
public:
    ScratchBytes(void* mapping, std::size_t size) : mapping_(mapping), size_(size) {}
    ScratchBytes(const ScratchBytes&) = delete;
    ScratchBytes& operator=(const ScratchBytes&) = delete;
    ~ScratchBytes() override { munmap(mapping_, size_); }

    std::unique_ptr<readers::ByteCursor> cursor() const override {
        return readers::cursor_in(at_hand());
    }
    const char* at_hand() const override { return static_cast<const char*>(mapping_); }

private:
    void* mapping_;
    std::size_t size_;
};

} // namespace

std::shared_ptr<const SnapshotSource> set_aside(const Snapshot& snapshot,
                                                const std::vector<std::size_t>& fields) {
    constexpr std::size_t nodes_worth_a_file = std::size_t{1} << 18U;
    const Grid& grid = snapshot.grid;
    const auto is_full = [&](std::size_t field) {
        return numbered_field(snapshot, field).size() == grid.size();
    };
    if (grid.size() < nodes_worth_a_file || !std::ranges::all_of(fields, is_full)) {
        return nullptr;
    }
    const ScratchFile file = open_scratch_file(fields.size() * grid.size() * sizeof(double));
    const bool is_known = snapshot.source && snapshot.source->describes(snapshot);
    std::vector<readers::StoredField> stored(count_fields(snapshot));
    std::uint64_t size = 0;
    for (const std::size_t field : fields) {
        const bool as_floats = is_known && snapshot.source->holds_floats(field);
        if (!file || !write_values(numbered_field(snapshot, field), as_floats, file.get())) {
            return nullptr;
        }
        const readers::ScalarType type = {.bytes = as_floats ? sizeof(float) : sizeof(double),
                                          .big_endian = std::endian::native == std::endian::big};
        stored.at(field).boxes = {readers::StoredBox::in_order(
            {}, type, size, {grid.count(0), grid.count(1), grid.count(2)}, 1)};
        size += grid.size() * type.bytes;
    }
    void* const mapping = size > 0 && std::fflush(file.get()) == 0
                              ? mmap(nullptr, size, PROT_READ, MAP_SHARED, fileno(file.get()), 0)
                              : MAP_FAILED;
    if (mapping == MAP_FAILED) {
        return nullptr;
    }
    const auto bytes = std::make_shared<const ScratchBytes>(mapping, size);
    for (const std::size_t field : fields) {
        stored[field].boxes[0].bytes = bytes;
    }
    return readers::source_of(snapshot, std::move(stored));
}

} // namespace phasecheck
