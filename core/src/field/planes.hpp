// Splits an antisymmetric matrix into the planes in which it turns.
#pragma once

#include <span>
#include <vector>

#include "mhmc/field.hpp"

namespace mhmc {

/// G is often singular, so it is never inverted. A plane's axes touch only coordinates that G
/// links to one another, which keeps a step at O(d) for a rank-2 field or for disjoint pairs.
std::vector<Plane> split_into_planes(std::size_t dimension, std::span<const Coupling> couplings,
                                     const char* option);

}  // namespace mhmc
