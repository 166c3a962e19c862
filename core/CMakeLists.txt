include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

# Eigen is headers only, so the host's copy serves a cross build too.
find_package(Eigen3 REQUIRED NO_MODULE NO_CMAKE_FIND_ROOT_PATH
  PATHS /usr /usr/local /opt/homebrew)
get_target_property(eigen_headers Eigen3::Eigen INTERFACE_INCLUDE_DIRECTORIES)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.cpp)
add_library(mhmc_core STATIC ${sources})
add_library(mhmc::core ALIAS mhmc_core)
set_target_properties(mhmc_core PROPERTIES
  EXPORT_NAME core OUTPUT_NAME mhmc)
if(NOT EMSCRIPTEN)
  set_target_properties(mhmc_core PROPERTIES POSITION_INDEPENDENT_CODE ON)
endif()

target_compile_features(mhmc_core PUBLIC cxx_std_20)
# A fused multiply-add rounds once, not twice, so draws would differ from one processor to the next.
target_compile_options(mhmc_core PUBLIC -ffp-contract=off PRIVATE -fno-math-errno)
target_include_directories(mhmc_core
  PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
         $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>
  PRIVATE src)
# No public header includes Eigen, so users of the installed library do not need it.
target_include_directories(mhmc_core SYSTEM PRIVATE ${eigen_headers})
target_compile_definitions(mhmc_core PRIVATE EIGEN_MPL2_ONLY EIGEN_DONT_VECTORIZE EIGEN_NO_IO)

# Most of a source's compile time goes on headers, so the folders on each line of units.txt are
# compiled as one source. CMake leaves out a source that has its own options.
set_target_properties(mhmc_core PROPERTIES UNITY_BUILD ${MHMC_UNITY} UNITY_BUILD_MODE GROUP)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS units.txt)
file(STRINGS units.txt units)
foreach(unit IN LISTS units)
  string(REPLACE " " "|" folders ${unit})
  string(REPLACE " " "_" group ${unit})
  set(members ${sources})
  list(FILTER members INCLUDE REGEX "/(${folders})/[^/]+$")
  set_source_files_properties(${members} PROPERTIES UNITY_GROUP ${group})
endforeach()

# Bytes matter on the web, so only the files that hold inner loops are compiled for speed there.
if(EMSCRIPTEN)
  set(hot_files
    diagnostics/lag_products.cpp diagnostics/ranks.cpp diagnostics/rough_mixing.cpp
    dynamics/integrator.cpp dynamics/lane_preconditioner.cpp dynamics/leapfrog.cpp
    dynamics/fused_leapfrog.cpp dynamics/trajectory.cpp
    graph/folding.cpp runtime/evaluator.cpp runtime/loops.cpp model/model.cpp targets/scratch.cpp
    math/algebra.cpp math/lane_math.cpp math/points.cpp math/random.cpp
    sampling/chain_block.cpp kernels/chains.cpp kernels/draws.cpp sampling/tally.cpp
    targets/banana.cpp targets/fitzhugh_nagumo.cpp targets/funnel.cpp targets/gaussian.cpp
    kernels/fixed_length.cpp kernels/no_u_turn.cpp kernels/tree.cpp
    kernels/random_walk.cpp targets/interval.cpp
    sampling/running_moments.cpp targets/bounded.cpp targets/mixture.cpp targets/phase.cpp
    density/flight.cpp density/raster.cpp density/sheet.cpp
    rescaling/rescaled.cpp rescaling/sparse_cholesky.cpp)
  list(TRANSFORM hot_files PREPEND src/)
  target_compile_options(mhmc_core PRIVATE -Oz)
  set_source_files_properties(${hot_files} PROPERTIES COMPILE_OPTIONS -Os)
  # The linker would fold these constants into the loops, which are faster if they load them.
  set_source_files_properties(src/math/series.cpp PROPERTIES COMPILE_OPTIONS -fno-lto)
  # Each of those files would otherwise read the standard library again.
  if(MHMC_UNITY)
    target_precompile_headers(mhmc_core PRIVATE
      <algorithm> <array> <cmath> <functional> <memory> <optional> <span> <string> <vector>)
  endif()
endif()

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/mhmc)
write_basic_package_version_file(mhmcConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(TARGETS mhmc_core EXPORT mhmc)
install(DIRECTORY include/ TYPE INCLUDE)
install(EXPORT mhmc NAMESPACE mhmc:: FILE mhmcConfig.cmake DESTINATION ${package_dir})
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/mhmcConfigVersion.cmake DESTINATION ${package_dir})
