#include "targets/interval.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "mhmc/lane_math.hpp"

namespace mhmc {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();
/// Measured from an end this far away, a value near 0 has fewer than six decimals left.
constexpr double kFarEnd = 1e10;
/// People write such a bound, as Number.MAX_VALUE, to mean none.
constexpr double kOpenEnd = 1e100;

/// 1 - t where t = exp(-size). The rounding error of t cancels between 1 - t and log(t) (Kahan).
Lanes one_minus(Lanes t, Lanes size) {
  return select(size < 1, select(equal(t, 1), size, (t - 1) * size / log(t)), 1 - t);
}

}  // namespace

Interval::Interval(double lower, double upper, bool precise)
    : lower_(lower), upper_(upper), from_(lower), to_(upper) {
  precise = precise || std::min(-lower, upper) >= kFarEnd;
  if (precise && lower <= -kOpenEnd && upper > -kOpenEnd) {
    from_ = -kInfinity;
  }
  if (precise && upper >= kOpenEnd && lower < kOpenEnd) {
    to_ = kInfinity;
  }
  about_zero_ = precise && std::min(-lower, upper) > 1 / kOpenEnd;
}

bool Interval::is_identity() const { return std::isinf(from_) && std::isinf(to_); }

Interval::Image Interval::image(Lanes u) const {
  if (is_identity()) {
    return {u, 1, 0, 0};
  }
  if (about_zero_) {
    return image_about_zero(u);
  }
  if (std::isinf(from_) || std::isinf(to_)) {
    const Lanes offset = std::isinf(to_) ? exp(u) : -exp(u);
    return {(std::isinf(to_) ? from_ : to_) + offset, offset, u, 1};
  }
  // Measured from the nearer end, where the digits matter.
  const Lanes odds = exp(-abs(u));
  const Lanes share = odds / (1 + odds);
  const Lanes offset = (to_ - from_) * share;
  return {select(u < 0, from_ + offset, to_ - offset), offset * (1 - share),
          -abs(u) - 2 * log(1 + odds), select(u < 0, 1, -1) * (1 - 2 * share)};
}

Interval::Image Interval::image_about_zero(Lanes u) const {
  // Between -a and b, x = a b (e^u - 1) / (a e^u + b). Dividing through by a + b, and by e^u where
  // that is large, leaves nothing that overflows or cancels, even where a or b is infinite.
  const double h = 1 / (1 / to_ - 1 / from_);
  const double below = h / to_;
  const double above = h / -from_;
  // With an upper bound alone, x falls as u rises.
  const double direction = std::isinf(from_) ? -1 : 1;
  const Mask positive = direction * u > 0;
  const Lanes sign = select(positive, 1, -1);
  const Lanes t = exp(-abs(u));
  const Lanes fading = t * select(positive, above, below);
  const Lanes sum = select(positive, below, above) + fading;
  const Lanes slope = t / sum / sum;
  return {sign * h * one_minus(t, abs(u)) / sum, direction * h * slope,
          log(slope * (below * above > 0 ? below * above : h)),
          direction * sign * (2 * fading / sum - 1)};
}

double Interval::preimage(double x) const {
  if (is_identity()) {
    return x;
  }
  if (about_zero_) {
    // Near an end, the difference from it is exact where the ratio to it is not.
    const auto log_share = [x](double end) {
      return x / end > 0.5 ? log_of((end - x) / end) : log1p(Lanes(-x / end))[0];
    };
    return std::isinf(from_) ? log_share(to_) : log_share(from_) - log_share(to_);
  }
  if (std::isinf(from_)) {
    return log_of(to_ - x);
  }
  return log_of(x - from_) - (std::isinf(to_) ? 0 : log_of(to_ - x));
}

}  // namespace mhmc
