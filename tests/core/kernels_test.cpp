// The random walk, MALA and Gibbs; persistence and tempering.
#include "support/errors.hpp"
#include "support/sampling.hpp"
#include "support/statistics.hpp"
#include "support/targets.hpp"

namespace mhmc::test {
namespace {

Draws draws_of(const TargetPointer& target, const KernelSettings& kernel, std::size_t count) {
  const Vector init(target->dimension(), 0.5);
  return draw(target, {.kernel = kernel, .chains = 64, .seed = 1, .warmup = 200, .init = init},
              count);
}

/// e^x ~ Gamma(2, 1) and y ~ N(x / 2, 1). The moments of x are digamma(2) and trigamma(2).
void check_skewed(const KernelSettings& kernel, std::size_t count = 4000) {
  constexpr double kMean = 0.4227843350984671;
  constexpr double kVariance = 0.6449340668482264;
  check_moments(
      draws_of(in_plane("2x - exp(x) - (y - x/2)^2/2"), kernel, count),
      {{kMean, kMean / 2}, {2, {kVariance, kVariance / 2, kVariance / 2, 1 + kVariance / 4}}},
      0.02);
}

TEST_CASE("a random walk keeps a skewed target", "[kernels]") {
  check_skewed({.step_size = 1.5, .jitter = 0.5, .name = "random-walk"});
}

TEST_CASE("MALA keeps a skewed target", "[kernels]") {
  check_skewed({.step_size = 0.9, .name = "mala"});
}

TEST_CASE("Gibbs keeps a skewed target, whatever its first width", "[kernels]") {
  for (const double width : {0.02, 50.0}) check_skewed({.step_size = width, .name = "gibbs"}, 500);
}

TEST_CASE("persistence keeps a skewed target, with a field or without", "[kernels]") {
  for (const double g : {0, 1}) {
    check_skewed(
        {.dynamics = {gaussian()->field(g)}, .step_size = 0.8, .steps = 2, .persistence = 0.9});
  }
}

TEST_CASE("tempering keeps a skewed target, in an odd or an even number of steps", "[kernels]") {
  for (const std::size_t steps : {5, 6}) {
    check_skewed(
        {.dynamics = {gaussian()->field(0.5)}, .step_size = 0.25, .steps = steps, .tempering = 3});
  }
}

TEST_CASE("a random walk of step s accepts 1 - s / sqrt(4 + s^2)", "[kernels]") {
  for (const double s : {0.5, 3.0}) {
    const Draws draws = draws_of(gaussian(), {.step_size = s, .name = "random-walk"}, 2000);
    const auto accepted = [&](std::size_t chain, std::size_t n) {
      return draws.accepted[chain * draws.count + n];
    };
    check_estimate(over_chains(draws, accepted), 1 - s / std::sqrt(4 + s * s), 0.002);
  }
}

TEST_CASE("a Gibbs sweep at correlation r has autocorrelation r^2", "[kernels]") {
  const Draws draws = draws_of(in_plane("-(x^2 - 1.6x y + y^2)/0.72"), {.name = "gibbs"}, 1000);
  const auto excess = [&](std::size_t chain, std::size_t n) {
    const std::span<const double> x = draws.of(0, chain);
    return n == 0 ? 0 : x[n - 1] * (x[n] - 0.64 * x[n - 1]);
  };
  check_estimate(over_chains(draws, excess), 0, 0.005);
}

TEST_CASE("the test of a slice's candidate weighs separate modes rightly", "[kernels]") {
  const TargetPointer modes = compile_formula({"log(0.8exp(-x^2/2) + 2exp(-50(x - 4)^2))"}).target;
  check_estimate(moment(draws_of(modes, {.step_size = 0.5, .name = "gibbs"}, 8000), 0), 0.8, 0.03);
}

TEST_CASE("a kernel refuses what it has no use for", "[kernels]") {
  const auto check_refused = [](const std::string& words, const KernelSettings& kernel) {
    check_invalid(words, [&] { draws_of(gaussian(), kernel, 1); });
  };
  check_refused("steps", {.steps = 3, .name = "mala"});
  check_refused("no use for field", {.dynamics = {gaussian()->field(1)}, .name = "random-walk"});
  check_refused("jitter", {.jitter = 0.1, .name = "gibbs"});
  check_refused("persistence", {.persistence = 0.5});
  check_refused("persistence is 1", {.steps = 3, .persistence = 1});
  check_refused("tempering is 0.5", {.steps = 3, .tempering = 0.5});
  check_refused("No kernel", {.name = "nuts"});
}

}  // namespace
}  // namespace mhmc::test
