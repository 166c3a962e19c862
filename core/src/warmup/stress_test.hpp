// Lowers a tuned step size that would still diverge now and then.
//
// A step that suits the bulk can be too long for a steep tail, such as that of exp(-x^4), which
// only one trajectory in hundreds reaches. Warm-up sees too few of those to learn from. So
// trajectories with the speed of one in a hundred thousand are flown on purpose, and dropped.
#pragma once

#include <cstddef>

#include "kernels/chains.hpp"

namespace mhmc {

class StressTest {
 public:
  StressTest(const Chains& chains, std::size_t trials);

  /// False if the budget ran out; the next call then goes on from the same place.
  bool resume(Chains& chains, Integrator& integrator, std::size_t& budget);

 private:
  void draw_fast_momentum(Chains& chains) const;
  /// Clears `diverged_` in the lanes that do not diverge. False if none is left.
  bool fly(const Chains& chains, Integrator& integrator, const LaneValues& step_size,
           std::size_t steps, std::size_t& budget);

  std::size_t trials_;
  std::size_t flown_ = 0;
  Phase phase_;
  LaneValues tuned_{0};
  std::vector<Mask> diverged_;
};

}  // namespace mhmc
