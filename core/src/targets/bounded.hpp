// What warm-up needs to know of a target's bounds.
#pragma once

#include <optional>

#include "mhmc/targets.hpp"
#include "targets/interval.hpp"

namespace mhmc {

/// The same target, with every interval in its precise form. That moves the last digits of each
/// draw, so runs with a given step size, whose draws stored links replay, do without it.
TargetPointer with_precise_bounds(const TargetPointer& target);

/// Nothing if the target has no bounds.
std::optional<Interval> interval_of(const Target& target, std::size_t coordinate);

TargetPointer without_bounds(const TargetPointer& target);
/// `inner` within the bounds that `target` has, if any.
TargetPointer within_bounds_of(const TargetPointer& target, const TargetPointer& inner);

}  // namespace mhmc
