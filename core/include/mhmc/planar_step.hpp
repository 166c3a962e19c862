// A leapfrog step in two coordinates with a diagonal F, small enough to inline beside a gradient.
#pragma once

#include <array>

#include "mhmc/lanes.hpp"

namespace mhmc {

/// Two half kicks are added one by one, so that they round as they would in separate calls.
template <int HalfKicks>
MHMC_INLINE Lanes kicked(Lanes momentum, Lanes push) {
  for (int kick = 0; kick < HalfKicks; ++kick) {
    momentum += push;
  }
  return momentum;
}

struct PlanarStep {
  /// step / 2 times the diagonal of F.
  std::array<Lanes, 2> half_stride;
  /// The drift's change of position for each unit of momentum, row by row.
  std::array<Lanes, 4> move;
  Lanes cos;
  Lanes sin;

  template <int HalfKicks>
  MHMC_INLINE void kick_and_drift(const Lanes* gradient, Lanes* theta, Lanes* p) const {
    const Lanes a = kicked<HalfKicks>(p[0], half_stride[0] * gradient[0]);
    const Lanes b = kicked<HalfKicks>(p[1], half_stride[1] * gradient[1]);
    theta[0] += move[0] * a + move[1] * b;
    theta[1] += move[2] * a + move[3] * b;
    const Lanes new_a = a * cos + b * sin;
    p[1] = b * cos - a * sin;
    p[0] = new_a;
  }
};

}  // namespace mhmc
