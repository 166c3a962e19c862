// How many chains or particles move in one block.
#pragma once

#include <cstddef>

#include "mhmc/lanes.hpp"

namespace mhmc {

/// Four groups hide the latency of a step and still fit in the first-level cache.
inline constexpr std::size_t kBlockLanes = 4 * kLaneCount;

/// The most coordinates that the chains or particles of one sampler or cloud may hold together.
inline constexpr std::size_t kMaxLiveValues = 4'000'000;

}  // namespace mhmc
