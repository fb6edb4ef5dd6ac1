#include "phasecheck/harness/command_line.hpp"

int main(int argc, char** argv) {
    return phasecheck::run_command_line(argc, argv);
}
