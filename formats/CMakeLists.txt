phasecheck_library(formats FOLDERS text toml pieces meshes series hdf5 matlab numpy raw tables
                           stored tecplot vtk xdmf
                   ALONE stored/vector_loops.cpp)
phasecheck_use_highway(phasecheck_formats)
target_link_libraries(phasecheck_formats
  PUBLIC phasecheck::base
  PRIVATE pugixml::pugixml tomlplusplus::tomlplusplus ZLIB::ZLIB
          LibLZMA::LibLZMA ${PHASECHECK_DEFLATE} ${PHASECHECK_LZ4} ${PHASECHECK_MINIZIP}
          $<BUILD_INTERFACE:FastFloat::fast_float>
          $<BUILD_INTERFACE:Eigen3::Eigen> $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>
          $<BUILD_INTERFACE:phasecheck_hdf5> $<BUILD_INTERFACE:phasecheck_matio> ${CMAKE_DL_LIBS})
