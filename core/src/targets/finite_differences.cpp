// Slopes by finite differences: in place of a gradient, and as a check of one.
#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "mhmc/adapters.hpp"
#include "targets/scratch.hpp"
#include "validation.hpp"

namespace mhmc {
namespace {

/// The cube root of a double's precision balances rounding against curvature.
constexpr double kRelativeStep = 6e-6;
constexpr int kMaxShrinks = 8;
constexpr std::size_t kMaxChecked = 256;

/// One-sided slopes, and the step that gave them.
struct Slopes {
  Lanes backward = 0;
  Lanes forward = 0;
  Lanes step = 0;
};

/// The slopes along coordinate `i` of the one group in `point`, whose log density is `here`. The
/// step shrinks until the density barely bends over it, so any scale is found.
Slopes slopes_along(const Target& target, std::size_t i, double relative_step, Lanes here,
                    Scratch& point) {
  Lanes& coordinate = point.points[0][i];
  const Lanes x = coordinate;
  Slopes slopes;
  Lanes step = relative_step * max(abs(x), 1);
  Mask pending = is_finite(here);
  for (int attempt = 0; attempt < kMaxShrinks && any(pending); ++attempt) {
    const auto rise_to = [&](Lanes place) {
      coordinate = select(pending, place, std::numeric_limits<double>::quiet_NaN());
      target.evaluate(point.points, &point.values, nullptr);
      return point.values[0] - here;
    };
    const Lanes ahead = rise_to(x + step);
    const Lanes behind = rise_to(x - step);
    slopes = {select(pending, behind / (x - step - x), slopes.backward),
              select(pending, ahead / (x + step - x), slopes.forward),
              select(pending, step, slopes.step)};
    const Lanes bend = abs(ahead + behind);
    pending = pending & ~(bend < 1e-2 + 1e-12 * abs(here));
    step = max(step * select(is_finite(bend), max(sqrt(1e-4 / bend), 1e-4), 1e-2), 1e-15 * abs(x));
  }
  coordinate = x;
  return slopes;
}

class FiniteDifferences final : public Target {
 public:
  explicit FiniteDifferences(TargetPointer inner)
      : Target(inner->names()), inner_(std::move(inner)) {}

  void evaluate(const Points& positions, LaneValues* log_densities,
                Points* gradients) const override {
    Scratch here(0, positions.groups());
    LaneValues& values = log_densities != nullptr ? *log_densities : here.values;
    inner_->evaluate(positions, &values, nullptr);
    Scratch point(dimension(), 1);
    for (std::size_t group = 0; gradients != nullptr && group < positions.groups(); ++group) {
      std::copy_n(positions[group], dimension(), point.points[0]);
      for (std::size_t i = 0; i < dimension(); ++i) {
        const Slopes slopes = slopes_along(*inner_, i, kRelativeStep, values[group], point);
        (*gradients)[group][i] = 0.5 * (slopes.backward + slopes.forward);
      }
    }
  }

  double operations() const override {
    return static_cast<double>(2 * dimension() + 1) * inner_->operations();
  }

 private:
  TargetPointer inner_;
};

}  // namespace

TargetPointer with_finite_differences(TargetPointer target) {
  return std::make_shared<FiniteDifferences>(std::move(target));
}

void check_gradient(const Target& target, std::span<const double> position) {
  const Evaluation at = evaluate(target, position);
  const std::size_t dimension = target.dimension();
  Scratch point(dimension, 1);
  point.points = Points(dimension, 1);
  point.points.write(0, position.data());
  Lanes here = std::numeric_limits<double>::quiet_NaN();
  here[0] = at.log_density;

  const std::size_t count = std::isfinite(at.log_density) ? std::min(dimension, kMaxChecked) : 0;
  for (std::size_t k = 0; k < count; ++k) {
    const std::size_t i = k * dimension / count;
    const double given = at.gradient[i];
    double measured = 0;
    // A true slope lies between the one-sided ones, even at a kink. The wide step excuses a density
    // with few digits, and the narrow one a density that wiggles.
    const auto disagrees = [&](double relative_step) {
      const auto [backward, forward, step] =
          slopes_along(target.as_given(), i, relative_step, here, point);
      measured = (backward[0] + forward[0]) / 2;
      const double slack = std::abs(forward[0] - backward[0]) + 1e-3 * std::abs(measured) +
                           (1e-10 + 1e-14 * std::abs(at.log_density)) / step[0];
      return std::isfinite(measured) && !(std::abs(given - measured) <= slack);
    };
    if (disagrees(1e-3) && disagrees(kRelativeStep)) {
      const char* name = target.names()[i].c_str();
      fail(ErrorCode::kWrongGradient,
           "gradient is wrong for %s (index %zu): it gives %g at %s = %g, where the slope of "
           "logDensity is %g. %s",
           name, i, given, name, position[i], measured,
           std::abs(given + measured) < 0.01 * std::abs(measured)
               ? "Flip its sign: it is the gradient of the log density, not of the energy."
               : "Mend that term, or leave gradient out to use finite differences.");
    }
  }
}

}  // namespace mhmc
