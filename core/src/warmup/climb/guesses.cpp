#include "warmup/climb/guesses.hpp"

#include <algorithm>
#include <cmath>

#include "mhmc/lane_math.hpp"

namespace mhmc {
namespace {

/// A guess's scale, as a share of the size of its value. A scale that is too small soon grows, but
/// one that is too large can step over the mode.
constexpr double kShortWay = 1e-4;
constexpr std::size_t kCandidateGroups = 2;
/// In a bounded coordinate, this moves the distance to the bound by a factor of 50.
constexpr double kMaxBoundedJump = 4;

/// The guess at a point in the user's coordinates.
Guess guess_at(const Target& target, const Hints& hints, const std::vector<double>& point) {
  Guess guess{point, point};
  for (std::size_t i = 0; i < point.size(); ++i) {
    const ParameterHint& hint = hints.parameters[i];
    double size = std::min(point[i] - hint.lower, hint.upper - point[i]);
    if (std::isinf(size)) size = hint.prior_spread;
    if (hint.from_data != 0) size = std::min(size, std::abs(hint.from_data));
    guess.scales[i] += kShortWay * size;
  }
  target.unconstrain("A start", guess.position);
  target.unconstrain("A start", guess.scales);
  for (std::size_t i = 0; i < point.size(); ++i) {
    const double scale = std::abs(guess.scales[i] - guess.position[i]);
    guess.scales[i] = scale > 0 ? scale : kShortWay;
  }
  return guess;
}

Guess guess_of(const Target& target, const Hints& hints, double ParameterHint::*value) {
  std::vector<double> point(hints.parameters.size());
  for (std::size_t i = 0; i < point.size(); ++i) point[i] = hints.parameters[i].*value;
  return guess_at(target, hints, point);
}

double random_value(const ParameterHint& hint, Random& random) {
  double value = 0;
  if (random.uniform() < 0.5) {
    const double sign = hint.lower < 0 && random.uniform() < 0.3 ? -1 : 1;
    value = sign * hint.from_data * exp_of(random.normal());
  } else if (std::isfinite(hint.upper)) {
    value = hint.lower + (hint.upper - hint.lower) * random.uniform();
  } else if (std::isfinite(hint.lower)) {
    value = hint.prior_centre * exp_of(random.normal());
  } else {
    value = hint.prior_centre + hint.prior_spread * random.normal();
  }
  return value > hint.lower && value < hint.upper ? value : hint.prior_centre;
}

}  // namespace

Guess guess_from_data(const Target& target, const Hints& hints) {
  return guess_of(target, hints, &ParameterHint::from_data);
}

Guess guess_from_priors(const Target& target, const Hints& hints) {
  return guess_of(target, hints, &ParameterHint::prior_centre);
}

Guess best_random_guess(const Target& target, const Hints& hints, Random& random) {
  constexpr std::size_t kCount = kCandidateGroups * kLaneCount;
  std::vector<double> point(target.dimension());
  Points candidates(point.size(), kCandidateGroups);
  for (std::size_t lane = 0; lane < kCount; ++lane) {
    for (std::size_t i = 0; i < point.size(); ++i) {
      candidates.at(lane, i) = random_value(hints.parameters[i], random);
    }
  }
  LaneValues heights(kCandidateGroups);
  target.as_given().evaluate(candidates, &heights, nullptr);
  std::size_t best = 0;
  for (std::size_t lane = 1; lane < kCount; ++lane) {
    if (heights.at(lane) > heights.at(best) || std::isnan(heights.at(best))) best = lane;
  }
  candidates.read(best, point.data());
  return guess_at(target, hints, point);
}

std::vector<double> far_jump(const Target& target, std::vector<double> scales, double distance,
                             Random& random) {
  for (std::size_t i = 0; i < scales.size(); ++i) {
    const double share = 2 * random.uniform() - 1;
    scales[i] *= distance * (share + std::copysign(1, share)) / 2;
    if (target.is_transformed(i)) {
      scales[i] = std::clamp(scales[i], -kMaxBoundedJump, kMaxBoundedJump);
    }
  }
  return scales;
}

}  // namespace mhmc
