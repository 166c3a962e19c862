#include "kernels/adaptive_step.hpp"

#include "math/lane_set.hpp"

namespace mhmc {
namespace {

/// The widest range of H along a step. A range is the same in both directions, and it only grows,
/// so a trial can end as soon as it is too wide.
constexpr double kTolerance = 2;
/// A step of so many parts stands unless it diverges, so that a chain can cross a jump in density.
constexpr double kMostParts = 1024;

}  // namespace

void AdaptiveStep::begin_tree(Mask lanes, Mask adapt) {
  adapts_ = adapt;
  leapfrog_steps_ = select(lanes, 0, leapfrog_steps_);
  halved_steps_ = select(lanes, 0, halved_steps_);
}

MHMC_INLINE void AdaptiveStep::begin_trial(Mask lanes, Lanes parts) {
  parts_ = select(lanes, parts, parts_);
  parts_left_ = select(lanes, parts, parts_left_);
  lowest_ = select(lanes, anchor_energy_, lowest_);
  highest_ = select(lanes, anchor_energy_, highest_);
}

void AdaptiveStep::begin(Mask lanes, Lanes energy) {
  anchor_.take(group_, lanes, edge_);
  anchor_energy_ = select(lanes, energy, anchor_energy_);
  returning_ = returning_ & ~lanes;
  begin_trial(lanes, 1);
}

AdaptiveStep::Outcome AdaptiveStep::judge(Mask lanes, Lanes whole, Observer* observer) {
  const Lanes energy = energy_error(0, edge_.energy(group_));
  lowest_ = min(lowest_, energy);
  highest_ = max(highest_, energy);
  parts_left_ -= 1;
  leapfrog_steps_ += select(lanes, 1, 0);

  const Mask is_whole = equal(parts_, 1);
  const Mask is_finest = equal(parts_, kMostParts);
  const Lanes tolerance = select(is_finest, kDivergentEnergyError, kTolerance);
  const Mask failed = lanes & adapts_ & ~(highest_ - lowest_ <= tolerance);
  const Mask passed = lanes & ~failed & equal(parts_left_, 0);
  const Mask reached = passed & ~returning_;
  const Mask diverged = failed & is_finest;
  const Mask halves = failed & ~returning_ & ~is_finest;
  if (observer != nullptr) show(*observer, lanes & ~returning_, reached | diverged, halves, whole);

  // A step stands once every coarser trial has failed on the way back. A whole one has none.
  const Mask confirmed = failed & returning_;
  const Mask turns_back = reached & ~is_whole;
  const Outcome outcome{(reached | confirmed) & is_whole, passed & returning_, diverged,
                        any(failed | turns_back)};
  if (!outcome.restarted) return outcome;

  halved_steps_ += select(halves & is_whole, 1, 0);
  edge_.take(group_, halves | confirmed, anchor_);
  anchor_.take(group_, turns_back, edge_);
  anchor_energy_ = select(turns_back, energy, anchor_energy_);
  returning_ = returning_ | turns_back;
  begin_trial(halves, 2 * parts_);
  begin_trial(turns_back | (confirmed & ~is_whole), 0.5 * parts_);
  return outcome;
}

void AdaptiveStep::show(Observer& observer, Mask moved, Mask kept, Mask dropped,
                        Lanes whole) const {
  for (const std::size_t chain : each_lane(set_of(moved, group_))) {
    const std::size_t lane = chain % kLaneCount;
    observer.visit_trial(edge_, chain);
    if (dropped[lane]) observer.drop_trial(chain);
    if (kept[lane]) observer.keep_trial(chain, whole[lane], parts_[lane]);
  }
}

void AdaptiveStep::report(std::size_t lane, TransitionInfo& info) const {
  info.halved_share = halved_steps_[lane] / info.steps;
  info.steps = static_cast<std::uint32_t>(leapfrog_steps_[lane]);
}

}  // namespace mhmc
