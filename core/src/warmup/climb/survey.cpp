#include "warmup/climb/survey.hpp"

#include <algorithm>
#include <cmath>

#include "mhmc/starting_point.hpp"
#include "warmup/climb/guesses.hpp"

namespace mhmc {
namespace {

constexpr std::size_t kMaxClimbs = 32;
/// No further climb begins after this many evaluations, about a third of an easy run's.
constexpr std::size_t kSurveyBudget = 4000;
/// In more coordinates, a random guess seldom lies near any mode.
constexpr std::size_t kMaxRuggedDimension = 32;
/// In units of the first summit's scales.
constexpr double kFarAway = 1000;
/// A chain seldom crosses a valley whose log density is this far below both of its sides.
constexpr double kDeepValley = 10;
/// Warm-up's transitions bring a chain up a slope of this height.
constexpr double kShortSlope = 100;

/// The two ends of a straight way, and two places on it.
Lanes shares_of_way() { return {detail::Pack{0, 1}, detail::Pack{0.31, 0.62}}; }

Lanes heights_between(const Target& target, const Summit& a, const Summit& b) {
  const Lanes share = shares_of_way();
  Points way(target.dimension(), 1);
  for (std::size_t i = 0; i < way.dimension(); ++i) {
    way[0][i] = (1 - share) * a.centre[i] + share * b.centre[i];
  }
  LaneValues heights(1);
  target.evaluate(way, &heights, nullptr);
  return heights[0];
}

/// Whether the straight way from one to the other crosses a deep valley.
bool are_apart(const Target& target, const Summit& a, const Summit& b) {
  const Lanes heights = heights_between(target, a, b);
  return any(~(heights > std::min(heights[0], heights[1]) - kDeepValley));
}

/// Whether a climb only stopped short of the top: the way there is concave, and not high.
bool leads_up_to(const Target& target, const Summit& low, const Summit& top) {
  const Lanes heights = heights_between(target, low, top);
  const double rise = heights[1] - heights[0];
  return rise > 0 && rise < kShortSlope &&
         !any(~(heights > heights[0] + shares_of_way() * rise - 1));
}

}  // namespace

Survey::Survey(const Target& target, std::uint64_t seed, std::size_t warmup)
    : target_(target),
      hints_(target.as_given().hints()),
      is_skipped_(warmup <= kShortWarmup),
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
  if (is_skipped_) return false;
  if (hints_ == nullptr) return climbs_ < 3;
  return climbs_ < 2 || (is_rugged_ && target_.dimension() <= kMaxRuggedDimension &&
                         climbs_ < kMaxClimbs && evaluations_ < kSurveyBudget);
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
    // The two far climbs leave in opposite directions.
    Random directions(seed_, 1, Stream::kSurvey);
    const double distance = climbs_ == 1 ? kFarAway : -kFarAway;
    const Summit& from = summits_[0];
    std::vector<double> start = far_jump(target_, from.scales, distance, directions);
    for (std::size_t i = 0; i < start.size(); ++i) start[i] += from.centre[i];
    climb_.emplace(target_, start, from.scales, signs);
  }
}

void Survey::record(const Summit& summit) {
  if (!std::isfinite(summit.log_mass)) return;
  const auto same = std::find_if(summits_.begin(), summits_.end(), [&](const Summit& known) {
    return !are_apart(target_, known, summit);
  });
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
  if (!std::isfinite(own.log_mass)) return turn;
  if (is_negligible(summits_[0], own)) return own;
  // Without hints, the survey knows no more than the chains' own second climbs, which part them.
  const bool takes_turn = hints_ != nullptr && summits_.size() > 1;
  const bool moves = (is_negligible(own, summits_[0]) && !leads_up_to(target_, own, summits_[0])) ||
                     (takes_turn && are_apart(target_, own, turn));
  return moves ? turn : own;
}

/// The error of a summit's log mass grows with the dimension.
bool Survey::is_negligible(const Summit& summit, const Summit& beside) const {
  const double error = std::sqrt(static_cast<double>(target_.dimension()));
  return !(beside.log_mass - summit.log_mass < kNegligibleLogMass + error);
}

}  // namespace mhmc
