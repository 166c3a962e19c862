// Momentum refreshment: a Markov step of its own, which keeps p ~ N(0, I) and moves no position.
#pragma once

#include <cmath>
#include <cstddef>

#include "kernels/chains.hpp"

namespace mhmc {

inline void draw_noise(Chains& chains, Points& noise, LaneSet lanes = ~LaneSet{0}) {
  for (std::size_t group = 0; group < chains.groups(); ++group) {
    chains.momenta[group].normals({noise[group], noise.dimension()}, mask_of(lanes, group));
  }
}

/// The momenta of the other lanes are lost.
inline void refresh_momentum(Chains& chains, LaneSet lanes = ~LaneSet{0}) {
  draw_noise(chains, chains.phase.momentum, lanes);
  chains.has_momentum = true;
}

/// p becomes a p + sqrt(1 - a^2) noise, where a is the persistence (Horowitz 1991).
inline void refresh_momentum(Chains& chains, double persistence, Points& noise) {
  if (persistence == 0 || !chains.has_momentum) {
    refresh_momentum(chains);
    return;
  }
  draw_noise(chains, noise);
  const double fresh = std::sqrt(1 - persistence * persistence);
  for (std::size_t group = 0; group < chains.groups(); ++group) {
    for (std::size_t i = 0; i < noise.dimension(); ++i) {
      Lanes& p = chains.phase.momentum[group][i];
      p = persistence * p + fresh * noise[group][i];
    }
  }
}

inline void flip_momentum(Chains& chains, std::size_t group, Mask when) {
  for (std::size_t i = 0; i < chains.phase.momentum.dimension(); ++i) {
    chains.phase.momentum[group][i] *= select(when, -1, 1);
  }
}

}  // namespace mhmc
