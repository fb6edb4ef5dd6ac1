#include "phasecheck/formats/stored_output.hpp"
#include "support/scratch_folder.hpp"

#include <benchmark/benchmark.h>
#include <fmt/format.h>

#include <cstdint>

using namespace phasecheck;

namespace {

constexpr int side = 500;

template <class T> std::string bytes_of(const T* values, std::size_t count) {
    return {reinterpret_cast<const char*>(values), count * sizeof(T)};
}

std::string csv(const std::vector<double>& values) {
    std::string text = "x,y,rho\n";
    for (std::size_t i = 0; i < values.size(); ++i) {
        text += fmt::format("{},{},{}\n", i % side, i / side, values[i]);
    }
    return text;
}

std::string image(const std::string& array, const std::string& appended) {
    return fmt::format(R"(<VTKFile type="ImageData" byte_order="LittleEndian">
<ImageData WholeExtent="0 {0} 0 {0} 0 0" Origin="0 0 0" Spacing="1 1 1">
<Piece Extent="0 {0} 0 {0} 0 0"><PointData>
<DataArray type="Float64" Name="rho" {1}</DataArray>
</PointData></Piece></ImageData>{2}</VTKFile>
)",
                       side - 1, array, appended);
}

std::string vti_ascii(const std::vector<double>& values) {
    return image(fmt::format(R"(format="ascii">{})", fmt::join(values, " ")), "");
}

std::string vti_raw(const std::vector<double>& values) {
    const auto size = static_cast<std::uint32_t>(values.size() * sizeof(double));
    return image(R"(format="appended" offset="0">)",
                 R"(<AppendedData encoding="raw">_)" + bytes_of(&size, 1) +
                     bytes_of(values.data(), values.size()) + "</AppendedData>");
}

/// Reads one snapshot of 500 × 500 densities. An item is a node.
void reader(benchmark::State& state, const std::string& name,
            std::string (*encode)(const std::vector<double>&)) {
    std::vector<double> values(std::size_t{side} * side);
    for (std::size_t i = 0; i < values.size(); ++i) {
        values[i] = 2 + std::sin(static_cast<double>(i));
    }
    const ScratchFolder folder;
    const auto size = std::filesystem::file_size(folder.write(name, encode(values)));
    std::vector<double> found;
    while (state.KeepRunning()) {
        read_snapshots({.files = name, .density = "rho"}, folder.path(), [&](const Snapshot& read) {
            found = read.density;
            return Next::more;
        });
    }
    if (found != values) {
        state.SkipWithError("the reader returned other values than were written");
    }
    state.SetBytesProcessed(state.iterations() * static_cast<std::int64_t>(size));
    state.SetItemsProcessed(state.iterations() * std::ssize(values));
}

void briefly(benchmark::internal::Benchmark* benchmark) {
    benchmark->Repetitions(3)->MinTime(0.1);
}

} // namespace

BENCHMARK_CAPTURE(reader, csv, "rho_0.csv", csv)->Apply(briefly);
BENCHMARK_CAPTURE(reader, vti_ascii, "rho_0.vti", vti_ascii)->Apply(briefly);
BENCHMARK_CAPTURE(reader, vti_raw, "rho_0.vti", vti_raw)->Apply(briefly);
