// Targets made from other targets: with bounds, or with a gradient that was not given.
#pragma once

#include <span>
#include <vector>

#include "mhmc/targets.hpp"

namespace mhmc {

/// `target` within bounds, with infinities for open ends. Particles move in coordinates without
/// bounds, which exp or the logistic function maps into them; the density includes the Jacobian.
TargetPointer bounded(const TargetPointer& target, const std::vector<double>& lower,
                      const std::vector<double>& upper);

/// Takes the gradient by central differences. They depend on the position alone, so their error
/// costs acceptance and never biases the draws.
TargetPointer with_finite_differences(TargetPointer target);

/// Throws, naming the coordinate, if the gradient at `position` is not the log density's slope.
/// Above 256 coordinates it checks 256, evenly spread.
void check_gradient(const Target& target, std::span<const double> position);

}  // namespace mhmc
