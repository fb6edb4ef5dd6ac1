find_package(Boost 1.74 REQUIRED)
find_package(CLI11 REQUIRED)
find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(fmt REQUIRED)
find_package(hwy REQUIRED)
find_package(LibLZMA REQUIRED)
find_package(nlohmann_json 3.11 REQUIRED)
find_package(pugixml REQUIRED)
find_package(Threads REQUIRED)
find_package(tomlplusplus REQUIRED)
find_package(ZLIB REQUIRED)

# Debian has no CMake package for these three.
find_library(PHASECHECK_DEFLATE deflate REQUIRED)
find_library(PHASECHECK_LZ4 lz4 REQUIRED)
find_library(PHASECHECK_MINIZIP minizip REQUIRED)

# HDF5 brings in dozens of libraries, so it is not linked, but loaded by its name when a file needs it.
find_path(PHASECHECK_HDF5_HEADERS hdf5.h PATH_SUFFIXES hdf5/serial REQUIRED)
find_library(PHASECHECK_HDF5 NAMES hdf5_serial hdf5 REQUIRED)
file(REAL_PATH ${PHASECHECK_HDF5} hdf5_file)
string(REGEX MATCH "libhdf5[^/]*\\.so\\.[0-9]+" hdf5_soname ${hdf5_file})
add_library(phasecheck_hdf5 INTERFACE)
target_include_directories(phasecheck_hdf5 SYSTEM INTERFACE ${PHASECHECK_HDF5_HEADERS})
target_compile_definitions(phasecheck_hdf5 INTERFACE PHASECHECK_HDF5_SONAME="${hdf5_soname}")

# So is matio, which brings in HDF5.
find_path(PHASECHECK_MATIO_HEADERS matio.h REQUIRED)
find_library(PHASECHECK_MATIO matio REQUIRED)
file(REAL_PATH ${PHASECHECK_MATIO} matio_file)
string(REGEX MATCH "libmatio\\.so\\.[0-9]+" matio_soname ${matio_file})
add_library(phasecheck_matio INTERFACE)
target_include_directories(phasecheck_matio SYSTEM INTERFACE ${PHASECHECK_MATIO_HEADERS})
target_compile_definitions(phasecheck_matio INTERFACE PHASECHECK_MATIO_SONAME="${matio_soname}")
