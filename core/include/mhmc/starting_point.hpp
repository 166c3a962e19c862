// Finds and checks the points from which chains and particles start.
#pragma once

#include <span>
#include <vector>

#include "mhmc/target.hpp"

namespace mhmc {

/// The target's own start if it has one, and otherwise a random point of finite density.
std::vector<double> find_start(const Target& target, Random& random);

/// The target at `position`. Throws unless the log density and the gradient are finite there.
Evaluation require_start(const char* option, const Target& target,
                         std::span<const double> position);

}  // namespace mhmc
