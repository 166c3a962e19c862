#include "warmup/step_size.hpp"

#include <algorithm>
#include <cmath>

#include "kernels/momentum.hpp"
#include "mhmc/lane_math.hpp"

namespace mhmc {
namespace {

/// A factor of 2^100 either way covers scales from 1e-30 to 1e30.
constexpr std::size_t kMaxTrials = 100;

// Stan's constants: gamma, t0 and kappa.
constexpr double kShrinkage = 0.05;
constexpr double kDelay = 10;
constexpr double kForgetting = 0.75;

}  // namespace

StepSizeSearch::StepSizeSearch(const Chains& chains)
    : trial_(chains.phase), factor_(chains.groups()) {}

bool StepSizeSearch::resume(Chains& chains, Integrator& integrator, std::size_t& budget) {
  for (bool searching = true; searching && trials_ < kMaxTrials; ++trials_, --budget) {
    if (budget == 0) {
      return false;
    }
    if (trials_ == 0) {
      refresh_momentum(chains);
    }
    for (std::size_t group = 0; group < chains.groups(); ++group) {
      integrator.set_step(group, chains.step_size[group], chains.field_sign[group]);
    }
    trial_ = chains.phase;
    integrator.advance(trial_, 1);

    searching = false;
    for (std::size_t lane = 0; lane < chains.size(); ++lane) {
      const std::size_t group = lane / kLaneCount;
      const Lanes error = energy_error(chains.phase.energy(group), trial_.energy(group));
      const double wanted = error[lane % kLaneCount] < -log_of(0.8) ? 2 : 0.5;
      double& factor = factor_.at(lane);
      if (trials_ == 0 || factor == wanted) {
        chains.step_size.at(lane) *= factor = wanted;
        searching = true;
      } else {
        // Of the two sizes on either side of the crossing, the smaller is kept.
        chains.step_size.at(lane) *= factor == 2 ? 0.5 : 1;
        factor = 1;
      }
    }
  }
  trials_ = 0;
  return true;
}

DualAveraging::DualAveraging(std::size_t groups, double goal)
    : goal_(goal), counts_(groups), anchor_(groups), shortfall_(groups), average_(groups) {}

void DualAveraging::restart(const Chains& chains) {
  for (std::size_t lane = 0; lane < chains.size(); ++lane) {
    // Stan anchors at ten times the size found, which would waste much of a short window.
    average_.at(lane) = anchor_.at(lane) = log_of(chains.step_size.at(lane));
    counts_.at(lane) = shortfall_.at(lane) = 0;
  }
}

void DualAveraging::update(Chains& chains, std::size_t group, LaneSet moved) {
  Lanes acceptance = 0;
  for (const std::size_t lane : each_lane(moved)) {
    // Halving keeps the acceptance high at any step size, so a halved step counts as rejected.
    const TransitionInfo& info = chains.info[lane];
    acceptance[lane % kLaneCount] = info.acceptance * (1 - info.halved_share);
  }
  const Mask mask = mask_of(moved, group);
  const Lanes t = counts_[group] += select(mask, 1, 0);
  Lanes& shortfall = shortfall_[group];
  shortfall += select(mask, (goal_ - acceptance - shortfall) / (t + kDelay), 0);
  const Lanes change = -sqrt(t) / kShrinkage * shortfall;
  // A chain that can never accept, or never reject, must still be left a usable number.
  const Lanes log_step = min(max(anchor_[group] + change, -230), 230);
  const Lanes weight = exp(-kForgetting * log(max(t, 1)));
  average_[group] += select(mask, weight * (log_step - average_[group]), 0);
  chains.step_size[group] = select(mask, exp(log_step), chains.step_size[group]);
}

void DualAveraging::settle(Chains& chains) const {
  for (std::size_t lane = 0; lane < chains.size(); ++lane) {
    chains.step_size.at(lane) = exp_of(average_.at(lane));
  }
}

}  // namespace mhmc
