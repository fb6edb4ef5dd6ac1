phasecheck_library(base)
