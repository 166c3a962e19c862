// The state of a block of chains, one in each lane.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "mhmc/draws.hpp"
#include "mhmc/integrator.hpp"
#include "mhmc/random.hpp"

namespace mhmc {

struct Chains {
  Chains(std::size_t dimension, std::uint64_t seed, std::size_t first_index, std::size_t count);

  std::size_t size() const { return info.size(); }
  std::size_t groups() const { return phase.groups(); }

  /// The part of a per-chain list that belongs to one group.
  template <class Item>
  static std::span<Item> in_group(std::vector<Item>& items, std::size_t group) {
    const std::size_t first = group * kLaneCount;
    return {items.data() + first, std::min(kLaneCount, items.size() - first)};
  }

  /// The lanes of a group that hold a chain.
  Mask in_use(std::size_t group) const;

  Lanes draw_decision(std::size_t group) { return draw_uniform(in_group(decisions, group)); }
  /// Only the lanes in `which` use up a number, so no chain feels how long its neighbours run.
  Lanes draw_decision(std::size_t group, Mask which);
  Lanes draw_step_size(std::size_t group, double jitter);

  Phase phase;
  /// Whether `phase` holds a momentum of the right law, which the next trajectory may keep.
  bool has_momentum = false;
  /// The field's sign is part of the state: dropping it breaks detailed balance.
  LaneValues field_sign;
  LaneValues step_size;
  /// 1 for a chain that warm-up found unable to move, whose No-U-Turn trees are then kept small.
  LaneValues frozen;
  /// One for each chain if warm-up estimates F, and otherwise none.
  std::vector<Preconditioner> tuned_preconditioners;
  std::vector<Random> momenta;
  std::vector<Random> decisions;
  /// What the last transition did.
  std::vector<TransitionInfo> info;
};

}  // namespace mhmc
