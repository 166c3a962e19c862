// Momentum refreshment: a Markov step of its own, which keeps p ~ N(0, I) and moves no position.
#pragma once

#include <cstddef>

#include "sampling/chains.hpp"

namespace mhmc {

inline void refresh_momentum(Chains& chains) {
  Points& p = chains.phase.momentum;
  for (std::size_t group = 0; group < chains.groups(); ++group) {
    draw_normals(Chains::in_group(chains.momenta, group), {p[group], p.dimension()});
  }
}

}  // namespace mhmc
