// Tells an improper density by what it does to a chain that is being tuned.
#pragma once

#include "sampling/chains.hpp"

namespace mhmc {

/// Throws if a chain has gone farther than any stated scale allows. If `look_ahead`, also throws if
/// a chain has climbed very high and the density keeps rising along its way from `start`.
void require_no_runaway(const Target& target, const Chains& chains, const Points& start,
                        bool look_ahead);

}  // namespace mhmc
