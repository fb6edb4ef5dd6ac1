# What keeps the build short. Most of a small source's time goes to the standard library's headers
# and templates, so those are parsed once, and sources are compiled in batches that share them.

# A source gets the least optimisation that does not slow a run. -O1 compiles in 60% of the time of
# -O2, and -Og in half. Hot sources keep the build type's options: nearly all nodes pass through them.
set(phasecheck_hot_sources
    "^formats/(stored/|tables/(read_runs|table_rows)|text/(number|input_file)|vtk/encoded_bytes)"
    "^formats/(hdf5/hdf5_stored|pieces/(precision|nested_rows))"
    "^cases/(measure/|equations/(fit|rates|terms))"
    "^solvers/wagner/")
# Cold ones take next to none of a run's time. All others are warm, and get -O1.
set(phasecheck_cold_sources
    "^(base|harness|formats/(toml|xdmf|matlab)|solvers/external)/"
    "^cases/.*(planning|suite|described|description|registry|stud|conclude|coverage|diagnos)"
    "^cases/.*/(causes|slips)")
list(JOIN phasecheck_hot_sources "|" phasecheck_hot_sources)
list(JOIN phasecheck_cold_sources "|" phasecheck_cold_sources)
set(phasecheck_batch_bytes 100000)

# The target NAME, which precompiles the common standard headers and any others given. Use it with
# target_precompile_headers(... REUSE_FROM NAME). scripts/lint does without, so each source must
# still include what it uses.
function(phasecheck_shared_headers name)
  file(CONFIGURE OUTPUT ${name}.cpp CONTENT "")
  add_library(${name} OBJECT ${CMAKE_CURRENT_BINARY_DIR}/${name}.cpp)
  target_link_libraries(${name} PRIVATE fmt::fmt)
  phasecheck_compile_options(${name})
  target_precompile_headers(${name} PRIVATE
    <algorithm> <array> <atomic> <cmath> <filesystem> <fstream> <functional> <map> <memory>
    <numeric> <optional> <set> <span> <string> <variant> <vector> <fmt/format.h> ${ARGN})
endfunction()

# The names that a source defines outside functions and classes. Its format puts each definition
# at the start of a line.
function(phasecheck_names_in source result)
  file(READ ${source} text)
  string(REGEX REPLACE "[][;]" "(" text "${text}")
  string(REGEX MATCHALL "\n[A-Za-z][^\n(={]*" names "${text}")
  list(FILTER names EXCLUDE REGEX "^\n(namespace|using namespace|public:|protected:|private:)")
  list(TRANSFORM names REPLACE "( final)?( : .*| +)$" "")
  list(TRANSFORM names REPLACE "^.*[^A-Za-z0-9_:]" "")
  list(REMOVE_ITEM names "")
  set(${result} ${names} PARENT_SCOPE)
endfunction()

# Replaces the sources in the list LIST_NAME by batches, PREFIX_1.cpp and so on, that include them.
# Two sources that define one name never share a batch, so each keeps its anonymous namespace.
function(phasecheck_batch list_name prefix)
  set(batches "")
  foreach(source IN LISTS ${list_name})
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${source})
    phasecheck_names_in(${source} names)
    list(LENGTH batches count)
    math(EXPR count "${count} + 1")
    set(chosen ${prefix}_${count})
    foreach(batch IN LISTS batches)
      set(without ${${batch}_names})
      list(REMOVE_ITEM without "" ${names})
      if(${batch}_bytes LESS phasecheck_batch_bytes AND "${without}" STREQUAL "${${batch}_names}")
        set(chosen ${batch})
        break()
      endif()
    endforeach()
    if(NOT chosen IN_LIST batches)
      list(APPEND batches ${chosen})
      set(${chosen}_bytes 0)
    endif()
    file(SIZE ${source} bytes)
    math(EXPR ${chosen}_bytes "${${chosen}_bytes} + ${bytes}")
    list(APPEND ${chosen}_names ${names})
    string(APPEND ${chosen}_text "#include \"${source}\"\n")
  endforeach()

  set(files "")
  foreach(batch IN LISTS batches)
    set(file ${CMAKE_CURRENT_BINARY_DIR}/batches/${batch}.cpp)
    file(CONFIGURE OUTPUT ${file} CONTENT "@${batch}_text@" @ONLY)
    list(APPEND files ${file})
  endforeach()
  # These would see one source's names from the next. scripts/lint looks for shadows in each alone.
  set_property(SOURCE ${files} APPEND PROPERTY COMPILE_OPTIONS
               -Wno-shadow $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
  # GCC spends a tenth of a batch's time collecting garbage, unless it may keep 512 MiB.
  set_property(SOURCE ${files} APPEND PROPERTY COMPILE_OPTIONS
               $<$<CXX_COMPILER_ID:GNU>:--param=ggc-min-heapsize=524288>)
  set(${list_name} ${files} PARENT_SCOPE)
endfunction()

# Adds these sources to TARGET, in batches and each with the optimisation that it needs.
function(phasecheck_add_sources target)
  set(hot "")
  set(warm "")
  set(cold "")
  foreach(source IN LISTS ARGN)
    file(RELATIVE_PATH path ${PROJECT_SOURCE_DIR} ${source})
    if(path MATCHES "${phasecheck_hot_sources}")
      list(APPEND hot ${source})
    elseif(path MATCHES "${phasecheck_cold_sources}")
      list(APPEND cold ${source})
    else()
      list(APPEND warm ${source})
    endif()
  endforeach()
  if(PHASECHECK_BATCHES)
    phasecheck_batch(hot hot)
    phasecheck_batch(warm warm)
    phasecheck_batch(cold cold)
  endif()
  set_property(SOURCE ${warm} APPEND PROPERTY COMPILE_OPTIONS
               $<$<CONFIG:Release,RelWithDebInfo>:-O1>)
  set_property(SOURCE ${cold} APPEND PROPERTY COMPILE_OPTIONS
               $<$<CONFIG:Release,RelWithDebInfo>:-Og>)
  # With so little optimisation, GCC takes many a std::optional for uninitialised.
  set_property(SOURCE ${warm} ${cold} APPEND PROPERTY COMPILE_OPTIONS
               $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)
  target_sources(${target} PRIVATE ${hot} ${warm} ${cold})
endfunction()
