// Turns on adaptive steps in the chains that need them.
//
// Where the curvature is the same everywhere, only a step longer than the tuned one is unstable. So
// a chain whose energy soared at a shorter step has met a place that its step does not suit. So
// has one whose energy soared at a step much shorter than one that was easy elsewhere, which tells
// even when dual averaging has followed the curvature from place to place.
#pragma once

#include <cstddef>
#include <vector>

#include "kernels/chains.hpp"

namespace mhmc {

class CurvatureCheck {
 public:
  /// Only the `candidates` are ever turned on.
  CurvatureCheck(const Chains& chains, LaneSet candidates, double target_acceptance);

  /// After a transition of the `moved` chains, which are all in one group.
  void observe(const Chains& chains, std::size_t group, LaneSet moved);
  /// After a window, once the step sizes have settled. One that is not `telling` is forgotten.
  /// A chain that takes adaptive steps may have its step size raised.
  void end_window(Chains& chains, bool telling);
  /// Where the stress test has lowered a step size from `tuned`, adaptive steps take its place.
  void replace_lowering(Chains& chains, const LaneValues& tuned) const;

 private:
  struct Window {
    double least_unstable_step = __builtin_inf();
    /// Of a long trajectory that was well accepted.
    double longest_easy_step = 0;
    std::size_t transitions = 0;
    std::size_t failures = 0;
  };

  LaneSet candidates_;
  /// The step size at the usual acceptance over the tuned one.
  double margin_;
  std::vector<Window> windows_;
  LaneValues log_step_sums_;
  /// The geometric mean of the step sizes in the last telling window.
  LaneValues typical_step_;
};

}  // namespace mhmc
