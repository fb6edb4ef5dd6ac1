#pragma once

// The path under which version 0.1 has this header.
#include "phasecheck/formats/inspection.hpp"
