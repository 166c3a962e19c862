// The warp of a skewed log scale, against distributions whose quantiles are known.
#include "rescaling/warp_fit.hpp"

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

/// Checks that u / sd is a standard normal's z, to within `tolerance`, from -4 to `highest`.
template <class Cdf>
void check_normality(const Warp& warp, double sd, Cdf cdf, int highest, double tolerance) {
  for (int z = -4; z <= highest; ++z) {
    CAPTURE(z);
    const double share = cdf(warp.image(z * sd).h[0]);
    CHECK(share > normal_cdf(z - tolerance));
    CHECK(share < normal_cdf(z + tolerance));
  }
}

TEST_CASE("a warp makes the logarithm of an exponential nearly normal", "[rescaling]") {
  // A wrong centre and a wrong sd must not matter.
  for (const auto& [centre, sd] : {std::pair{-0.5, 1.0}, {0.5, 0.7}, {-1.5, 1.5}}) {
    CAPTURE(centre, sd);
    // Its quantiles at 2 sds to either side are -3.77 and 1.33.
    check_normality(
        warp_of("s ~ exponential(1)", centre, sd).value(), 5.1 / 4,
        [](double h) { return -std::expm1(-std::exp(h)); }, 3, 0.5);
  }
}

TEST_CASE("a warp follows a thin tail beyond a normal bulk, on either side", "[rescaling]") {
  // A thousandth of the mass is logistic, and four times as wide.
  const auto cdf = [](double h) { return 0.999 * normal_cdf(h) + 0.001 / (1 + std::exp(-h / 4)); };
  const char* text = "log(0.999*exp(-x^2/2)/sqrt(2*pi) + 0.001/(16*cosh(x/8)^2))";
  const Warp warp = warp_of(text, 0, 1).value();
  CHECK(warp.corners.size() == 2);
  check_normality(warp, 1, cdf, 4, 0.5);
}

TEST_CASE("a normal, flat or empty slice gets no warp", "[rescaling]") {
  CHECK_FALSE(warp_of("s ~ lognormal(1, 2)", 0, 1.5));
  CHECK_FALSE(warp_of("-(x/1e9)^2", 0, 1));
  CHECK_FALSE(warp_of("s ~ exponential(1)", 1000, 1));
}

TEST_CASE("any mixture's warp rises at a limited slope, and can be undone", "[rescaling]") {
  Random random(1);
  const auto between = [&](double low, double high) {
    return std::to_string(low + (high - low) * random.uniform());
  };
  for (int trial = 0; trial < 40; ++trial) {
    const std::string text = "log(exp(-x^2/2) + exp(" + between(-12, 0) + " - abs(x - " +
                             between(-20, 20) + ")/" + between(0.1, 10) + "))";
    CAPTURE(text);
    const Warp warp = warp_of(text, 0, 1).value_or(Warp{});
    for (int point = 0; point < 10; ++point) {
      const double u = std::exp(2 * random.normal()) * random.normal();
      const Warp::Image image = warp.image(u);
      CHECK((image.slope[0] > 0.29 && image.slope[0] < 17));
      CHECK(std::abs(warp.preimage(image.h[0]) - u) < 1e-12 * (1 + std::abs(u)));
    }
  }
}

}  // namespace
}  // namespace mhmc::test
