// The No-U-Turn rule under a field: exactness, the path, the depth limit and divergences.
#include "support/sampling.hpp"
#include "support/statistics.hpp"
#include "support/targets.hpp"

namespace mhmc::test {
namespace {

/// A strong field, alone and with an F that is not symmetric.
std::vector<Dynamics> strong_dynamics() {
  const Field field = banana()->field(1.5);
  return {{field}, {field, Preconditioner::dense({2, {0.8, 0.3, -0.1, 1.2}})}};
}

TEST_CASE("No-U-Turn chains have the moments of a banana under a strong field",
          "[no-u-turn][slow]") {
  // The steps are long, so that the points of one trajectory differ much in weight.
  const TargetPointer target = banana(1, 0.5);
  for (const Dynamics& dynamics : strong_dynamics()) {
    for (const std::size_t depth : {2, 10}) {
      CAPTURE(dynamics.preconditioner.is_dense(), depth);
      const KernelSettings kernel{.dynamics = dynamics, .step_size = 0.6, .max_depth = depth};
      const Draws draws = draw(target, {.kernel = kernel, .chains = 64, .seed = 1}, 10'000);
      check_moments(draws, *target, 0.01);
    }
  }
}

TEST_CASE("a No-U-Turn path is one leapfrog trajectory through the start", "[no-u-turn]") {
  const TargetPointer target = banana(1, 0.5);
  for (const Dynamics& dynamics : strong_dynamics()) {
    Sampler sampler(target, {.kernel = {.dynamics = dynamics, .step_size = 0.2, .jitter = 0.3}});
    Vector last = sampler.step().back().position;
    int two_sided = 0;
    for (int n = 0; n < 40; ++n) {
      const auto [info, path, chosen, position] = sampler.step(2).back();
      REQUIRE(path.energies.size() == info.steps + 1);
      CHECK(row_of(path.positions, path.start_index, 2) == last);
      CHECK(row_of(path.positions, chosen, 2) == position);
      CHECK(path.energies[chosen] == info.energy);
      CHECK(int{info.field_sign} == 1);

      // Flying forward from the earliest point must undo the steps that were taken backward.
      const Path flown = trajectory(*target, {dynamics, info.step_size, info.steps, 2},
                                    row_of(path.positions, 0, 2), row_of(path.momenta, 0, 2));
      CHECK(mismatch(path.arc, flown.arc) < 1e-9);
      CHECK(mismatch(path.momenta, flown.momenta) < 1e-9);

      double acceptances = -1;  // The start does not count.
      for (const double energy : path.energies) {
        acceptances += std::min(1.0, std::exp(path.energies[path.start_index] - energy));
      }
      CHECK(std::abs(info.acceptance - acceptances / info.steps) < 1e-12);
      two_sided += path.start_index > 0 && path.start_index < info.steps ? 1 : 0;
      last = position;
    }
    CHECK(two_sided > 10);
  }
}

TEST_CASE("a trajectory stops doubling once it has turned back", "[no-u-turn]") {
  // In many dimensions an orbit of N(0, I) turns back after a time near pi: 22.4 of these steps.
  Sampler sampler(gaussian(200), {.kernel = {.step_size = 0.14}});
  const Draws& draws = sampler.run(10);
  CHECK(draws.steps == std::vector<std::uint32_t>(40, 31));
  CHECK(sampler.totals(0).depth_limit_hits == 0);
}

TEST_CASE("a trajectory that never turns stops at the depth limit", "[no-u-turn]") {
  for (const std::size_t depth : {1, 3, 7}) {
    Sampler sampler(std::make_shared<Flat>(2), {.kernel = {.step_size = 0.1, .max_depth = depth}});
    const Draws& draws = sampler.run(5);
    const std::uint32_t steps = (1U << depth) - 1;
    CHECK(draws.steps == std::vector<std::uint32_t>(20, steps));
    CHECK(draws.tree_depth == std::vector<std::uint8_t>(20, static_cast<std::uint8_t>(depth)));
    CHECK(sampler.totals(3).depth_limit_hits == 5);
    CHECK(sampler.totals(3).gradient_evaluations == std::uint64_t{5} * steps);
  }
}

TEST_CASE("a fall in energy that would overflow exp still favours the lowest point",
          "[no-u-turn]") {
  // On a normal, H less the leapfrog's invariant is (step x)^2 / 8, which here falls by 30,000.
  Sampler sampler(gaussian(1), {.kernel = {.step_size = 0.5}, .chains = 16, .init = {1000}});
  for (const Transition& transition : sampler.step()) {
    const Vector& energies = transition.path.energies;
    const std::size_t kept = std::size_t{1} << transition.info.tree_depth;
    CHECK(transition.info.energy_error < -1000);
    if (energies.size() == kept) {
      CHECK(transition.info.energy < *std::min_element(energies.begin(), energies.end()) + 30);
    }
  }
}

TEST_CASE("tuned chains do not depend on their neighbours, though none waits", "[no-u-turn]") {
  SamplerSettings settings{.chains = 4, .seed = 3, .warmup = 120, .metric = Metric::kDense};
  const Draws all = draw(banana(), settings, 40);
  settings.chains = 1;
  for (settings.first_chain = 0; settings.first_chain < 4; ++settings.first_chain) {
    CHECK(history(draw(banana(), settings, 40), 0) == history(all, settings.first_chain));
  }
}

TEST_CASE("a divergent first step ends the trajectory and repeats the draw", "[no-u-turn]") {
  // The first step size gives a huge energy, and the second overflows.
  for (const double step_size : {50.0, 1e200}) {
    Sampler sampler(gaussian(), {.kernel = {{gaussian()->field(0.1)}, step_size}, .init = {1, -2}});
    const Draws& draws = sampler.run(6);
    CHECK(copy_of(draws.of(1, 3)) == Vector(6, -2));
    CHECK(draws.steps == std::vector<std::uint32_t>(24, 1));
    CHECK(draws.acceptance == Vector(24, 0));
    CHECK(sampler.totals(3).divergences == 6);
    CHECK(sampler.totals(3).accepted == 0);
    CHECK(sampler.step(4).back().path.divergent);
  }
}

TEST_CASE("trajectories that diverge at a wall leave no bias", "[no-u-turn][slow]") {
  const auto target = std::make_shared<HalfPlane>();
  const Draws draws = draw(
      target, {.kernel = {{target->field(0.5)}, 0.6}, .chains = 64, .warmup = 100, .init = {2, 0}},
      3000);
  check_moments(draws, *target, 0.02);
  CHECK(std::count(draws.divergent.begin(), draws.divergent.end(), 1) > 1000);
}

}  // namespace
}  // namespace mhmc::test
