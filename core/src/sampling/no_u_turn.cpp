#include "sampling/no_u_turn.hpp"

#include <algorithm>
#include <array>
#include <limits>
#include <utility>

#include "mhmc/lane_math.hpp"

namespace mhmc {
namespace {

void swap_where(Mask when, Lanes& a, Lanes& b) {
  const Lanes was = a;
  a = select(when, b, a);
  b = select(when, was, b);
}

}  // namespace

Mask NoUTurnKernel::Stretch::prepend(const Stretch& earlier) {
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

void NoUTurnKernel::Choice::take(Mask when, const Phase& point, Lanes point_energy,
                                 Lanes point_time) {
  if (any(when)) {
    phase.take(0, when, point);
    energy = select(when, point_energy, energy);
    time = select(when, point_time, time);
  }
}

NoUTurnKernel::NoUTurnKernel(const Chains& chains, std::size_t max_depth, double jitter)
    : max_depth_(max_depth),
      jitter_(jitter),
      edge_(chains.phase),
      far_edge_(chains.phase),
      tree_(chains.phase.position.dimension()),
      subtree_(tree_),
      waiting_(max_depth, tree_),
      tree_choice_{chains.phase},
      subtree_choice_{chains.phase} {}

bool NoUTurnKernel::transition(Chains& chains, Integrator& integrator, std::size_t& budget,
                               Observer* observer) {
  if (!any(growing_)) {
    begin_tree(chains);
    if (observer != nullptr) {
      observer->visit(edge_, LaneValues(1));
    }
  }
  for (; any(growing_); --budget) {
    if (budget == 0) {
      return false;
    }
    if (leaves_ == 0) {
      begin_subtree(chains, integrator);
    }
    integrator.advance(edge_, 1, observer);
    add_leaf(chains);
    if (leaves_ == std::size_t{1} << level_) {
      join_subtree(chains);
    }
  }
  finish(chains);
  return true;
}

void NoUTurnKernel::begin_tree(Chains& chains) {
  chains.draw_momentum(0);
  step_size_ = chains.draw_step_size(0, jitter_);
  for (Phase* phase : {&edge_, &far_edge_, &tree_choice_.phase}) {
    phase->copy(chains.phase);
  }
  std::copy_n(edge_.momentum[0], tree_.sum.size(), tree_.sum.begin());
  tree_.first = tree_.last = tree_.sum;
  start_energy_ = lowest_energy_ = tree_choice_.energy = chains.phase.energy(0);
  tree_choice_.weight = direction_ = 1;
  tree_choice_.time = edge_time_ = far_edge_time_ = acceptance_sum_ = steps_ = depth_ = 0;
  level_ = leaves_ = 0;
  divergent_ = Mask();
  growing_ = chains.in_use(0);
}

void NoUTurnKernel::begin_subtree(Chains& chains, Integrator& integrator) {
  const Lanes direction = select(chains.draw_decision(0, growing_) < 0.5, -1, 1);
  const Mask reversed = growing_ & ~equal(direction, direction_);
  if (any(reversed)) {
    Phase& spare = subtree_choice_.phase;
    spare.copy(edge_);
    edge_.take(0, reversed, far_edge_);
    far_edge_.take(0, reversed, spare);
    swap_where(reversed, edge_time_, far_edge_time_);
    for (std::size_t i = 0; i < tree_.sum.size(); ++i) {
      swap_where(reversed, tree_.first[i], tree_.last[i]);
    }
  }
  direction_ = direction;
  subtree_choice_.weight = 0;
  integrator.set_step(0, direction * step_size_, chains.field_sign[0]);
}

void NoUTurnKernel::add_leaf(Chains& chains) {
  const Lanes energy = edge_.energy(0);
  const Lanes error = energy_error(start_energy_, energy);
  edge_time_ += direction_;
  steps_ += select(growing_, 1, 0);
  acceptance_sum_ += select(growing_, acceptance_of(error), 0);
  const Mask diverged = growing_ & (error > kDivergentEnergyError);
  divergent_ = divergent_ | diverged;
  stop(diverged);

  // Weights are kept relative to the lowest energy so far, so that none overflows.
  const Mask lower = energy < lowest_energy_;
  const Lanes ratio = exp(-abs(energy - lowest_energy_));
  const Lanes weight = select(lower, 1, ratio);
  const Lanes rescale = select(lower, ratio, 1);
  lowest_energy_ = min(lowest_energy_, energy);
  tree_choice_.weight *= rescale;
  subtree_choice_.weight = subtree_choice_.weight * rescale + weight;
  const Mask chosen = chains.draw_decision(0, growing_) * subtree_choice_.weight < weight;
  subtree_choice_.take(growing_ & chosen, edge_, energy, edge_time_);

  // As in counting in binary, each carry joins two stretches of one length.
  const Lanes* momentum = edge_.momentum[0];
  for (std::size_t i = 0; i < subtree_.sum.size(); ++i) {
    subtree_.sum[i] = subtree_.first[i] = subtree_.last[i] = momentum[i];
  }
  std::size_t level = 0;
  for (; ((leaves_ >> level) & 1U) != 0; ++level) {
    stop(subtree_.prepend(waiting_[level]));
  }
  std::swap(subtree_, waiting_[level]);
  ++leaves_;
}

void NoUTurnKernel::join_subtree(Chains& chains) {
  // The new half wins with probability min(1, its weight / the old half's), which favours far
  // moves.
  const Mask chosen =
      chains.draw_decision(0, growing_) * tree_choice_.weight < subtree_choice_.weight;
  tree_choice_.take(growing_ & chosen, subtree_choice_.phase, subtree_choice_.energy,
                    subtree_choice_.time);
  tree_choice_.weight += subtree_choice_.weight;
  depth_ += select(growing_, 1, 0);

  Stretch& joined = waiting_[level_];
  stop(joined.prepend(tree_));
  std::swap(tree_, joined);
  leaves_ = 0;
  if (++level_ == max_depth_) {
    stop(growing_);
  }
}

void NoUTurnKernel::stop(Mask lanes) {
  if (!any(growing_ & lanes)) {
    return;
  }
  growing_ = growing_ & ~lanes;
  Lanes& coordinate = edge_.position[0][0];
  coordinate = select(growing_, coordinate, std::numeric_limits<double>::quiet_NaN());
}

void NoUTurnKernel::finish(Chains& chains) const {
  chains.phase.copy(tree_choice_.phase);
  std::size_t lane = 0;
  for (TransitionInfo& info : chains.info) {
    info.log_density = chains.phase.log_density.at(lane);
    info.energy = tree_choice_.energy[lane];
    info.energy_error = info.energy - start_energy_[lane];
    info.acceptance = acceptance_sum_[lane] / steps_[lane];
    info.step_size = step_size_[lane];
    info.steps = static_cast<std::uint32_t>(steps_[lane]);
    info.proposal_time = static_cast<std::int32_t>(tree_choice_.time[lane]);
    info.tree_depth = static_cast<std::uint8_t>(depth_[lane]);
    info.field_sign = static_cast<std::int8_t>(chains.field_sign.at(lane));
    info.accepted = info.proposal_time != 0;
    info.divergent = divergent_[lane];
    ++lane;
  }
}

}  // namespace mhmc
