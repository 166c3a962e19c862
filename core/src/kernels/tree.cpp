#include "kernels/tree.hpp"

#include <array>
#include <utility>

#include "mhmc/lane_math.hpp"

namespace mhmc {
namespace {

/// A coordinate that cannot move never turns back, so its trees would all be the largest.
constexpr std::size_t kFrozenDepth = 3;

void swap_where(Mask when, Lanes& a, Lanes& b) {
  const Lanes was = a;
  a = select(when, b, a);
  b = select(when, was, b);
}

}  // namespace

Mask Tree::Stretch::prepend(const Stretch& earlier) {
  // A stretch turns back when the momentum at either end points against the sum of its momenta.
  // Each half is also tested with the nearest point of the other, to catch a turn at the seam.
  std::array<Lanes, 6> overlaps{0, 0, 0, 0, 0, 0};
  for (std::size_t i = 0; i < sum.size(); ++i) {
    const Lanes whole = earlier.sum[i] + sum[i];
    const Lanes front = earlier.sum[i] + first[i];
    const Lanes back = earlier.last[i] + sum[i];
    overlaps[0] += whole * earlier.first[i];
    overlaps[1] += whole * last[i];
    overlaps[2] += front * earlier.first[i];
    overlaps[3] += front * first[i];
    overlaps[4] += back * earlier.last[i];
    overlaps[5] += back * last[i];
    sum[i] = whole;
    first[i] = earlier.first[i];
  }
  Mask turned;
  for (const Lanes& overlap : overlaps) {
    turned = turned | ~(overlap > 0);
  }
  return turned;
}

Tree::Tree(TreePoints& points, std::size_t group, std::size_t max_depth)
    : edge_(points.edge),
      far_edge_(points.far_edge),
      group_(group),
      max_depth_(max_depth),
      tree_(edge_.position.dimension()),
      subtree_(tree_),
      waiting_(max_depth, tree_),
      tree_choice_{&points.tree_choice},
      subtree_choice_{&points.subtree_choice} {}

void Tree::begin(Chains& chains, Lanes step_size) {
  step_size_ = step_size;
  for (std::size_t i = 0; i < tree_.sum.size(); ++i) {
    tree_.sum[i] = tree_.first[i] = tree_.last[i] = edge_.momentum[group_][i];
  }
  start_energy_ = lowest_energy_ = tree_choice_.energy = edge_.energy(group_);
  tree_choice_.weight = direction_ = 1;
  tree_choice_.time = edge_time_ = far_edge_time_ = acceptance_sum_ = steps_ = depth_ = 0;
  growing_ = chains.in_use(group_);
}

Lanes Tree::begin_subtree(Chains& chains) {
  const Lanes direction = select(chains.draw_decision(group_, growing_) < 0.5, -1, 1);
  const Mask reversed = growing_ & ~equal(direction, direction_);
  if (any(reversed)) {
    Phase& spare = *subtree_choice_.phase;
    spare.take(group_, reversed, edge_);
    edge_.take(group_, reversed, far_edge_);
    far_edge_.take(group_, reversed, spare);
    swap_where(reversed, edge_time_, far_edge_time_);
    for (std::size_t i = 0; i < tree_.sum.size(); ++i) {
      swap_where(reversed, tree_.first[i], tree_.last[i]);
    }
  }
  direction_ = direction;
  subtree_choice_.weight = 0;
  return direction * step_size_;
}

void Tree::add_leaf(Chains& chains, std::size_t index) {
  const Lanes energy = edge_.energy(group_);
  const Lanes error = energy_error(start_energy_, energy);
  edge_time_ += direction_;
  steps_ += select(growing_, 1, 0);
  acceptance_sum_ += select(growing_, acceptance_of(error), 0);
  stop(error > kDivergentEnergyError, StopReason::kDivergence);

  // Weights are kept relative to the lowest energy so far, so that none overflows.
  const Mask lower = energy < lowest_energy_;
  const Lanes ratio = exp(-abs(energy - lowest_energy_));
  const Lanes weight = select(lower, 1, ratio);
  const Lanes rescale = select(lower, ratio, 1);
  lowest_energy_ = min(lowest_energy_, energy);
  tree_choice_.weight *= rescale;
  subtree_choice_.weight = subtree_choice_.weight * rescale + weight;
  const Mask chosen = chains.draw_decision(group_, growing_) * subtree_choice_.weight < weight;
  choose(subtree_choice_, chosen, edge_, energy, edge_time_);

  // As in counting in binary, each carry joins two stretches of one length.
  const Lanes* momentum = edge_.momentum[group_];
  for (std::size_t i = 0; i < subtree_.sum.size(); ++i) {
    subtree_.sum[i] = subtree_.first[i] = subtree_.last[i] = momentum[i];
  }
  std::size_t level = 0;
  for (; ((index >> level) & 1U) != 0; ++level) {
    stop(subtree_.prepend(waiting_[level]), StopReason::kSubtreeUTurn);
  }
  std::swap(subtree_, waiting_[level]);
}

void Tree::join_subtree(Chains& chains, std::size_t level) {
  // The new half wins with probability min(1, its weight / the old half's), which favours far
  // moves.
  const Mask chosen =
      chains.draw_decision(group_, growing_) * tree_choice_.weight < subtree_choice_.weight;
  choose(tree_choice_, chosen, *subtree_choice_.phase, subtree_choice_.energy,
         subtree_choice_.time);
  tree_choice_.weight += subtree_choice_.weight;
  depth_ += select(growing_, 1, 0);

  Stretch& joined = waiting_[level];
  stop(joined.prepend(tree_), StopReason::kUTurn);
  std::swap(tree_, joined);
  if (level + 1 == max_depth_) {
    stop(growing_, StopReason::kMaxDepth);
  } else if (level + 1 == kFrozenDepth) {
    stop(chains.frozen[group_] > 0, StopReason::kMaxDepth);
  }
}

void Tree::choose(Choice& choice, Mask when, const Phase& point, Lanes energy, Lanes time) const {
  when = when & growing_;
  if (any(when)) {
    choice.phase->take(group_, when, point);
    choice.energy = select(when, energy, choice.energy);
    choice.time = select(when, time, choice.time);
  }
}

void Tree::stop(Mask lanes, StopReason reason) {
  lanes = lanes & growing_;
  if (any(lanes)) {
    growing_ = growing_ & ~lanes;
    reasons_ = select(lanes, static_cast<double>(reason), reasons_);
    edge_.position.vacate(group_, lanes);
  }
}

void Tree::report(Chains& chains) const {
  std::size_t lane = 0;
  for (TransitionInfo& info : Chains::in_group(chains.info, group_)) {
    info.log_density = chains.phase.log_density[group_][lane];
    info.energy = tree_choice_.energy[lane];
    info.energy_error = info.energy - start_energy_[lane];
    info.acceptance = acceptance_sum_[lane] / steps_[lane];
    info.step_size = step_size_[lane];
    info.steps = static_cast<std::uint32_t>(steps_[lane]);
    info.proposal_time = static_cast<std::int32_t>(tree_choice_.time[lane]);
    info.tree_depth = static_cast<std::uint8_t>(depth_[lane]);
    info.field_sign = static_cast<std::int8_t>(chains.field_sign[group_][lane]);
    info.stop_reason = static_cast<StopReason>(static_cast<int>(reasons_[lane]));
    info.accepted = info.proposal_time != 0;
    info.divergent = info.stop_reason == StopReason::kDivergence;
    ++lane;
  }
}

}  // namespace mhmc
