#include "warmup/curvature_check.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "mhmc/lane_math.hpp"

namespace mhmc {
namespace {

/// Halving is given up if more than one trajectory in so many fails in spite of it.
constexpr std::size_t kTransitionsPerFailure = 20;
constexpr double kUsualRejection = 0.2;
/// An unstable step can go unnoticed in a tree of fewer doublings.
constexpr int kEasyDepth = 3;
/// On a normal, the longest easy step is at most about the least unstable one.
constexpr double kEasyMargin = 1.5;

}  // namespace

CurvatureCheck::CurvatureCheck(const Chains& chains, LaneSet candidates, double target_acceptance)
    : candidates_(candidates),
      // Rejections grow as the square of the step size.
      margin_(std::sqrt(kUsualRejection / (1 - target_acceptance))),
      windows_(chains.size()),
      log_step_sums_(chains.groups()),
      typical_step_(chains.groups()) {}

void CurvatureCheck::observe(const Chains& chains, std::size_t group, LaneSet moved) {
  moved &= candidates_;
  Lanes steps = 1;
  for (const std::size_t lane : each_lane(moved)) {
    const TransitionInfo& info = chains.info[lane];
    Window& window = windows_[lane];
    if (info.is_unstable())
      window.least_unstable_step = std::min(window.least_unstable_step, info.step_size);
    window.failures += info.is_unstable() || info.divergent ? 1 : 0;
    if (info.tree_depth >= kEasyDepth && info.acceptance > 1 - kUsualRejection)
      window.longest_easy_step = std::max(window.longest_easy_step, info.step_size);
    ++window.transitions;
    steps[lane % kLaneCount] = info.step_size;
  }
  if (moved != 0) log_step_sums_[group] += log(steps);
}

void CurvatureCheck::end_window(Chains& chains, bool telling) {
  for (const std::size_t lane : each_lane(candidates_)) {
    const Window window = std::exchange(windows_[lane], {});
    const double log_step_sum = std::exchange(log_step_sums_.at(lane), 0);
    if (!telling) continue;
    const double typical = exp_of(log_step_sum / static_cast<double>(window.transitions));
    const double typical_before = std::exchange(typical_step_.at(lane), typical);
    double& step = chains.step_size.at(lane);
    if ((chains.needs_halving & only_lane(lane)) == 0) {
      const double should_be_stable =
          std::max(margin_ * std::max(step, typical), window.longest_easy_step / kEasyMargin);
      if (window.least_unstable_step <= should_be_stable) chains.needs_halving |= only_lane(lane);
    } else if (window.failures * kTransitionsPerFailure > window.transitions) {
      // At a wall or a cliff every halving is tried in vain, at great cost.
      chains.needs_halving &= ~only_lane(lane);
      candidates_ &= ~only_lane(lane);
    } else {
      // A chain that spent this window in a neck has tuned a step that would crawl elsewhere.
      step = std::max(step, 0.5 * typical_before);
    }
  }
}

void CurvatureCheck::replace_lowering(Chains& chains, const LaneValues& tuned) const {
  for (const std::size_t lane : each_lane(candidates_)) {
    if (chains.step_size.at(lane) == tuned.at(lane)) continue;
    chains.step_size.at(lane) = tuned.at(lane);
    chains.needs_halving |= only_lane(lane);
  }
}

}  // namespace mhmc
