find_package(Catch2 REQUIRED)
find_package(nlohmann_json REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_executable(mhmc_tests ${sources})
target_link_libraries(mhmc_tests PRIVATE mhmc::core nlohmann_json::nlohmann_json)
target_include_directories(mhmc_tests PRIVATE . ${PROJECT_SOURCE_DIR}/core/src)
target_compile_definitions(mhmc_tests PRIVATE MHMC_FIXTURES="${PROJECT_SOURCE_DIR}/tests/fixtures")
# The work is done in the core. Optimising the assertions would cost more time than it saves.
target_compile_options(mhmc_tests PRIVATE -O0)
if(MHMC_SANITIZE)
  # These two checks would add half again to the code of Catch2's macros. The core keeps them.
  target_compile_options(mhmc_tests PRIVATE -fno-sanitize=null,alignment)
endif()
set_target_properties(mhmc_tests PROPERTIES UNITY_BUILD ${MHMC_UNITY} UNITY_BUILD_BATCH_SIZE 20)

if(TARGET Catch2::Catch2WithMain)
  target_link_libraries(mhmc_tests PRIVATE Catch2::Catch2WithMain)
else()
  # Most packages of Catch2 2 hold only the header.
  file(CONFIGURE OUTPUT main.cpp CONTENT "#define CATCH_CONFIG_MAIN\n#include <catch2/catch.hpp>\n")
  target_sources(mhmc_tests PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/main.cpp)
  set_source_files_properties(${CMAKE_CURRENT_BINARY_DIR}/main.cpp PROPERTIES
    COMPILE_OPTIONS -fno-sanitize=all)
  target_link_libraries(mhmc_tests PRIVATE Catch2::Catch2)
endif()

add_test(NAME mhmc_tests COMMAND mhmc_tests)
