phasecheck_library(base)
target_link_libraries(phasecheck_base PRIVATE Threads::Threads)
