#include "warmup/runaway.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "targets/bounded.hpp"
#include "validation.hpp"

namespace mhmc {
namespace {

constexpr double kFirstHorizon = 8;
constexpr std::size_t kMaxRays = 8;
/// No position and no log density that means anything is as large.
constexpr double kVast = 1e120;
/// A ridge longer than this many times its width has no digits left for the width.
constexpr double kLongestRidge = 1e13;
/// Noise in a density gives vast slopes too, but takes a chain nowhere.
constexpr double kShortestRidge = 1e4;

/// Whether the mass at each doubled distance is still not falling where the numbers run out, on the
/// ray that reaches `position` by `way`. It stops as soon as the mass is gone: a user's function
/// may not expect far points.
bool never_falls(const Target& target, const std::vector<double>& position,
                 const std::vector<double>& way) {
  bool linear = true;
  for (std::size_t i = 0; i < way.size(); ++i) {
    linear = linear && (way[i] == 0 || !is_transformed(target, i));
  }
  Points point(way.size(), 1);
  Points images = point;
  LaneValues height(1);
  double peak = -std::numeric_limits<double>::max();
  double last = peak;
  bool falling = true;
  // It begins half way, since the chain may already stand where the numbers run out.
  for (int doublings = -1;; ++doublings) {
    const double reach = std::ldexp(1, doublings);
    for (std::size_t i = 0; i < way.size(); ++i) {
      point.at(0, i) = images.at(0, i) = position[i] + (reach - 1) * way[i];
      images.at(1, i) = position[i] + (2 * reach - 1) * way[i];
    }
    target.constrain(images);
    for (std::size_t i = 0; i < way.size() && doublings > 0; ++i) {
      const double x = images.at(0, i);
      const bool at_bound = x == images.at(1, i) && std::abs(way[i]) > 1;
      if (way[i] != 0 && (at_bound || !(std::abs(x) < kVast))) {
        return !falling;
      }
    }
    target.evaluate(point, &height, nullptr);
    const double mass = height.at(0) + (linear ? log_of(reach) : 0);
    if (mass > kVast) {
      return true;
    }
    if (!(mass > peak - 50)) {
      return false;
    }
    falling = mass < last - 1e-6;
    last = mass;
    peak = std::max(peak, mass);
  }
}

[[noreturn]] void refuse(const Target& target, std::size_t coordinate) {
  fail(ErrorCode::kImproperDensity,
       "target looks improper: in warm-up %s ran away and the density did not fall off. Make it "
       "fall to zero in every direction (check its sign, that it is the log of the density, its "
       "priors, and whether data fit exactly), or give bounds.",
       target.names()[coordinate].c_str());
}

}  // namespace

RunawayWatch::RunawayWatch(const Target& target, const Chains& chains)
    : target_(target),
      anchors_(chains.phase.position),
      anchor_heights_(chains.phase.log_density),
      horizons_(target.dimension(), chains.groups(), kFirstHorizon) {}

void RunawayWatch::anchor(const Chains& chains) {
  anchors_ = chains.phase.position;
  anchor_heights_ = chains.phase.log_density;
  horizons_ = Points(target_.dimension(), chains.groups(), kFirstHorizon);
}

void RunawayWatch::check(const Chains& chains, std::size_t lane) {
  std::size_t rays = 0;
  for (std::size_t i = 0; i < target_.dimension() && rays < kMaxRays; ++i) {
    const double distance = std::abs(chains.phase.position.at(lane, i) - anchors_.at(lane, i));
    // The slope tells the ridge's width. A chain that has climbed was not on a ridge.
    if (distance > kShortestRidge &&
        distance * std::abs(chains.phase.gradient.at(lane, i)) > kLongestRidge &&
        std::abs(chains.phase.log_density.at(lane) - anchor_heights_.at(lane)) <
            100 + static_cast<double>(target_.dimension())) {
      refuse(target_, i);
    }
    if (distance > horizons_.at(lane, i)) {
      horizons_.at(lane, i) = 2 * distance;
      follow(chains, lane, i, rays++ == 0);
    }
  }
}

void RunawayWatch::follow(const Chains& chains, std::size_t lane, std::size_t coordinate,
                          bool also_whole_way) const {
  std::vector<double> position(target_.dimension());
  chains.phase.position.read(lane, position.data());
  std::vector<double> way = position;
  std::size_t farthest = 0;
  for (std::size_t i = 0; i < way.size(); ++i) {
    way[i] -= anchors_.at(lane, i);
    farthest = std::abs(way[i]) > std::abs(way[farthest]) ? i : farthest;
  }
  std::vector<double> axis(way.size());
  axis[coordinate] = way[coordinate];
  if (never_falls(target_, position, axis)) {
    refuse(target_, coordinate);
  }
  if (also_whole_way && never_falls(target_, position, way)) {
    refuse(target_, farthest);
  }
}

}  // namespace mhmc
