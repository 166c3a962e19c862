# The limit for WebAssembly: the same core, in a Release build with its 128-bit vectors.
cmake_minimum_required(VERSION 3.20)
project(mhmc_benchmark LANGUAGES CXX)

set(CMAKE_BUILD_TYPE Release)
add_subdirectory(../../.. mhmc EXCLUDE_FROM_ALL)

add_executable(native_sample native_sample.cpp)
target_link_libraries(native_sample PRIVATE mhmc::core)
