#include "rescaling/warp_fit.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "mhmc/lane_math.hpp"

namespace mhmc {
namespace {

/// The nodes are a tenth of an sd apart at the centre, and reach 60 sds to either side.
constexpr std::size_t kSliceNodes = 96;
constexpr double kNodeSpacing = 0.1;

/// A corner that changes the slope by less gains less than it costs.
constexpr double kLeastSkew = 0.15;
constexpr double kLeastStretch = 2;
/// These limit the harm of a slice that is unlike the marginal.
constexpr double kMostSkew = 0.7;
constexpr double kMostStretch = 16;
/// In sds.
constexpr double kTailCornerWidth = 0.3;

/// A point of a standard normal, and the share of it that lies beyond.
struct NormalTail {
  double z;
  double share;
};
constexpr NormalTail kShoulder{2, 0.02275};
constexpr NormalTail kTail{3.5, 2.326e-4};
constexpr NormalTail kFarTail{4.5, 3.398e-6};

/// One corner at the median, such that h(-2 sd) = low and h(2 sd) = high.
Warp skewed(double low, double median, double high, double sd) {
  const double skew = (high + low - 2 * median) / (2 * (std::sqrt(5.0) - 1) * sd);
  if (!(std::abs(skew) > kLeastSkew)) return {median};
  const double weight = std::clamp(skew, -kMostSkew, kMostSkew);
  return {median - weight * sd, 1, {{0, sd, weight}}};
}

/// A thin tail can begin far out, and would hold a chain for many transitions. This turns one side
/// (-1 or 1) of the warp onto the line through that side's quantiles `tail` and `far_tail`.
void stretch_tail(Warp& warp, double side, double tail, double far_tail, double sd) {
  const Warp::Image before = warp.image(side * kTail.z * sd);
  const double slope = side * (far_tail - tail) / ((kFarTail.z - kTail.z) * sd);
  if (!(slope > kLeastStretch * before.slope[0])) return;
  const double gain = std::min(slope, kMostStretch) - before.slope[0];
  const double crossing = kTail.z * sd - side * (tail - before.h[0]) / gain;
  const double at = side * std::max(crossing, kShoulder.z * sd);
  warp.corners.push_back({at, kTailCornerWidth * sd, side * gain / 2});
  // These cancel the corner's effect on its inner side.
  warp.slope += gain / 2;
  warp.offset -= at * gain / 2;
}

}  // namespace

WarpFit::WarpFit(const Target& target, const std::vector<double>& centre, std::uint32_t coordinate,
                 double sd)
    : target_(target),
      coordinate_(coordinate),
      centre_(centre[coordinate]),
      sd_(sd),
      points_(centre.size(), 1) {
  for (std::size_t i = 0; i < centre.size(); ++i) points_[0][i] = centre[i];
}

double WarpFit::position_of(double node) const {
  const double growth = exp_of(kNodeSpacing * (node - (kSliceNodes - 1) / 2.0));
  return centre_ + sd_ * (growth - 1 / growth) / 2;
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

std::vector<double> WarpFit::masses() const {
  const double peak = *std::max_element(log_densities_.begin(), log_densities_.end());
  std::vector<double> masses;
  for (const double log_density : log_densities_) {
    const auto node = static_cast<double>(masses.size());
    masses.push_back(exp_of(log_density - peak) *
                     (position_of(node + 0.5) - position_of(node - 0.5)));
  }
  return masses;
}

std::optional<Warp> WarpFit::result() const {
  const std::vector<double> by_node = masses();
  const double total = std::accumulate(by_node.begin(), by_node.end(), 0.0);
  if (!(total > 0)) return std::nullopt;
  const auto quantile = [&](double side, double share_beyond) {
    double below = total * (side < 0 ? share_beyond : 1 - share_beyond);
    std::size_t node = 0;
    for (; by_node[node] < below; ++node) below -= by_node[node];
    return position_of(static_cast<double>(node) - 0.5 + below / by_node[node]);
  };
  const double low = quantile(-1, kShoulder.share);
  const double high = quantile(1, kShoulder.share);
  const double sd = (high - low) / (2 * kShoulder.z);
  Warp warp = skewed(low, quantile(-1, 0.5), high, sd);
  for (const double side : {-1.0, 1.0}) {
    stretch_tail(warp, side, quantile(side, kTail.share), quantile(side, kFarTail.share), sd);
  }
  if (warp.corners.empty()) return std::nullopt;
  return warp;
}

}  // namespace mhmc
