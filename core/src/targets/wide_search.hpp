// Looks for a small support among the numbers that people's densities live on.
#pragma once

#include <optional>

#include "mhmc/starting_point.hpp"

namespace mhmc {

/// A start whose log density, in the user's coordinates, is above `floor`. Half of the points tried
/// are the same for every chain, so that what one of those finds is found by all.
std::optional<Start> search_widely(const Target& target, Random& random, double floor);

}  // namespace mhmc
