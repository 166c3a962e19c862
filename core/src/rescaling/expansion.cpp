#include "rescaling/expansion.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "mhmc/lane_math.hpp"
#include "targets/bounded.hpp"

namespace mhmc {
namespace {

/// In conditional sds. Truncation and rounding then each leave an error near 1e-9.
constexpr double kDifference = 3e-3;
/// A partial correlation below this is rounding error.
constexpr double kNegligible = 1e-9;
constexpr std::size_t kMaxEntries = 1'000'000;
/// Exponents are rounded to multiples of 1 / this, so that effects of one scale share a factor.
constexpr double kExponentGrid = 1024;

/// How a positive quantity's logarithm changes over a step below, and a step above, a point.
struct Rises {
  double below;
  double above;

  static Rises of(double low, double middle, double high) {
    return {log_of(middle / low), log_of(high / middle)};
  }
  double total() const { return below + above; }
  bool is_power_of(Rises base) const {
    return std::abs(above * base.below - below * base.above) <
           1e-6 * std::abs(total() * base.total());
  }
};

/// A scale of the model that depends on the coordinate being moved.
struct Dependent {
  SparseVector* exponents;
  Rises rises;
};

}  // namespace

Expander::Expander(const Target& target, const Hierarchy& hierarchy,
                   const std::vector<double>& point, std::vector<double> widths)
    : target_(target), hierarchy_(hierarchy), widths_(std::move(widths)), phase_(point.size(), 1) {
  const std::vector<SparseVector> empty(point.size());
  result_ = {point, point, empty, {}, empty, empty, empty, {}, {}};
  result_.scale_bounds.resize(point.size());
  result_.priors = priors_at(0, 0);
  for (std::size_t i = 0; i < point.size(); ++i) phase_.position[0][i] = point[i];
  phase_.evaluate(target);
  phase_.gradient.read(0, result_.gradient.data());
  result_.is_usable = phase_.gradient.is_finite(0);
}

PriorValues Expander::priors_at(std::size_t coordinate, double shift) const {
  std::vector<double> point = result_.point;
  point[coordinate] += shift;
  constrain_rows(target_, point);
  return hierarchy_.priors_at(point);
}

// The four lanes hold the two sides of two coordinates.
bool Expander::step() {
  const std::uint32_t first = done_;
  for (; done_ < std::min<std::size_t>(first + 2, widths_.size()); ++done_) {
    const std::size_t lane = 2 * static_cast<std::size_t>(done_ - first);
    phase_.position.at(lane, done_) += kDifference * widths_[done_];
    phase_.position.at(lane + 1, done_) -= kDifference * widths_[done_];
  }
  target_.evaluate(phase_.position, nullptr, &phase_.gradient);
  for (std::uint32_t i = first; i < done_; ++i) {
    add_curvature(i, 2 * static_cast<std::size_t>(i - first));
    add_priors(i, kDifference * widths_[i]);
    phase_.position[0][i] = result_.point[i];
  }
  return done_ == widths_.size() || !result_.is_usable;
}

void Expander::add_curvature(std::uint32_t coordinate, std::size_t lane) {
  const double span =
      phase_.position.at(lane, coordinate) - phase_.position.at(lane + 1, coordinate);
  for (std::uint32_t i = coordinate; i < widths_.size(); ++i) {
    const double value = (phase_.gradient.at(lane + 1, i) - phase_.gradient.at(lane, i)) / span;
    if (i != coordinate && std::abs(value) * widths_[i] * widths_[coordinate] < kNegligible)
      continue;
    result_.curvature[coordinate].push_back({i, value});
    if (!std::isfinite(value) || ++entries_ > kMaxEntries) result_.is_usable = false;
  }
}

void Expander::add_priors(std::uint32_t coordinate, double difference) {
  const PriorValues& here = result_.priors;
  const PriorValues near = priors_at(coordinate, difference);
  for (std::size_t i = 0; i < widths_.size(); ++i) {
    const double slope = (near.mean[i] - here.mean[i]) / difference;
    if (slope != 0) result_.mean_gradient[i].push_back({coordinate, slope});
  }
  if (near.sd != here.sd || near.multiplier != here.multiplier || near.noise != here.noise) {
    add_exponents(coordinate);
  }
}

void Expander::add_exponents(std::uint32_t coordinate) {
  // A scale that is only roughly a power of a bounded coordinate gets its slope over a range.
  const bool is_bounded = target_.is_transformed(coordinate);
  const double reach = is_bounded ? 1 : widths_[coordinate];
  const PriorValues& here = result_.priors;
  const PriorValues above = priors_at(coordinate, reach);
  const PriorValues below = priors_at(coordinate, -reach);
  std::vector<Dependent> dependents;
  const auto add = [&](SparseVector& exponents, double low, double middle, double high) {
    if (low != high) dependents.push_back({&exponents, Rises::of(low, middle, high)});
  };
  for (std::size_t i = 0; i < widths_.size(); ++i) {
    add(result_.sd_exponents[i], below.sd[i], here.sd[i], above.sd[i]);
    add(result_.multiplier_exponents[i], below.multiplier[i], here.multiplier[i],
        above.multiplier[i]);
  }
  add(result_.noise_exponents, below.noise, here.noise, above.noise);
  const auto are_powers_of = [&](Rises base) {
    return std::all_of(dependents.begin(), dependents.end(),
                       [&](const Dependent& each) { return each.rises.is_power_of(base); });
  };

  Rises base{reach, reach};
  const std::optional<Interval> bounds = interval_of(target_, coordinate);
  if (bounds && bounds->lower() >= 0 && (bounds->lower() > 0 || std::isfinite(bounds->upper()))) {
    const auto value = [&](double shift) {
      return bounds->image(result_.point[coordinate] + shift).x[0];
    };
    const Rises by_value = Rises::of(value(-reach), value(0), value(reach));
    if (are_powers_of(by_value)) {
      base = by_value;
      result_.scale_bounds[coordinate] = bounds;
    }
  }
  // An unbounded scale, such as a factor loading, can pass through 0.
  if (!is_bounded && !are_powers_of(base)) result_.is_usable = false;
  for (const auto [exponents, rises] : dependents) {
    const double exponent =
        std::floor(kExponentGrid * rises.total() / base.total() + 0.5) / kExponentGrid;
    if (!std::isfinite(exponent)) result_.is_usable = false;
    if (exponent != 0) exponents->push_back({coordinate, exponent});
  }
}

}  // namespace mhmc
