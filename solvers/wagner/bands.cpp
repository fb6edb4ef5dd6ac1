#include "wagner/bands.hpp"

#include <barrier>
#include <system_error>
#include <thread>
#include <vector>

namespace phasecheck::wagner {

void for_each_band(std::ptrdiff_t rows, int count, const std::function<void(const Band&)>& work) {
    if (count == 1) {
        work({0, 0, rows, [] {}});
        return;
    }
    std::barrier<> barrier(count);
    const auto run = [&](int band) {
        work({band, rows * band / count, rows * (band + 1) / count,
              [&] { barrier.arrive_and_wait(); }});
    };
    std::vector<std::jthread> threads;
    threads.reserve(count);
    try {
        for (int band = 1; band < count; ++band) {
            threads.emplace_back(run, band);
        }
    } catch (const std::system_error&) {
        // Those that did start would wait for ever for the rest.
        for (auto band = std::ssize(threads); band < count; ++band) {
            barrier.arrive_and_drop();
        }
        throw;
    }
    run(0);
}

} // namespace phasecheck::wagner
