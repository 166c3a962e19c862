// Warm-up: what it tunes, what it refuses, and that it keeps each chain reproducible.
#include "support/errors.hpp"
#include "support/sampling.hpp"
#include "support/statistics.hpp"
#include "support/targets.hpp"

namespace mhmc::test {
namespace {

/// Each metric, under the No-U-Turn rule and with fixed steps.
std::vector<SamplerSettings> tuned_runs() {
  std::vector<SamplerSettings> runs;
  for (const Metric metric : {Metric::kUnit, Metric::kDiagonal, Metric::kDense}) {
    KernelSettings kernel{.dynamics = {banana()->field(0.3)}, .jitter = 0.2, .max_depth = 5};
    runs.push_back({.kernel = kernel, .chains = 6, .seed = 3, .warmup = 50, .metric = metric});
    kernel.steps = 4;
    runs.push_back({.kernel = kernel, .chains = 18, .seed = 3, .warmup = 50, .metric = metric});
  }
  return runs;
}

/// F F'
Matrix tuned_covariance(const Sampler& sampler, std::size_t chain) {
  const Matrix f = tabulate(sampler.target().dimension(), sampler.tuning(chain).preconditioner);
  return product(f, transposed(f));
}

TEST_CASE("a tuned chain depends on neither its lane, its neighbours nor the slices", "[warmup]") {
  for (SamplerSettings settings : tuned_runs()) {
    CAPTURE(settings.metric, settings.chains);
    const Draws all = draw(banana(), settings, 10);
    const std::size_t total = settings.chains;
    for (const auto& [chains, budget] : {std::pair{1U, 1U}, {3U, 7U}, {5U, 1000U}}) {
      settings.chains = chains;
      settings.first_chain = total - chains;
      Sampler sampler(banana(), settings);
      sampler.schedule(10);
      while (!sampler.resume(budget)) {
      }
      for (std::size_t chain = 0; chain < chains; ++chain) {
        CHECK(history(sampler.draws(), chain) == history(all, settings.first_chain + chain));
      }
    }
  }
}

TEST_CASE("a step in slices is the same step, and the same draw as in a run", "[warmup]") {
  for (const SamplerSettings& settings : tuned_runs()) {
    CAPTURE(settings.metric, settings.chains);
    const Draws draws = draw(banana(), settings, 3);
    Sampler whole(banana(), settings);
    Sampler sliced(banana(), settings);
    for (std::size_t n = 0; n < 3; ++n) {
      const std::vector<Transition> expected = whole.step(2);
      sliced.schedule_step(2);
      CHECK_FALSE(sliced.resume(1));
      CHECK(sliced.transitions().size() < settings.chains);
      while (!sliced.resume(1 + 2 * n)) {
      }
      const std::vector<Transition> actual = sliced.transitions();
      REQUIRE(actual.size() == settings.chains);
      for (std::size_t chain = 0; chain < settings.chains; ++chain) {
        CHECK(actual[chain].path.arc == expected[chain].path.arc);
        CHECK(actual[chain].proposal_index == expected[chain].proposal_index);
        CHECK(actual[chain].position == Vector{draws.of(0, chain)[n], draws.of(1, chain)[n]});
      }
    }
  }
}

// A normal's gradient is linear in the draw, so these estimates have no Monte Carlo error.
TEST_CASE("the tuned F F' is a normal's variances, from scales of 1e-9 to 1e9", "[warmup]") {
  const Vector variances{1e-18, 0.25, 1e18};
  for (const Metric metric : {Metric::kDiagonal, Metric::kDense}) {
    CAPTURE(metric);
    Sampler sampler(anisotropic(variances), {.warmup = 300, .init = {1, 1, 1}, .metric = metric});
    sampler.run(1);
    for (std::size_t chain = 0; chain < 4; ++chain) {
      const Matrix tuned = tuned_covariance(sampler, chain);
      const Matrix relative = tabulate(3, [&](std::size_t i, std::size_t j) {
        return tuned(i, j) / std::sqrt(variances[i] * variances[j]);
      });
      CHECK(mismatch(relative.values, identity(3).values) < 1e-6);
    }
  }
}

TEST_CASE("a dense F F' is the covariance of a normal with correlation 0.999", "[warmup]") {
  const TargetPointer target = in_plane("-x^2 / 2 - (y / 10 - 0.999 * x)^2 / (2 * (1 - 0.999^2))");
  Sampler sampler(target, {.warmup = 300, .metric = Metric::kDense});
  sampler.run(1);
  for (std::size_t chain = 0; chain < 4; ++chain) {
    CHECK(mismatch(tuned_covariance(sampler, chain).values, {1, 9.99, 9.99, 100}) < 1e-6);
  }
}

TEST_CASE("tuned chains sample scales of 1e-9 and 1e9 from a searched start", "[warmup][slow]") {
  const TargetPointer target = in_plane("-(x / 1e-9)^2 / 2 - (y / 1e9)^2 / 2");
  const SamplerSettings settings{
      .kernel = {{target->field(0.5)}}, .chains = 64, .warmup = 300, .metric = Metric::kDiagonal};
  check_moments(draw(target, settings, 500), {{0, 0}, {2, {1e-18, 0, 0, 1e18}}}, 0.02);
}

TEST_CASE("the mean acceptance comes near its target", "[warmup][slow]") {
  for (const double wanted : {0.6, 0.8, 0.95}) {
    const Draws draws = draw(
        gaussian(10),
        {.chains = 64, .warmup = 1000, .metric = Metric::kDiagonal, .target_acceptance = wanted},
        200);
    const Estimate acceptance = over_chains(draws, [&](std::size_t chain, std::size_t n) {
      return draws.acceptance[chain * draws.count + n];
    });
    // Dual averaging settles on a mean log step, where acceptance is higher than its own mean.
    const double noise = kStandardErrors * acceptance.standard_error;
    CAPTURE(wanted, noise);
    CHECK(acceptance.mean > wanted - noise);
    CHECK(acceptance.mean < wanted + (1 - wanted) / 2 + noise);
  }
}

TEST_CASE("warm-up keeps a given step size, and the tuning is fixed afterwards", "[warmup]") {
  for (SamplerSettings settings : tuned_runs()) {
    settings.kernel.jitter = 0;
    Sampler sampler(banana(), settings);
    sampler.run(1);
    const Tuning tuned = sampler.tuning(0);
    CHECK(row_of(sampler.run(30).step_size, 0, 30) == Vector(30, tuned.step_size));
    CHECK(sampler.tuning(0).preconditioner.entries() == tuned.preconditioner.entries());
    settings.kernel.step_size = 0.25;
    CHECK(draw(banana(), settings, 1).step_size == Vector(settings.chains, 0.25));
  }
}

TEST_CASE("an improper density is an error", "[warmup]") {
  for (const char* formula : {"0 * x + 0 * y", "x + y", "x^2 + y^2", "-x^2 + 0 * y"}) {
    for (const Metric metric : {Metric::kDiagonal, Metric::kDense}) {
      CAPTURE(formula, metric);
      check_error(ErrorCode::kImproperDensity, "improper", [&] {
        draw(in_plane(formula), {.chains = 1, .warmup = 1000, .metric = metric}, 1);
      });
    }
  }
}

}  // namespace
}  // namespace mhmc::test
