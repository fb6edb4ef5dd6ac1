#include "running/digest.hpp"

#include <fmt/core.h>

#include <cstdint>

namespace phasecheck {

std::string digest(const std::vector<std::string_view>& parts) {
    std::uint64_t hash = 0xcbf29ce484222325; // 64-bit FNV-1a
    const auto add = [&](std::uint64_t value) { hash = (hash ^ value) * 0x100000001b3; };
    for (const std::string_view part : parts) {
        add(part.size());
        for (const char letter : part) {
            add(static_cast<unsigned char>(letter));
        }
    }
    return fmt::format("{:016x}", hash);
}

} // namespace phasecheck
