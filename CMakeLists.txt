cmake_minimum_required(VERSION 3.20)
project(mhmc VERSION 0.1.0 DESCRIPTION "Magnetic Hamiltonian Monte Carlo" LANGUAGES CXX)

option(MHMC_BUILD_TESTS "Build the Catch2 tests" OFF)
option(MHMC_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(MHMC_UNITY "Compile many sources as one, which reads the headers once" ON)
option(MHMC_LTO "Optimise WebAssembly at link time, which is slower and saves bytes" ON)

if(CMAKE_SOURCE_DIR STREQUAL PROJECT_SOURCE_DIR)
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
endif()

set(CMAKE_CXX_EXTENSIONS OFF)
add_compile_options(-Wall -Wextra -Wshadow)

if(MHMC_SANITIZE)
  # -O1 halves the time that the instrumented Eigen takes to compile.
  add_compile_options(-O1 -fsanitize=address,undefined -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=address,undefined)
endif()

if(EMSCRIPTEN)
  # Emscripten 3.1 turns inlining off at -Os and -Oz, even for accessors.
  add_compile_options(-msimd128 -fwasm-exceptions -finline-functions)
  if(MHMC_LTO)
    # Without -flto, Emscripten 3.1 cannot link thread_local together with bulk memory.
    add_compile_options(-flto -mbulk-memory -msign-ext -mnontrapping-fptoint)
    add_link_options(-flto)
  endif()
endif()

add_subdirectory(core)

if(EMSCRIPTEN)
  add_subdirectory(wasm)
elseif(MHMC_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests/core)
endif()
