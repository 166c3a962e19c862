# A user's project: it sees the core only as installed.
cmake_minimum_required(VERSION 3.20)
project(mhmc_consumer LANGUAGES CXX)

find_package(mhmc REQUIRED)

add_executable(consumer consumer.cpp)
target_link_libraries(consumer PRIVATE mhmc::core)
