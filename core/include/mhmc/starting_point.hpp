// Finds and checks the points from which chains and particles start.
#pragma once

#include <span>
#include <vector>

#include "mhmc/target.hpp"

namespace mhmc {

/// A point of finite log density and gradient, in the coordinates in which particles move.
struct Start {
  std::vector<double> position;
  Evaluation evaluation;
};

/// The target's own start if it has one, and otherwise a random point that a search finds.
Start find_start(const Target& target, Random& random);

/// The start at a point in the user's coordinates. Throws, naming `option`, if it will not do.
Start require_start(const char* option, const Target& target, std::span<const double> position);

}  // namespace mhmc
