#include "rescaling/warp.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "mhmc/lane_math.hpp"

namespace mhmc {
namespace {

constexpr std::size_t kSliceNodes = 64;
/// The slice goes this many sds to either side.
constexpr double kSliceReach = 12;
/// The share of a normal that lies more than two sds below its mean.
constexpr double kTailShare = 0.02275;
/// A warp with less skew gains less than it costs.
constexpr double kLeastSkew = 0.15;
constexpr double kMostSkew = 0.7;

/// The fractional node below which `share` of the mass lies. A node's mass is spread evenly over
/// half a spacing to either side.
double quantile_node(const std::vector<double>& masses, double share) {
  double left = 0;
  for (const double mass : masses) left += share * mass;
  std::size_t node = 0;
  for (; masses[node] < left; ++node) left -= masses[node];
  return static_cast<double>(node) - 0.5 + left / masses[node];
}

}  // namespace

double Warp::preimage(double h) const {
  const double y = h - median + skew * width;
  const double shrink = 1 - skew * skew;
  return (y - skew * std::sqrt(y * y + shrink * width * width)) / shrink;
}

WarpFit::WarpFit(const Target& target, const std::vector<double>& centre, std::uint32_t coordinate,
                 double sd)
    : target_(target),
      coordinate_(coordinate),
      centre_(centre[coordinate]),
      spacing_(2 * kSliceReach * sd / kSliceNodes),
      points_(centre.size(), 1) {
  for (std::size_t i = 0; i < centre.size(); ++i) points_[0][i] = centre[i];
}

double WarpFit::position_of(double node) const {
  return centre_ + spacing_ * (node - (kSliceNodes - 1) / 2.0);
}

bool WarpFit::step() {
  for (std::size_t lane = 0; lane < kLaneCount; ++lane) {
    points_.at(lane, coordinate_) = position_of(static_cast<double>(log_densities_.size() + lane));
  }
  LaneValues values(1);
  target_.evaluate(points_, &values, nullptr);
  for (std::size_t lane = 0; lane < kLaneCount; ++lane) {
    const double value = values.at(lane);
    log_densities_.push_back(std::isfinite(value) ? value
                                                  : -std::numeric_limits<double>::infinity());
  }
  return log_densities_.size() == kSliceNodes;
}

std::optional<Warp> WarpFit::result() const {
  const double peak = *std::max_element(log_densities_.begin(), log_densities_.end());
  if (!std::isfinite(peak)) return std::nullopt;
  std::vector<double> masses = log_densities_;
  for (double& mass : masses) mass = exp_of(mass - peak);
  const double low = position_of(quantile_node(masses, kTailShare));
  const double median = position_of(quantile_node(masses, 0.5));
  const double high = position_of(quantile_node(masses, 1 - kTailShare));
  // These make h(-2 width) = low and h(2 width) = high.
  const double width = (high - low) / 4;
  const double skew = (high + low - 2 * median) / (2 * (std::sqrt(5.0) - 1) * width);
  if (!(std::abs(skew) > kLeastSkew)) return std::nullopt;
  return Warp{median, width, std::clamp(skew, -kMostSkew, kMostSkew)};
}

}  // namespace mhmc
