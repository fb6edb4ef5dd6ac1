#include "running/provenance.hpp"

#include "command_line/shell_words.hpp"
#include "running/digest.hpp"
#include "running/version.hpp"

#include <link.h>
#include <sys/utsname.h>
#include <unistd.h>

#include <array>
#include <chrono>
#include <ctime>
#include <fstream>

namespace phasecheck {
namespace {

std::string processor_name() {
    std::ifstream lines("/proc/cpuinfo");
    for (std::string line; std::getline(lines, line);) {
        const std::size_t colon = line.find(": ");
        if (line.starts_with("model name") && colon != std::string::npos) {
            return line.substr(colon + 2);
        }
    }
    utsname system = {};
    return uname(&system) == 0 ? system.machine : "unknown";
}

std::string utc_now() {
    const std::time_t now = std::time(nullptr);
    std::tm parts = {};
    gmtime_r(&now, &parts);
    std::array<char, 32> text = {};
    return {text.data(), std::strftime(text.data(), text.size(), "%FT%TZ", &parts)};
}

/// The system's libraries are left out, since they differ between the nodes of a cluster.
std::vector<std::string> program_files() {
    std::vector<std::string> files = {"/proc/self/exe"};
    const auto add = [](dl_phdr_info* library, std::size_t /*size*/, void* found) {
        const std::string_view name = library->dlpi_name;
        if (name.find('/') != std::string_view::npos && !name.starts_with("/lib") &&
            !name.starts_with("/usr/lib")) {
            static_cast<std::vector<std::string>*>(found)->emplace_back(name);
        }
        return 0;
    };
    dl_iterate_phdr(add, &files);
    return files;
}

std::string content_hashes(const std::string& file) {
    std::ifstream stream(file, std::ios::binary);
    if (!stream) {
        // What cannot be read is never taken to be unchanged.
        return std::to_string(getpid()) +
               std::to_string(std::chrono::system_clock::now().time_since_epoch().count());
    }
    std::string hashes;
    std::vector<char> block(std::size_t{1} << 16U);
    while (stream.read(block.data(), static_cast<std::streamsize>(block.size())).gcount() > 0) {
        // Several times as fast as `digest`, and only ever compared within one build.
        const std::string_view bytes(block.data(), static_cast<std::size_t>(stream.gcount()));
        hashes += std::to_string(std::hash<std::string_view>()(bytes));
    }
    return hashes;
}

} // namespace

Provenance provenance_of(const Invocation& invocation, const std::string& solver, int jobs) {
    return {.version = build_version(),
            .commit = build_commit(),
            .compiler = build_compiler(),
            .build_type = build_type(),
            .cpu = processor_name(),
            .started = utc_now(),
            .command = shell_command(invocation.program, invocation.words),
            .solver = solver,
            .jobs = jobs};
}

void add_processor(Provenance& provenance, const std::string& cpu) {
    if (provenance.cpu.find(cpu) == std::string::npos) {
        provenance.cpu += (provenance.cpu.empty() ? "" : "; ") + cpu;
    }
}

std::string program_identity() {
    static const std::string identity = [] {
        std::string hashes;
        for (const std::string& file : program_files()) {
            hashes += content_hashes(file);
        }
        return digest({hashes});
    }();
    return identity;
}

} // namespace phasecheck
