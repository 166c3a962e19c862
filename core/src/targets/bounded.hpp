// What warm-up needs to know of a target's bounds.
#pragma once

#include "mhmc/targets.hpp"

namespace mhmc {

/// The same target, with every interval in its precise form. That moves the last digits of each
/// draw, so runs with a given step size, whose draws stored links replay, do without it.
TargetPointer with_precise_bounds(const TargetPointer& target);

TargetPointer without_bounds(const TargetPointer& target);
/// `inner` within the bounds that `target` has, if any.
TargetPointer within_bounds_of(const TargetPointer& target, const TargetPointer& inner);

}  // namespace mhmc
