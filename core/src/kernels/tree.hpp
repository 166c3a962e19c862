// The No-U-Turn trees of one group of lanes. Each lane's tree may be at a different leaf.
//
// A tree is kept like a binary counter of its points. A finished stretch of 2^k points waits at
// level k for its twin, and joining the two is a carry. The highest level holds the tree so far.
#pragma once

#include <cstddef>
#include <vector>

#include "kernels/chains.hpp"

namespace mhmc {

class Tree {
 public:
  /// `edge` is the end that moves, of which this tree uses one group.
  Tree(Phase& edge, std::size_t group, std::size_t max_depth);

  Mask growing() const { return growing_; }
  /// Negative where the edge goes back in time.
  Lanes step() const { return direction_ * step_size_; }
  /// H at the edge, in the lanes that have just begun or added a leaf.
  Lanes edge_energy() const { return edge_.energy; }

  /// Starts trees in some lanes, at the chains' positions and momenta.
  void begin(Chains& chains, Mask lanes, Lanes step_size);
  /// Takes in the edge, which has moved one step in `lanes`. True if some lane has begun a
  /// doubling, which may change `step`.
  bool add_leaf(Chains& chains, Mask lanes);
  /// Stops trees at a step that led to no leaf, and drops their last doubling.
  void cut(Mask lanes, StopReason reason);
  /// Moves the chains of some stopped trees to their chosen points, and fills their info.
  void finish(Chains& chains, LaneSet lanes) const;
  void abandon();

 private:
  /// Momenta over a stretch of the trajectory, in the order in which it was built.
  struct Stretch {
    Lanes* sum;
    Lanes* first;
    Lanes* last;
  };

  struct Level {
    Stretch stretch;
    Mask is_waiting;
  };

  struct Point {
    Lanes* position;
    Lanes* gradient;
    Lanes log_density = 0;
    Lanes energy = 0;
    /// Steps from the start; negative for a point behind it.
    Lanes time = 0;
  };

  /// A point drawn from some points in proportion to exp(-H).
  struct Choice : Point {
    /// The sum of exp(H(start) + shift_ - H).
    Lanes weight = 0;
  };

  void weigh_leaf(Chains& chains, Mask lanes);
  Lanes shifted_weight(Lanes error);
  Mask prepend(const Stretch& earlier, Stretch& later);
  void keep(Level& level, Mask when, const Stretch& stretch) const;
  void join_subtree(Chains& chains, Mask lanes, Mask turned);
  void begin_subtree(Chains& chains, Mask lanes, const Stretch& tree);
  void take(Point& to, Mask when, const Point& from) const;
  void stop(Mask lanes, StopReason reason);

  Phase& phase_;
  std::size_t group_;
  std::size_t dimension_;
  /// Holds the vectors of all the stretches and points below.
  Points store_;
  Lanes* joined_sum_;
  std::vector<Level> levels_;
  Point edge_;
  Point far_edge_;
  Lanes* far_momentum_;
  Choice tree_choice_;
  Choice subtree_choice_;

  Mask growing_;
  /// The StopReason of each lane that no longer grows.
  Lanes reasons_ = 0;
  Lanes direction_ = 1;
  Lanes step_size_ = 0;
  Lanes start_energy_ = 0;
  Lanes shift_ = 0;
  Lanes acceptance_sum_ = 0;
  Lanes largest_finite_error_ = 0;
  Lanes steps_ = 0;
  Lanes depth_ = 0;
};

}  // namespace mhmc
