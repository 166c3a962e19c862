// Multinomial No-U-Turn sampling (Hoffman and Gelman 2014; Betancourt 2017) under a field.
//
// Going backward is the inverse of a step, under the same G. The tree is then a stretch of one
// orbit of a volume-preserving map, and every point of it would have built the same tree. That is
// all the proof needs, so the field never has to flip.
#pragma once

#include <cstddef>
#include <vector>

#include "sampling/kernel.hpp"

namespace mhmc {

/// Moves one group of lanes. They double their trees in step, and a lane that has stopped waits.
class NoUTurnKernel final : public Kernel {
 public:
  NoUTurnKernel(const Chains& chains, std::size_t max_depth, double jitter);

  bool transition(Chains& chains, Integrator& integrator, std::size_t& budget,
                  Observer* observer) override;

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
    Phase phase;
    /// The sum of exp(lowest_energy_ - H).
    Lanes weight = 0;
    Lanes energy = 0;
    /// Steps from the start; negative for a point behind it.
    Lanes time = 0;

    void take(Mask when, const Phase& point, Lanes point_energy, Lanes point_time);
  };

  void begin_tree(Chains& chains);
  void begin_subtree(Chains& chains, Integrator& integrator);
  void add_leaf(Chains& chains);
  void join_subtree(Chains& chains);
  void stop(Mask lanes);
  void finish(Chains& chains) const;

  std::size_t max_depth_;
  double jitter_;

  /// The lanes whose trees still grow. None between transitions.
  Mask growing_;
  std::size_t level_ = 0;
  std::size_t leaves_ = 0;
  /// The end that moves, and the other end.
  Phase edge_;
  Phase far_edge_;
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
  Mask divergent_;
};

}  // namespace mhmc
