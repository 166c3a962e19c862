#include "warmup/climb/survey.hpp"

#include <algorithm>
#include <cmath>

#include "mhmc/starting_point.hpp"
#include "warmup/climb/guesses.hpp"

namespace mhmc {
namespace {

constexpr std::size_t kMaxClimbs = 32;
/// No further climb begins after this many evaluations, about a third of an easy run's.
constexpr std::size_t kMaxEvaluations = 4000;
/// In more coordinates, a random guess seldom lies near any mode.
constexpr std::size_t kMaxRuggedDimension = 32;
/// A chain seldom crosses a valley whose log density is this far below both of its sides.
constexpr double kDeepValley = 10;
/// The most that a change of variables leaves out of its log Jacobian, in each coordinate.
constexpr double kMaxLogUnit = 50;

}  // namespace

Survey::Survey(const Target& target, std::uint64_t seed)
    : target_(target),
      hints_(target.as_given().hints()),
      seed_(seed),
      random_(seed, 0, Stream::kSurvey),
      is_rugged_(hints_ != nullptr && hints_->is_periodic) {}

bool Survey::resume(std::size_t& budget) {
  for (; climb_ || wants_another_climb(); --budget, ++evaluations_) {
    if (budget == 0) return false;
    if (!climb_) begin_climb();
    if (climb_->step()) {
      record(climb_->summit());
      climb_.reset();
      ++climbs_;
    }
  }
  return true;
}

bool Survey::wants_another_climb() const {
  return climbs_ < (hints_ != nullptr ? 2 : 3) ||
         (is_rugged_ && target_.dimension() <= kMaxRuggedDimension && climbs_ < kMaxClimbs &&
          evaluations_ < kMaxEvaluations);
}

void Survey::begin_climb() {
  const Random signs(random_.bits());
  if (hints_ != nullptr) {
    const Guess guess = climbs_ == 0   ? guess_from_data(target_, *hints_)
                        : climbs_ == 1 ? guess_from_priors(target_, *hints_)
                                       : best_random_guess(target_, *hints_, random_);
    climb_.emplace(target_, guess.position, guess.scales, signs);
  } else if (summits_.empty()) {
    climb_.emplace(target_, find_start(target_, random_).position, random_.bits(), 0, false);
  } else {
    // Each pair of climbs leaves in opposite directions, and from half as far as the last pair.
    const std::size_t pair = (climbs_ - 1) / 2;
    Random directions(seed_, pair + 1, Stream::kSurvey);
    const double distance =
        std::ldexp(climbs_ % 2 == 0 ? 1000 : -1000, -static_cast<int>(pair % 8));
    const Summit& from = summits_[0];
    std::vector<double> start = far_jump(target_, from.scales, distance, directions);
    for (std::size_t i = 0; i < start.size(); ++i) start[i] += from.centre[i];
    climb_.emplace(target_, start, from.scales, signs);
  }
}

void Survey::record(const Summit& summit) {
  if (!is_credible(summit)) return;
  const auto same = std::find_if(summits_.begin(), summits_.end(),
                                 [&](const Summit& known) { return !are_apart(known, summit); });
  if (same == summits_.end()) {
    is_rugged_ = is_rugged_ || !summits_.empty();
    summits_.push_back(summit);
  } else if (summit.log_mass > same->log_mass) {
    *same = summit;
  }
  // An insertion, since only one summit can be out of order.
  for (std::size_t k = summits_.size() - 1; k > 0; --k) {
    if (summits_[k].log_mass > summits_[k - 1].log_mass) std::swap(summits_[k], summits_[k - 1]);
  }
  while (is_negligible(summits_.back(), summits_.front())) summits_.pop_back();
}

const Summit& Survey::summit_for(std::size_t chain, const Summit& own) const {
  if (summits_.empty()) return own;
  const Summit& turn = summits_[chain % summits_.size()];
  if (!is_credible(own)) return turn;
  if (is_negligible(summits_[0], own)) return own;
  const bool moves =
      is_negligible(own, summits_[0]) || (summits_.size() > 1 && are_apart(own, turn));
  return moves ? turn : own;
}

/// Under proper priors, the mass is the probability of discrete data, and so at most 1. Far more
/// than that comes from rounding error, at parameters that are absurdly large.
bool Survey::is_credible(const Summit& summit) const {
  const bool is_probability =
      hints_ != nullptr && hints_->has_proper_priors && hints_->has_bounded_likelihood;
  const double most = kMaxLogUnit * static_cast<double>(target_.dimension());
  return std::isfinite(summit.log_mass) && !(is_probability && summit.log_mass > most);
}

/// The error of a summit's log mass grows with the dimension.
bool Survey::is_negligible(const Summit& summit, const Summit& beside) const {
  const double error = std::sqrt(static_cast<double>(target_.dimension()));
  return !(summit.log_mass > beside.log_mass - kNegligibleLogMass - error);
}

/// Whether the straight way from one to the other crosses a deep valley.
bool Survey::are_apart(const Summit& a, const Summit& b) const {
  const Lanes share(detail::Pack{0, 1}, detail::Pack{0.31, 0.62});
  Points way(target_.dimension(), 1);
  for (std::size_t i = 0; i < way.dimension(); ++i) {
    way[0][i] = (1 - share) * a.centre[i] + share * b.centre[i];
  }
  LaneValues heights(1);
  target_.evaluate(way, &heights, nullptr);
  return any(~(heights[0] > std::min(heights.at(0), heights.at(1)) - kDeepValley));
}

}  // namespace mhmc
