// A small pseudopotential solver that needs nothing but the standard library:
//
//     c++ -std=c++20 -O3 -o shan-chen main.cpp
//     ./shan-chen input.txt

#include "files.hpp"

#include <cstdio>
#include <exception>

int main(int argc, char** argv) {
    try {
        shan_chen::require(argc == 2, "usage: shan-chen INPUT.txt");
        shan_chen::simulate(shan_chen::read_input(argv[1]));
        return 0;
    } catch (const std::exception& error) {
        std::fprintf(stderr, "shan-chen: %s\n", error.what());
        return 1;
    }
}
