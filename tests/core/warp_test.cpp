// The warp of a skewed log scale, against distributions whose quantiles are known.
#include "rescaling/warp.hpp"

#include "support/models.hpp"
#include "support/statistics.hpp"

namespace mhmc::test {
namespace {

/// For a formula's one parameter, in the coordinate without bounds.
std::optional<Warp> warp_of(const std::string& text, double centre, double sd) {
  const TargetPointer target = model(text, {}).target;
  WarpFit fit(*target, {centre}, 0, sd);
  while (!fit.step()) {
  }
  return fit.result();
}

TEST_CASE("a warp takes a normal's median and tails to those of a skewed density", "[rescaling]") {
  // A wrong centre and a wrong sd must not matter.
  for (const auto& [centre, sd] : {std::pair{-0.5, 1.0}, {0.5, 0.7}, {-1.5, 1.5}}) {
    CAPTURE(centre, sd);
    const Warp warp = warp_of("s ~ exponential(1)", centre, sd).value();
    for (const double z : {-2.0, 0.0, 2.0}) {
      const double quantile = std::log(-std::log(std::erfc(z / std::sqrt(2.0)) / 2));
      CHECK(std::abs(warp.image(z * warp.width).h[0] - quantile) < 0.1);
    }
  }
}

TEST_CASE("the skew has the sign of the long tail, and is limited", "[rescaling]") {
  CHECK(warp_of("s ~ inv_gamma(1, 1)", 0, 1).value().skew > 0.3);
  CHECK(warp_of("log(exp(-x^2/2) + exp(-(x + 7)^2/8)/20)", 0, 1).value().skew == -0.7);
}

TEST_CASE("a symmetric, flat or empty slice gets no warp", "[rescaling]") {
  CHECK_FALSE(warp_of("s ~ lognormal(1, 2)", 0, 1.5));
  CHECK_FALSE(warp_of("s ~ half_cauchy(1)", 0, 1));
  CHECK_FALSE(warp_of("-(x/1e9)^2", 0, 1));
  CHECK_FALSE(warp_of("s ~ exponential(1)", 1000, 1));
}

TEST_CASE("a warp's preimage undoes it", "[rescaling]") {
  Random random(1);
  for (int trial = 0; trial < 200; ++trial) {
    const Warp warp{random.normal(), std::exp(2 * random.normal()), 1.4 * random.uniform() - 0.7};
    const double u = std::exp(3 * random.normal()) * random.normal();
    CHECK(std::abs(warp.preimage(warp.image(u).h[0]) - u) < 1e-12 * (1 + warp.width + std::abs(u)));
  }
}

}  // namespace
}  // namespace mhmc::test
