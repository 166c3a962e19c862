// A target whose own gradient is never called, for finding and climbing the starts of kernels that
// use none.
#pragma once

#include <cstddef>

#include "mhmc/targets.hpp"

namespace mhmc {

/// Above this, differences cost too much for a climb.
inline constexpr std::size_t kMaxDifferencedDimension = 100;

/// The same density, with slopes by finite differences, or 0 where those fail or cost too much.
TargetPointer density_only(const TargetPointer& target);

}  // namespace mhmc
