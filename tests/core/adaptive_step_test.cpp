// Adaptive steps: each chain is on its own, and a path is made of true leapfrog steps.
#include "support/catch2.hpp"
#include "support/sampling.hpp"
#include "support/targets.hpp"

namespace mhmc::test {
namespace {

KernelSettings halving_kernel() {
  return {.dynamics = {banana()->field(0.7)}, .step_size = 1.5, .adaptive_steps = true};
}

TEST_CASE("adaptive steps feel neither their neighbours nor the budget", "[adaptive-steps]") {
  // So short a warm-up turns them on in only some of the chains.
  const SamplerSettings tuned{.chains = 12, .seed = 3, .warmup = 40, .metric = Metric::kDense};
  const SamplerSettings given{.kernel = halving_kernel(), .chains = 12, .seed = 3};
  for (const SamplerSettings& settings : {tuned, given}) {
    Sampler together(banana(), settings);
    together.schedule(50);
    while (!together.resume(3)) {
    }
    std::size_t adaptive = 0;
    for (std::size_t chain = 0; chain < settings.chains; ++chain) {
      SamplerSettings alone = settings;
      alone.chains = 1;
      alone.first_chain = chain;
      CHECK(history(draw(banana(), alone, 50), 0) == history(together.draws(), chain));
      adaptive += together.totals(chain).adaptive_steps ? 1 : 0;
    }
    CHECK(adaptive > 0);
    CHECK((adaptive < settings.chains) == (settings.warmup > 0));
  }
}

TEST_CASE("each row of a halved path is one leapfrog step from the last", "[adaptive-steps]") {
  const TargetPointer target = banana(1, 0.5);
  const KernelSettings kernel = halving_kernel();
  Sampler sampler(target, {.kernel = kernel});
  int halved = 0;
  for (int n = 0; n < 40; ++n) {
    const auto [info, path, chosen, position] = sampler.step(2).back();
    CHECK(row_of(path.positions, chosen, 2) == position);
    for (std::size_t row = 0; row + 1 < path.energies.size(); ++row) {
      const double parts = path.parts[row < path.start_index ? row : row + 1];
      const Path flown = trajectory(*target, {kernel.dynamics, info.step_size / parts, 1, 2},
                                    row_of(path.positions, row, 2), row_of(path.momenta, row, 2));
      CHECK(mismatch(flown.arc, Vector(&path.arc[4 * row], &path.arc[4 * row] + 6)) < 1e-9);
      halved += parts > 1 ? 1 : 0;
    }
  }
  CHECK(halved > 40);
}

}  // namespace
}  // namespace mhmc::test
