# A project of its own, since libFuzzer needs Clang and its coverage hooks throughout the core.
cmake_minimum_required(VERSION 3.20)
project(mhmc_fuzz LANGUAGES CXX)

add_compile_options(-O1 -g -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all
  -D_GLIBCXX_ASSERTIONS)
add_subdirectory(../.. mhmc EXCLUDE_FROM_ALL)

add_executable(formula_fuzzer formula_fuzzer.cpp)
target_link_libraries(formula_fuzzer PRIVATE mhmc::core)
target_include_directories(formula_fuzzer PRIVATE ../../core/src)
target_link_options(formula_fuzzer PRIVATE -fsanitize=fuzzer,address,undefined)
