# With PHASECHECK_FUZZ these are libFuzzer programs (see scripts/fuzz). Otherwise they are tests
# that replay the seeds, so that the targets keep compiling and a mended fault stays mended.
if(PHASECHECK_FUZZ)
  if(NOT CMAKE_CXX_COMPILER_ID MATCHES "Clang")
    message(FATAL_ERROR "PHASECHECK_FUZZ needs Clang")
  endif()
  # The readers once more, instrumented, without waiting for the rest of the libraries.
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS
       ${PROJECT_SOURCE_DIR}/base/*.cpp ${PROJECT_SOURCE_DIR}/formats/*.cpp)
  add_library(fuzzed_readers STATIC ${sources})
  target_include_directories(fuzzed_readers PUBLIC ${PROJECT_SOURCE_DIR}/formats
    ${PROJECT_SOURCE_DIR}/formats/include ${PROJECT_SOURCE_DIR}/base/include)
  target_link_libraries(fuzzed_readers
    PRIVATE fmt::fmt pugixml::pugixml tomlplusplus::tomlplusplus ZLIB::ZLIB LibLZMA::LibLZMA
            ${PHASECHECK_LZ4} ${PHASECHECK_MINIZIP} nlohmann_json::nlohmann_json phasecheck_hdf5
            phasecheck_matio Eigen3::Eigen ${PHASECHECK_DEFLATE} Threads::Threads
            FastFloat::fast_float)
  phasecheck_use_highway(fuzzed_readers)
  set(sanitizers -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all)
  target_compile_options(fuzzed_readers PUBLIC ${sanitizers} -O1 -gline-tables-only)
  target_compile_definitions(fuzzed_readers
    PUBLIC FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION _GLIBCXX_ASSERTIONS)
  target_link_options(fuzzed_readers INTERFACE ${sanitizers})
  phasecheck_compile_options(fuzzed_readers)
endif()

foreach(name toml output)
  add_executable(fuzz_${name} ${name}.cpp)
  target_include_directories(fuzz_${name} PRIVATE ..)
  phasecheck_compile_options(fuzz_${name})
  if(PHASECHECK_FUZZ)
    target_link_libraries(fuzz_${name} PRIVATE fuzzed_readers)
  else()
    target_sources(fuzz_${name} PRIVATE replay.cpp)
    target_link_libraries(fuzz_${name} PRIVATE phasecheck::formats)
  endif()
  file(GLOB seeds CONFIGURE_DEPENDS seeds/${name}/*)
  add_test(NAME "fuzz seeds: ${name}" COMMAND fuzz_${name} ${seeds})
endforeach()
