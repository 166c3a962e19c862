#include "warmup/improper_check.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "targets/hints.hpp"
#include "validation.hpp"

namespace mhmc {
namespace {

constexpr double kFirstCheckDistance = 8;
constexpr std::size_t kMaxRays = 8;
/// No position and no log density that means anything is as large.
constexpr double kHuge = 1e120;
/// On a ridge this many times longer than it is wide, a double can no longer resolve the width.
constexpr double kLongestRidge = 1e13;
/// Rounding noise in a density also gives huge gradients, but it does not carry a chain this far.
constexpr double kShortestRidge = 1e4;
/// A log likelihood that rises by this much as a scale goes to 0 is taken to have no bound.
constexpr double kUnboundedRise = 10;

/// Whether the mass at each doubled distance is still not falling where the numbers run out, on the
/// ray that goes on from `position` in the direction of `displacement`. It stops as soon as the
/// mass is gone: a user's function may not expect far points. Under proper priors that is not
/// enough: the likelihood must grow without bound.
bool never_falls(const Target& target, const std::vector<double>& position,
                 const std::vector<double>& displacement) {
  bool linear = true;
  for (std::size_t i = 0; i < displacement.size(); ++i) {
    linear = linear && (displacement[i] == 0 || !target.is_transformed(i));
  }
  Points point(displacement.size(), 1);
  Points images = point;
  LaneValues log_density(1);
  double peak = -std::numeric_limits<double>::max();
  double last = peak;
  double first = 0;
  bool falling = true;
  // The ray begins half a displacement back, since the chain may already stand where the numbers
  // run out.
  for (int doublings = -1;; ++doublings) {
    const double reach = std::ldexp(1, doublings);
    for (std::size_t i = 0; i < displacement.size(); ++i) {
      point.at(0, i) = images.at(0, i) = position[i] + (reach - 1) * displacement[i];
      images.at(1, i) = position[i] + (2 * reach - 1) * displacement[i];
    }
    target.constrain(images);
    for (std::size_t i = 0; i < displacement.size() && doublings > 0; ++i) {
      const double x = images.at(0, i);
      const bool at_bound = x == images.at(1, i) && std::abs(displacement[i]) > 1;
      if (displacement[i] != 0 && (at_bound || !(std::abs(x) < kHuge))) {
        return !falling && (!has_proper_priors(target) || last > first + kUnboundedRise);
      }
    }
    target.evaluate(point, &log_density, nullptr);
    const double mass = log_density.at(0) + (linear ? log_of(reach) : 0);
    if (mass > kHuge) {
      return true;
    }
    if (!(mass > peak - 50)) {
      return false;
    }
    if (doublings < 0) first = mass;
    falling = mass < last - 1e-6;
    last = mass;
    peak = std::max(peak, mass);
  }
}

[[noreturn]] void refuse(const Target& target, std::size_t coordinate) {
  if (has_proper_priors(target)) {
    fail(ErrorCode::kImproperDensity,
         "The likelihood has no upper bound: in warm-up %s ran away and the density kept rising, "
         "as it does when the data fit exactly. Give the sd a number, or a prior that keeps it "
         "from 0, such as a lognormal.",
         target.names()[coordinate].c_str());
  }
  fail(ErrorCode::kImproperDensity,
       "target looks improper: in warm-up %s ran away and the density did not fall off. Make it "
       "fall to zero in every direction (check its sign, that it is the log of the density, its "
       "priors, and whether data fit exactly), or give bounds.",
       target.names()[coordinate].c_str());
}

}  // namespace

ImproperCheck::ImproperCheck(const Target& target, const Chains& chains)
    : target_(target),
      is_proper_(has_proper_priors(target) && target.as_given().hints()->has_bounded_likelihood),
      origins_(chains.phase.position),
      origin_log_densities_(chains.phase.log_density),
      next_check_distances_(target.dimension(), chains.groups(), kFirstCheckDistance) {}

void ImproperCheck::restart(const Chains& chains) {
  origins_ = chains.phase.position;
  origin_log_densities_ = chains.phase.log_density;
  next_check_distances_ = Points(target_.dimension(), chains.groups(), kFirstCheckDistance);
}

void ImproperCheck::check(const Chains& chains, std::size_t lane) {
  if (is_proper_) return;
  std::size_t rays = 0;
  for (std::size_t i = 0; i < target_.dimension() && rays < kMaxRays; ++i) {
    const double distance = std::abs(chains.phase.position.at(lane, i) - origins_.at(lane, i));
    // The gradient is about 1 / the ridge's width. A chain whose log density has changed much was
    // not moving along a ridge.
    if (distance > kShortestRidge &&
        distance * std::abs(chains.phase.gradient.at(lane, i)) > kLongestRidge &&
        !has_proper_priors(target_) &&
        std::abs(chains.phase.log_density.at(lane) - origin_log_densities_.at(lane)) <
            100 + static_cast<double>(target_.dimension())) {
      refuse(target_, i);
    }
    if (distance > next_check_distances_.at(lane, i)) {
      next_check_distances_.at(lane, i) = 2 * distance;
      check_rays(chains, lane, i, rays++ == 0);
    }
  }
}

void ImproperCheck::check_rays(const Chains& chains, std::size_t lane, std::size_t coordinate,
                               bool also_whole_displacement) const {
  std::vector<double> position(target_.dimension());
  chains.phase.position.read(lane, position.data());
  std::vector<double> displacement = position;
  std::size_t farthest = 0;
  for (std::size_t i = 0; i < displacement.size(); ++i) {
    displacement[i] -= origins_.at(lane, i);
    farthest = std::abs(displacement[i]) > std::abs(displacement[farthest]) ? i : farthest;
  }
  std::vector<double> axis(displacement.size());
  axis[coordinate] = displacement[coordinate];
  if (never_falls(target_, position, axis)) {
    refuse(target_, coordinate);
  }
  if (also_whole_displacement && never_falls(target_, position, displacement)) {
    refuse(target_, farthest);
  }
}

}  // namespace mhmc
