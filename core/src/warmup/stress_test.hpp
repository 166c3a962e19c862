// Lowers a tuned step size that would still diverge now and then.
//
// A step that suits the bulk can be too long for a steep tail, such as that of exp(-x^4), which
// only one trajectory in hundreds reaches. Warm-up sees too few of those to learn from. So it
// ends with test trajectories at a momentum that occurs once in a hundred thousand. If they
// diverge, it lowers the step size. They never move a chain, and a chain that already
// takes adaptive steps has no need of them.
#pragma once

#include <cstddef>

#include "kernels/chains.hpp"

namespace mhmc {

class StressTest {
 public:
  explicit StressTest(const Chains& chains);

  /// Tests the chains in `lanes`. False if the budget ran out; the next call then goes on from the
  /// same place.
  bool resume(std::size_t trajectories, LaneSet lanes, Chains& chains, Integrator& integrator,
              std::size_t& budget);
  /// The step sizes before the test.
  const LaneValues& tuned() const { return tuned_; }

 private:
  void draw_high_momentum(Chains& chains, LaneSet lanes) const;
  /// Clears `diverged_` in the lanes that do not diverge. False if none is left.
  bool integrate(const Chains& chains, Integrator& integrator, const LaneValues& step_size,
                 std::size_t steps, std::size_t& budget);

  std::size_t done_ = 0;
  Phase phase_;
  LaneValues tuned_{0};
  std::vector<Mask> diverged_;
};

}  // namespace mhmc
