// The sampler's mechanics: Algorithm 1 step by step, reproducibility, divergences and allocation.
#include "mhmc/sampler.hpp"

#include <numeric>

#include "support/algebra.hpp"
#include "support/allocations.hpp"
#include "support/catch2.hpp"
#include "support/sampling.hpp"
#include "support/targets.hpp"

namespace mhmc::test {
namespace {

struct Run {
  std::string name;
  TargetPointer target;
  SamplerSettings settings;
};

/// One run for each path through the integrator. All of them both accept and reject.
std::vector<Run> fixed_length_runs() {
  const auto run = [](const char* name, const TargetPointer& target, const KernelSettings& kernel) {
    return Run{name, target, {.kernel = kernel, .chains = 5, .seed = 7}};
  };
  Random random(1);
  const Dynamics dense{
      Field::from_matrix(random_antisymmetric(5, random)),
      Preconditioner::dense({5, add(identity(5).values, 0.1, random_matrix(5, random).values)})};
  return {run("plane", mixture(), {{mixture()->field(0.3)}, 1.5, 7}),
          run("rank 2, with jitter", funnel(), {{funnel()->field(0.2)}, 0.3, 6, 0.5}),
          run("dense", gaussian(5), {dense, 0.9, 4}),
          run("searched start", std::make_shared<HalfPlane>(), {{banana()->field(1)}, 1, 3})};
}

std::vector<Run> runs() {
  std::vector<Run> all = fixed_length_runs();
  const KernelSettings trees{.step_size = 0.4, .jitter = 0.5, .max_depth = 5};
  all.push_back({"trees of unequal length", funnel(), {.kernel = trees, .chains = 5, .seed = 7}});
  return all;
}

TEST_CASE("a transition is Algorithm 1", "[sampler]") {
  for (const auto& [name, target, settings] : fixed_length_runs()) {
    INFO(name);
    const std::size_t d = target->dimension();
    const KernelSettings& kernel = settings.kernel;
    Sampler sampler(target, settings);
    Transition last = sampler.step().back();
    int accepted = 0;
    for (int n = 0; n < 60; ++n) {
      const Transition now = sampler.step(3).back();
      const TransitionInfo& info = now.info;
      CHECK(row_of(now.path.positions, 0, d) == last.position);
      CHECK(int{info.field_sign} == (last.info.accepted ? 1 : -1) * last.info.field_sign);
      CHECK(std::abs(info.step_size / kernel.step_size.value_or(0) - 1) <= kernel.jitter);

      const Dynamics flown{
          Field::from_matrix({d, scaled(info.field_sign, kernel.dynamics.field.matrix().values)}),
          kernel.dynamics.preconditioner};
      const Path path = trajectory(*target, {flown, info.step_size, kernel.steps.value_or(0), 3},
                                   last.position, row_of(now.path.momenta, 0, d));
      CHECK(info.divergent == path.divergent);
      if (!path.divergent) {
        const double error = path.energies.back() - path.energies.front();
        CHECK(mismatch(now.path.arc, path.arc) < 1e-9);
        CHECK(mismatch({info.energy_error, info.acceptance},
                       {error, std::min(1.0, std::exp(-error))}) < 1e-9);
      }
      const std::size_t row = info.accepted ? now.proposal_index : 0;
      CHECK(now.position == row_of(now.path.positions, row, d));
      CHECK(mismatch({info.energy}, {now.path.energies[row]}) < 1e-12);
      CHECK(info.log_density == evaluate(*target, now.position).log_density);
      accepted += info.accepted ? 1 : 0;
      last = now;
    }
    CHECK(accepted > 0);
    CHECK(accepted < 60);
  }
}

TEST_CASE("a chain's draws depend on neither the number of chains nor its lane", "[sampler]") {
  for (auto [name, target, settings] : runs()) {
    INFO(name);
    settings.chains = 37;
    const Draws all = draw(target, settings, 30);
    for (const std::size_t first : {0, 1, 3, 14}) {
      for (const std::size_t chains : {1, 6, 18}) {
        settings.first_chain = first;
        settings.chains = chains;
        const Draws some = draw(target, settings, 30);
        for (std::size_t chain = 0; chain < chains; ++chain) {
          CHECK(history(some, chain) == history(all, first + chain));
        }
      }
    }
  }
}

TEST_CASE("draws do not depend on how the work is sliced", "[sampler]") {
  for (auto [name, target, settings] : runs()) {
    INFO(name);
    settings.chains = 18;
    settings.warmup = 3;
    settings.thin = 2;
    const Draws whole = draw(target, settings, 20);
    for (const std::size_t budget : {1, 5, 6, 7, 100}) {
      Sampler sampler(target, settings);
      sampler.run(8);
      sampler.schedule(12);
      CHECK_FALSE(sampler.resume(0));
      std::size_t slices = 1;
      while (!sampler.resume(budget)) ++slices;
      CHECK(slices * budget >= 24 * settings.kernel.steps.value_or(0));
      for (const std::size_t chain : {0, 15, 17}) {
        CHECK(history(sampler.draws(), chain) == history(whole, chain, 8));
      }
    }
  }
}

TEST_CASE("step() and run() walk the same chain", "[sampler]") {
  for (auto [name, target, settings] : runs()) {
    INFO(name);
    settings.chains = 18;
    settings.warmup = 2;
    const Draws whole = draw(target, settings, 20);
    Sampler sampler(target, settings);
    for (std::size_t n = 0; n < 10; ++n) {
      const std::vector<Transition> transitions = sampler.step(1 + n % 3);
      REQUIRE(transitions.size() == 18);
      for (std::size_t chain = 0; chain < 18; ++chain) {
        CHECK(transitions[chain].position[1] == whole.of(1, chain)[n]);
      }
    }
    CHECK(history(sampler.run(10), 17) == history(whole, 17, 10));
  }
}

TEST_CASE("warm-up and thinning drop draws, and totals count what follows warm-up", "[sampler]") {
  for (auto [name, target, settings] : runs()) {
    INFO(name);
    const Draws whole = draw(target, settings, 35);
    settings.warmup = 5;
    settings.thin = 3;
    Sampler sampler(target, settings);
    CHECK(history(sampler.run(10), 4) == history(whole, 4, 7, 3));
    const auto count = [](const std::vector<std::uint8_t>& flags) {
      return static_cast<std::uint64_t>(std::count(flags.end() - 30, flags.end(), 1));
    };
    const Totals& totals = sampler.totals(4);
    CHECK(totals.transitions == 30);
    CHECK(totals.accepted == count(whole.accepted));
    CHECK(totals.divergences == count(whole.divergent));
    CHECK(totals.gradient_evaluations ==
          std::accumulate(whole.steps.end() - 30, whole.steps.end(), std::uint64_t{0}));
    if (settings.kernel.steps) CHECK(whole.steps.back() == settings.kernel.steps);
    CHECK(sampler.progress() == 35 * settings.chains);
  }
}

TEST_CASE("set() keeps positions, signs and random sequences", "[sampler]") {
  for (const auto& [name, target, settings] : runs()) {
    INFO(name);
    const Draws whole = draw(target, settings, 30);
    Sampler sampler(target, settings);
    sampler.run(15);
    sampler.set({{}, 0.01, 2});
    sampler.set(settings.kernel);
    const Draws& rest = sampler.run(15);
    for (std::size_t chain = 0; chain < 5; ++chain)
      CHECK(history(rest, chain) == history(whole, chain, 15));
    sampler.set({{}, 0.01, 2});
    const Transition changed = sampler.step().front();
    CHECK(changed.info.step_size == 0.01);
    CHECK(changed.path.energies.size() == 3);
  }
}

TEST_CASE("init is one point for all chains, or one for each", "[sampler]") {
  Random random(1);
  for (const std::size_t points : {1, 18}) {
    const Vector init = random_vector(2 * points, random);
    Sampler sampler(gaussian(), {.kernel = {{}, 0.1, 1}, .chains = 18, .init = init});
    const std::vector<Transition> first = sampler.step();
    for (std::size_t chain = 0; chain < 18; ++chain) {
      CHECK(row_of(first[chain].path.positions, 0, 2) == row_of(init, chain % points, 2));
    }
  }
}

TEST_CASE("a step far too large is rejected, and the draw repeated", "[sampler]") {
  // 10 steps give a huge energy, and 500 give NaN.
  for (const std::size_t steps : {10, 500}) {
    Sampler sampler(gaussian(), {.kernel = {{gaussian()->field(0.1)}, 50, steps}, .init = {1, -2}});
    const Draws& draws = sampler.run(6);
    CHECK(copy_of(draws.of(0, 3)) == Vector(6, 1));
    CHECK(copy_of(draws.of(1, 3)) == Vector(6, -2));
    CHECK(draws.acceptance == Vector(24, 0));
    for (std::size_t at = 0; at < 24; ++at) {
      CHECK(draws.energy_error[at] > kDivergentEnergyError);
      CHECK(std::isfinite(draws.energy[at]));
      CHECK(int{draws.field_sign[at]} == (at % 2 == 0 ? 1 : -1));
    }
    CHECK(sampler.totals(3).divergences == 6);
    CHECK(sampler.step(4).back().path.divergent);
  }
}

TEST_CASE("a chain that overflows leaves its neighbours untouched", "[sampler]") {
  SamplerSettings settings{
      .kernel = {{banana()->field(0.2)}, 0.3, 30}, .chains = 3, .init = {1, 2, 3, 4, 5, 1}};
  const Draws calm = draw(banana(), settings, 20);
  settings.init[2] = 1e6;
  const Draws troubled = draw(banana(), settings, 20);
  CHECK(copy_of(troubled.of(0, 1)) == Vector(20, 1e6));
  CHECK(troubled.energy_error[20] == kInfinity);
  CHECK(history(troubled, 0) == history(calm, 0));
  CHECK(history(troubled, 2) == history(calm, 2));
}

TEST_CASE("the sampling loop allocates nothing", "[sampler]") {
  std::vector<Run> all = runs();
  for (const auto& [name, target] : built_in_targets()) {
    all.push_back({name, target, {.kernel = {{target->field(0.1)}, 0.002, 2}}});
  }
  for (Run& run : all) {
    INFO(run.name);
    run.settings.chains = 18;
    run.settings.warmup = 2;
    Sampler sampler(run.target, run.settings);
    CHECK(allocations_in([&] { sampler.schedule(4); }) > 0);
    const std::size_t allocations = allocations_in([&] {
      while (!sampler.resume(3)) {
      }
      sampler.run(4);
    });
    CHECK(allocations == 0);
  }
}

}  // namespace
}  // namespace mhmc::test
