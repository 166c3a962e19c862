// The steps of WALNUTS (Bou-Rabee, Carpenter, Kleppe and Liu 2025), for one group of lanes.
//
// A step of a tree is taken as 1, 2, 4, ... leapfrog steps: the fewest along which H stays within a
// tolerance. That is a piece of a volume-preserving map, and it can be undone only if the way back
// would choose as many. So every smaller number is tried backward, and if one passes, the tree
// ends.
//
// Each lane has its own trial under way, so none waits for another's halvings.
#pragma once

#include <cstddef>

#include "mhmc/draws.hpp"
#include "mhmc/integrator.hpp"

namespace mhmc {

class AdaptiveStep {
 public:
  /// What a leapfrog step has led to in each lane.
  struct Outcome {
    /// The edge is at the end of a whole step.
    Mask arrived;
    Mask irreversible;
    /// Even the shortest leapfrog steps were unstable.
    Mask diverged;
    /// Whether some lane's edge or `scale` has changed.
    bool restarted = false;
  };

  /// `edge` is the point that moves, and `anchor` keeps the point from which its trials set out.
  AdaptiveStep(Phase& edge, Phase& anchor, std::size_t group)
      : edge_(edge), anchor_(anchor), group_(group) {}

  /// The next leapfrog step over the whole step. It is negative on the way back.
  Lanes scale() const { return select(returning_, -1, 1) / parts_; }

  /// Clears the counts of lanes that begin a tree. Those that do not `adapt` never halve a step.
  void begin_tree(Mask lanes, Mask adapt);
  /// Starts a whole step from the edge, where H is `energy`.
  void begin(Mask lanes, Lanes energy);
  /// Takes in the edge, which has moved one leapfrog step within a step of size `whole`.
  Outcome judge(Mask lanes, Lanes whole, Observer* observer);
  /// Adds the halvings of one lane's tree to what the tree itself reports.
  void report(std::size_t lane, TransitionInfo& info) const;

 private:
  void begin_trial(Mask lanes, Lanes parts);
  void show(Observer& observer, Mask moved, Mask kept, Mask dropped, Lanes whole) const;

  Phase& edge_;
  Phase& anchor_;
  std::size_t group_;
  Mask adapts_;
  Mask returning_;
  /// The leapfrog steps of the present trial, and how many of them are still to come.
  Lanes parts_ = 1;
  Lanes parts_left_ = 1;
  /// H at the anchor, and its range along the present trial.
  Lanes anchor_energy_ = 0;
  Lanes lowest_ = 0;
  Lanes highest_ = 0;
  /// Over the present tree.
  Lanes leapfrog_steps_ = 0;
  Lanes halved_steps_ = 0;
};

}  // namespace mhmc
