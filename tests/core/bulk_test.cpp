// What takes a chain to the bulk: bounds that keep their digits, the climb, and the chosen metric.
#include <cmath>
#include <limits>

#include "support/catch2.hpp"
#include "support/sampling.hpp"
#include "support/targets.hpp"
#include "targets/interval.hpp"
#include "warmup/climb/climb.hpp"

namespace mhmc::test {
namespace {

constexpr double kOpen = std::numeric_limits<double>::infinity();
constexpr double kLargest = std::numeric_limits<double>::max();

TEST_CASE("a value keeps its digits however far away the bounds are", "[bulk]") {
  for (const double far : {1e4, 1e15, 1e20, 1e99, kLargest}) {
    for (const auto& [lower, upper] :
         {std::pair{-far, far}, {-far, kOpen}, {-kOpen, far}, {-10.0, far}, {-far, 10.0}}) {
      const Interval interval(lower, upper, true);
      for (const double x : {-3.0, -1e-9, 0.1, 3.000000001}) {
        CAPTURE(lower, upper, x);
        CHECK(std::abs(interval.image(interval.preimage(x)).x[0] / x - 1) < 1e-14);
      }
    }
  }
}

TEST_CASE("an interval's slope and Jacobian are those of its map", "[bulk]") {
  const double h = 1e-5;
  for (const bool precise : {false, true}) {
    for (const auto& [lower, upper] : {std::pair{-2.0, 7.0}, {-2.0, kOpen}, {-kOpen, 7.0}}) {
      const Interval interval(lower, upper, precise);
      for (const double u : {-4.0, -0.3, 0.0, 0.7, 5.0}) {
        CAPTURE(precise, lower, upper, u);
        const Interval::Image at = interval.image(u);
        const Interval::Image above = interval.image(u + h);
        const Interval::Image below = interval.image(u - h);
        const double rise = (above.log_jacobian - below.log_jacobian)[0];
        CHECK(std::abs((above.x - below.x)[0] / (2 * h) / at.slope[0] - 1) < 1e-7);
        CHECK(std::abs(rise - std::log(above.slope[0] / below.slope[0])) < 1e-12);
        CHECK(std::abs(rise / (2 * h) - at.log_jacobian_slope[0]) < 1e-7);
      }
    }
  }
}

TEST_CASE("the climb finds a far, ill-scaled normal, and leaves the chains apart", "[bulk]") {
  const TargetPointer target = in_plane("-((x - 50) / 1e-6)^2 / 2 - ((y + 3e9) / 1e5)^2 / 2");
  const Vector mean{50, -3e9};
  const Vector sd{1e-6, 1e5};
  std::vector<Vector> ends;
  for (std::size_t chain = 0; chain < 8; ++chain) {
    Climb climb(*target, {1, -1}, 7, chain, true);
    std::size_t steps = 0;
    while (!climb.step()) REQUIRE(++steps < 2000);
    for (std::size_t i = 0; i < 2; ++i) {
      CAPTURE(chain, i);
      CHECK(std::abs(climb.summit().position[i] - mean[i]) < 4 * sd[i]);
      CHECK(std::abs(climb.summit().scales[i] / sd[i] - 1) < 1e-3);
    }
    ends.push_back(climb.summit().position);
  }
  for (std::size_t i = 0; i < 2; ++i) {
    double widest = 0;
    for (const Vector& end : ends) widest = std::max(widest, std::abs(end[i] - ends[0][i]));
    CHECK(widest > sd[i]);
  }
}

TEST_CASE("a chain that chooses its metric does not depend on its neighbours' choice", "[bulk]") {
  // Near this correlation a dense F only just pays, so chains of one group choose differently.
  const TargetPointer target = in_plane("-x^2 / 2 - abs(y - 0.7 * x)^1.5");
  SamplerSettings settings{.chains = 12, .seed = 5, .warmup = 150, .metric = Metric::kAuto};
  Sampler together(target, settings);
  const Draws all = together.run(10);
  std::size_t dense = 0;
  for (std::size_t chain = 0; chain < 12; ++chain) {
    settings.chains = 1;
    settings.first_chain = chain;
    CHECK(history(draw(target, settings, 10), 0) == history(all, chain));
    dense += tabulate(2, together.tuning(chain).preconditioner)(1, 0) != 0 ? 1 : 0;
  }
  CHECK(dense > 0);
  CHECK(dense < 12);
}

}  // namespace
}  // namespace mhmc::test
