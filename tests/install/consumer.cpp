// Samples a standard normal through the installed headers and library.
#include <cmath>
#include <cstdlib>
#include <iostream>
#include <mhmc/mhmc.hpp>
#include <numeric>

int main() {
  const auto target = mhmc::gaussian(2);
  const mhmc::KernelSettings kernel{
      .dynamics = {.field = target->field(0.3)}, .step_size = 0.3, .steps = 5};
  mhmc::Sampler sampler(target, {.kernel = kernel, .chains = 1, .seed = 1});

  const auto x = sampler.run(20'000).of(0, 0);
  const double variance =
      std::inner_product(x.begin(), x.end(), x.begin(), 0.0) / static_cast<double>(x.size());
  std::cout << "Variance of x: " << variance << " (exactly 1)\n";
  return std::abs(variance - 1) < 0.1 ? EXIT_SUCCESS : EXIT_FAILURE;
}
