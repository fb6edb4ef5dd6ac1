// A small phase-field solver that needs nothing but the standard library:
//
//     c++ -std=c++20 -O3 -fno-math-errno -o phase-field main.cpp
//     ./phase-field input.txt

#include "files.hpp"

#include <cstdio>
#include <exception>

int main(int argc, char** argv) {
    using namespace phase_field;
    try {
        require(argc == 2, "usage: phase-field INPUT.txt");
        const Input input = read_input(argv[1]);
        if (input.dimensions() == 3) {
            simulate(input, Scheme<3>(input.parameters, input.start));
        } else {
            simulate(input, Scheme<2>(input.parameters, input.start));
        }
        return 0;
    } catch (const std::exception& error) {
        std::fprintf(stderr, "phase-field: %s\n", error.what());
        return 1;
    }
}
