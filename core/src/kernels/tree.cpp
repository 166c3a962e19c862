#include "kernels/tree.hpp"

#include <array>

#include "mhmc/lane_math.hpp"

namespace mhmc {
namespace {

/// The depth limit of a frozen chain. A coordinate that cannot move never makes a U-turn, so every
/// tree would otherwise grow to the full depth.
constexpr double kFrozenDepth = 3;
/// A fall in energy past which a sum of weights could overflow.
constexpr double kOverflowingFall = 300;
/// The vectors in the store that belong to no level.
constexpr std::size_t kOwnVectors = 8;

MHMC_INLINE void set_where(Mask when, Lanes& a, Lanes b) { a = select(when, b, a); }

MHMC_INLINE void swap_where(Mask when, Lanes& a, Lanes& b) {
  const Mask change = when & (to_bits(a) ^ to_bits(b));
  a = from_bits(to_bits(a) ^ change);
  b = from_bits(to_bits(b) ^ change);
}

MHMC_INLINE Lanes one_where(Mask when) { return from_bits(when & to_bits(1.0)); }

}  // namespace

Tree::Tree(Phase& edge, std::size_t group, std::size_t max_depth)
    : phase_(edge),
      group_(group),
      dimension_(edge.position.dimension()),
      store_(dimension_, kOwnVectors + 3 * max_depth, 0),
      joined_sum_(store_[0]),
      levels_(max_depth),
      edge_{edge.position[group], edge.gradient[group]},
      far_edge_{store_[1], store_[2]},
      far_momentum_(store_[3]),
      tree_choice_{{store_[4], store_[5]}},
      subtree_choice_{{store_[6], store_[7]}} {
  // A stretch of one point is its own sum, first and last.
  for (std::size_t k = 0; k < max_depth; ++k) {
    Lanes* sum = store_[kOwnVectors + 3 * k];
    const std::size_t apart = k == 0 ? 0 : dimension_;
    levels_[k].stretch = {sum, sum + apart, sum + 2 * apart};
  }
}

MHMC_INLINE void Tree::stop(Mask lanes, StopReason reason) {
  lanes = lanes & growing_;
  growing_ = growing_ & ~lanes;
  set_where(lanes, reasons_, static_cast<double>(reason));
  set_where(lanes, edge_.position[0], __builtin_nan(""));
}

void Tree::abandon() { stop(growing_, StopReason::kNone); }

void Tree::cut(Mask lanes, StopReason reason) {
  steps_ += one_where(lanes);
  stop(lanes, reason);
}

void Tree::take(Point& to, Mask when, const Point& from) const {
  const std::array<Lanes*, 4> rows{to.position, from.position, to.gradient, from.gradient};
  for (std::size_t i = 0, count = dimension_; i < count; ++i) {
    set_where(when, rows[0][i], rows[1][i]);
    set_where(when, rows[2][i], rows[3][i]);
  }
  set_where(when, to.log_density, from.log_density);
  set_where(when, to.energy, from.energy);
  set_where(when, to.time, from.time);
}

MHMC_INLINE void Tree::keep(Level& level, Mask when, const Stretch& stretch) const {
  const auto [sum, first, last] = level.stretch;
  for (std::size_t i = 0, count = dimension_; i < count; ++i) {
    set_where(when, sum[i], stretch.sum[i]);
    if (first == sum) continue;
    set_where(when, first[i], stretch.first[i]);
    set_where(when, last[i], stretch.last[i]);
  }
}

/// Puts `earlier` in front of `later`. The result tells where the two together turn back, which is
/// when the momentum at either end points against the sum of their momenta.
MHMC_INLINE Mask Tree::prepend(const Stretch& earlier, Stretch& later) {
  const auto [a, b] = std::array{earlier, later};
  Lanes* joined = joined_sum_;
  const std::size_t count = dimension_;
  // Where the momenta at both ends of a stretch go along with the sum x + y.
  const auto goes_on = [&](const Lanes* x, const Lanes* y, const Lanes* first, const Lanes* last,
                           Lanes* sum) __attribute__((always_inline)) {
    Lanes at_first = 0;
    Lanes at_last = 0;
    for (std::size_t i = 0; i < count; ++i) {
      const Lanes both = x[i] + y[i];
      at_first += both * first[i];
      at_last += both * last[i];
      if (sum != nullptr) sum[i] = both;
    }
    return (at_first > 0) & (at_last > 0);
  };
  // Each half is also tested with the nearest point of the other, to catch a turn at the seam.
  const Mask seam = a.first == a.last ? ~Mask()
                                      : goes_on(a.sum, b.first, a.first, b.first, nullptr) &
                                            goes_on(a.last, b.sum, a.last, b.last, nullptr);
  later = {joined, a.first, b.last};
  return ~(seam & goes_on(a.sum, b.sum, a.first, b.last, joined));
}

void Tree::begin(Chains& chains, Mask lanes, Lanes step_size) {
  Phase& start = chains.phase;
  Lanes* momentum = phase_.momentum[group_];
  const Point point{start.position[group_], start.gradient[group_], start.log_density[group_],
                    start.energy(group_), 0};
  take(edge_, lanes, point);
  take(far_edge_, lanes, point);
  for (std::size_t i = 0; i < dimension_; ++i) {
    set_where(lanes, momentum[i], start.momentum[group_][i]);
    set_where(lanes, far_momentum_[i], momentum[i]);
  }
  set_where(lanes, step_size_, step_size);
  set_where(lanes, start_energy_, point.energy);
  set_where(lanes, tree_choice_.energy, start_energy_);
  set_where(lanes, tree_choice_.weight, 1);
  for (Lanes* count :
       {&tree_choice_.time, &shift_, &acceptance_sum_, &largest_finite_error_, &steps_, &depth_}) {
    set_where(lanes, *count, 0);
  }
  growing_ = growing_ | lanes;
  for (Level& level : levels_) level.is_waiting = level.is_waiting & ~lanes;
  levels_[0].is_waiting = levels_[0].is_waiting | lanes;
  keep(levels_[0], lanes, {momentum, momentum, momentum});
  // The two ends are still one point, so there is nothing to swap.
  set_where(lanes, direction_, select(chains.draw_decision(group_, lanes) < 0.5, -1, 1));
  set_where(lanes, subtree_choice_.weight, 0);
}

/// Tosses a coin for the direction of the next doubling.
void Tree::begin_subtree(Chains& chains, Mask lanes, const Stretch& tree) {
  const Lanes direction = select(chains.draw_decision(group_, lanes) < 0.5, -1, 1);
  const Mask reversed = lanes & ~equal(direction, direction_);
  set_where(lanes, subtree_choice_.weight, 0);
  set_where(lanes, direction_, direction);
  Lanes* momentum = phase_.momentum[group_];
  for (std::size_t i = 0; i < dimension_; ++i) {
    swap_where(reversed, edge_.position[i], far_edge_.position[i]);
    swap_where(reversed, edge_.gradient[i], far_edge_.gradient[i]);
    swap_where(reversed, momentum[i], far_momentum_[i]);
    swap_where(reversed, tree.first[i], tree.last[i]);
  }
  swap_where(reversed, edge_.time, far_edge_.time);
  swap_where(reversed, edge_.energy, far_edge_.energy);
}

bool Tree::add_leaf(Chains& chains, Mask lanes) {
  weigh_leaf(chains, lanes);
  Lanes* momentum = phase_.momentum[group_];
  Stretch newest{momentum, momentum, momentum};
  Mask carry = lanes & growing_;
  Mask doubled;
  bool has_new_subtree = false;
  double depth = 0;
  for (Level* level = levels_.data(); any(carry); ++level, ++depth) {
    const Mask rests = carry & ~level->is_waiting;
    level->is_waiting = level->is_waiting ^ carry;
    carry = carry ^ rests;
    if (any(rests)) keep(*level, rests, newest);
    if (any(doubled)) {
      begin_subtree(chains, doubled, level->stretch);
      has_new_subtree = true;
    }
    if (!any(carry)) break;

    const Mask turned = carry & prepend(level->stretch, newest);
    doubled = carry & equal(depth_, depth);
    stop(turned & ~doubled, StopReason::kSubtreeUTurn);
    if (any(doubled)) join_subtree(chains, doubled, turned);
    doubled = doubled & growing_;
    carry = carry & growing_;
  }
  return has_new_subtree;
}

MHMC_INLINE void Tree::weigh_leaf(Chains& chains, Mask lanes) {
  edge_.log_density = phase_.log_density[group_];
  edge_.energy = phase_.energy(group_);
  edge_.time += select(lanes, direction_, 0);
  // An infinite error gives no weight to a lane that is within a step.
  const Mask has_weight = lanes & is_finite(edge_.energy);
  const Lanes error = select(has_weight, edge_.energy - start_energy_, __builtin_inf());
  largest_finite_error_ = max(largest_finite_error_, select(has_weight, error, 0));
  Lanes weight = exp(-error);
  steps_ += one_where(lanes);
  acceptance_sum_ += select(lanes, min(weight, 1), 0);
  stop(lanes & (error > kDivergentEnergyError), StopReason::kDivergence);

  if (any(growing_ & (min(error, shift_) < -kOverflowingFall))) weight = shifted_weight(error);
  subtree_choice_.weight += weight;
  lanes = lanes & growing_;
  const Mask chosen =
      lanes & (chains.draw_decision(group_, lanes) * subtree_choice_.weight < weight);
  // In a few dimensions, copying costs less than a wrong guess at the branch.
  if (dimension_ <= 4 || any(chosen)) take(subtree_choice_, chosen, edge_);
}

/// Measures weights from a lower energy wherever they would otherwise overflow.
Lanes Tree::shifted_weight(Lanes error) {
  const Lanes shift = select(error < shift_ - kOverflowingFall, error, shift_);
  const Lanes rescale = exp(shift - shift_);
  tree_choice_.weight *= rescale;
  subtree_choice_.weight *= rescale;
  shift_ = shift;
  return exp(shift - error);
}

void Tree::join_subtree(Chains& chains, Mask lanes, Mask turned) {
  // The new half wins with probability min(1, its weight / the old half's), which favours far
  // moves.
  const Mask chosen =
      chains.draw_decision(group_, lanes) * tree_choice_.weight < subtree_choice_.weight;
  take(tree_choice_, lanes & chosen, subtree_choice_);
  tree_choice_.weight += select(lanes, subtree_choice_.weight, 0);
  depth_ += one_where(lanes);
  stop(lanes & turned, StopReason::kUTurn);
  const Mask is_deepest = equal(depth_, static_cast<double>(levels_.size())) |
                          (equal(depth_, kFrozenDepth) & (chains.frozen[group_] > 0));
  stop(lanes & is_deepest, StopReason::kMaxDepth);
}

void Tree::finish(Chains& chains, LaneSet lanes) const {
  Phase& state = chains.phase;
  Point point{state.position[group_], state.gradient[group_], state.log_density[group_],
              start_energy_, 0};
  take(point, mask_of(lanes, group_) & ~equal(tree_choice_.time, 0), tree_choice_);
  state.log_density[group_] = point.log_density;

  for (const std::size_t chain : each_lane(lanes & lanes_of_group(group_))) {
    const std::size_t lane = chain % kLaneCount;
    TransitionInfo& info = chains.info[chain];
    info.log_density = point.log_density[lane];
    info.energy = tree_choice_.energy[lane];
    info.energy_error = info.energy - start_energy_[lane];
    info.acceptance = acceptance_sum_[lane] / steps_[lane];
    info.largest_finite_error = largest_finite_error_[lane];
    info.halved_share = 0;
    info.step_size = step_size_[lane];
    info.steps = static_cast<std::uint32_t>(steps_[lane]);
    info.proposal_time = static_cast<std::int32_t>(tree_choice_.time[lane]);
    info.tree_depth = static_cast<std::uint8_t>(depth_[lane]);
    info.field_sign = static_cast<std::int8_t>(chains.field_sign.at(chain));
    info.stop_reason = static_cast<StopReason>(static_cast<int>(reasons_[lane]));
    info.accepted = info.proposal_time != 0;
    info.divergent = info.stop_reason == StopReason::kDivergence;
  }
}

}  // namespace mhmc
