// Points of phase space: a position and a momentum in each lane.
#pragma once

#include <cstddef>

#include "mhmc/points.hpp"
#include "mhmc/target.hpp"

namespace mhmc {

/// A block of particles, with the target's values at their positions.
struct Phase {
  Phase(std::size_t dimension, std::size_t groups);

  std::size_t groups() const { return position.groups(); }
  void evaluate(const Target& target) { target.evaluate(position, &log_density, &gradient); }
  /// H = -log p(theta) + p'p / 2.
  Lanes energy(std::size_t group) const;
  /// Assigns a block of the same shape.
  void copy(const Phase& other);
  /// Takes the particles of `other` in the lanes of `group` where `when` is set.
  void take(std::size_t group, Mask when, const Phase& other);

  Points position;
  Points momentum;
  Points gradient;
  LaneValues log_density;
};

}  // namespace mhmc
