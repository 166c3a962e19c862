// native_sample target g step_size steps chains draws: samples, and prints the seconds it took.
#include <chrono>
#include <cstdio>
#include <string>
#include <vector>

#include "mhmc/mhmc.hpp"

int main(int count, char** words) try {
  const std::vector<std::string> arguments(words + 1, words + count);
  const std::string& name = arguments.at(0);
  const auto began = std::chrono::steady_clock::now();
  const mhmc::TargetPointer target =
      name == "mixture" ? mhmc::mixture() : (name == "banana" ? mhmc::banana() : mhmc::funnel());
  const mhmc::KernelSettings kernel{{target->field(std::stod(arguments.at(1)))},
                                    std::stod(arguments.at(2)),
                                    std::stoul(arguments.at(3))};
  mhmc::Sampler sampler(target,
                        {.kernel = kernel, .chains = std::stoul(arguments.at(4)), .seed = 1});
  // Small batches stay in the cache and are dropped, so this is the speed with nothing to store.
  constexpr std::size_t kBatch = 101;
  for (std::size_t left = std::stoul(arguments.at(5)); left > 0; left -= std::min(left, kBatch)) {
    sampler.run(std::min(left, kBatch));
  }
  const std::chrono::duration<double> took = std::chrono::steady_clock::now() - began;
  std::printf("%f\n", took.count());
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
