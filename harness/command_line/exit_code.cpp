#include "command_line/exit_code.hpp"

namespace phasecheck {

int exit_code(Verdict verdict) {
    if (verdict == Verdict::pass) {
        return 0;
    }
    return verdict == Verdict::fail ? 1 : 3;
}

} // namespace phasecheck
