// Vectors of lanes along the axes of a field's planes.
#pragma once

#include "mhmc/field.hpp"
#include "mhmc/lanes.hpp"

namespace mhmc {

MHMC_INLINE Lanes project(const Axis& axis, const Lanes* x) {
  Lanes sum = 0;
  for (const auto& [i, weight] : axis) {
    sum += weight * x[i];
  }
  return sum;
}

/// out += (same P + across J) x, where P projects on the plane and J = u v' - v u'.
/// `out` may be `x`.
inline void add_in_plane(const Plane& plane, Lanes same, Lanes across, const Lanes* x, Lanes* out) {
  const Lanes a = project(plane.u, x);
  const Lanes b = project(plane.v, x);
  for (const auto& [i, weight] : plane.u) {
    out[i] += weight * (same * a + across * b);
  }
  for (const auto& [i, weight] : plane.v) {
    out[i] += weight * (same * b - across * a);
  }
}

}  // namespace mhmc
