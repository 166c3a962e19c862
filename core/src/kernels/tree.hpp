// The No-U-Turn trees of one group of lanes. They double in step, and one that has stopped waits.
#pragma once

#include <cstddef>
#include <vector>

#include "sampling/chains.hpp"

namespace mhmc {

/// The points of a block's trees. Each Tree uses its own group of them.
struct TreePoints {
  explicit TreePoints(const Phase& like)
      : edge(like), far_edge(like), tree_choice(like), subtree_choice(like) {}

  /// The end that moves, and the other end.
  Phase edge;
  Phase far_edge;
  Phase tree_choice;
  Phase subtree_choice;
};

class Tree {
 public:
  Tree(TreePoints& points, std::size_t group, std::size_t max_depth);

  bool is_growing() const { return any(growing_); }

  /// `points` must hold the start, with its momentum.
  void begin(Chains& chains, Lanes step_size);
  /// Tosses a coin for the direction of the next doubling, and returns the signed step.
  Lanes begin_subtree(Chains& chains);
  /// Takes in the edge, which has moved one step. `index` counts the subtree's leaves before it.
  void add_leaf(Chains& chains, std::size_t index);
  /// Joins the finished subtree of 2^level leaves to the tree.
  void join_subtree(Chains& chains, std::size_t level);
  void report(Chains& chains) const;

 private:
  /// Momenta over a stretch of the trajectory, in the order in which it was built.
  struct Stretch {
    explicit Stretch(std::size_t dimension) : sum(dimension), first(dimension), last(dimension) {}
    /// Puts `earlier` in front. The result tells where the two together turn back.
    Mask prepend(const Stretch& earlier);

    std::vector<Lanes> sum;
    std::vector<Lanes> first;
    std::vector<Lanes> last;
  };

  /// A point drawn from some points in proportion to exp(-H).
  struct Choice {
    Phase* phase;
    /// The sum of exp(lowest_energy_ - H).
    Lanes weight = 0;
    Lanes energy = 0;
    /// Steps from the start; negative for a point behind it.
    Lanes time = 0;
  };

  void choose(Choice& choice, Mask when, const Phase& point, Lanes energy, Lanes time) const;
  void stop(Mask lanes, StopReason reason);

  Phase& edge_;
  Phase& far_edge_;
  std::size_t group_;
  std::size_t max_depth_;

  Mask growing_;
  /// The StopReason of each lane that no longer grows.
  Lanes reasons_ = 0;
  Lanes edge_time_ = 0;
  Lanes far_edge_time_ = 0;
  Lanes direction_ = 1;
  Lanes step_size_ = 0;

  Stretch tree_;
  Stretch subtree_;
  /// The finished stretch of 2^k leaves that waits for its twin, at index k.
  std::vector<Stretch> waiting_;
  Choice tree_choice_;
  Choice subtree_choice_;

  Lanes start_energy_ = 0;
  Lanes lowest_energy_ = 0;
  Lanes acceptance_sum_ = 0;
  Lanes steps_ = 0;
  Lanes depth_ = 0;
};

}  // namespace mhmc
