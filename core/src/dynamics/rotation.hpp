// Work within one plane of the field, where exp(G epsilon) rotates clockwise by rate * epsilon.
#pragma once

#include "mhmc/field.hpp"
#include "mhmc/lane_math.hpp"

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

/// What the field adds to the momentum along one axis.
struct Deflection {
  /// On average over the step: (G^-1 (exp(G epsilon) - I) / epsilon - I) p.
  Lanes mean;
  /// By its end: (exp(G epsilon) - I) p.
  Lanes end;
};

struct Rotation {
  Lanes cos = 1;
  Lanes sin = 0;
  /// sin(angle) / angle and (1 - cos(angle)) / angle, which stay finite where G has no inverse.
  Lanes sinc = 1;
  Lanes cosc = 0;

  static Rotation by(Lanes angle) {
    // Half angles avoid the cancellation in 1 - cos, which would cost a tiny field its digits.
    const Lanes half = 0.5 * angle;
    const auto [s, c] = sin_cos(half);
    const Lanes ratio = select(equal(half, 0), 1, s / half);
    return {1 - 2 * s * s, 2 * s * c, ratio * c, ratio * s};
  }

  /// The rotation by the opposite angle where `sign` is -1.
  Rotation signed_by(Lanes sign) const { return {cos, sin * sign, sinc, cosc * sign}; }

  /// Along u, for the momentum a u + b v. Along v it is `deflect(b, -a)`.
  MHMC_INLINE Deflection deflect(Lanes a, Lanes b) const {
    return {a * sinc + b * cosc - a, a * cos + b * sin - a};
  }

  /// Rotates p in `plane`, and adds its mean deflection times `scale(i)` to each theta[i].
  MHMC_INLINE void apply(const Plane& plane, auto scale, Lanes* theta, Lanes* p) const {
    const Lanes a = project(plane.u, p);
    const Lanes b = project(plane.v, p);
    const auto add = [&](const Axis& axis, Deflection deflection) __attribute__((always_inline)) {
      for (const auto& [i, weight] : axis) {
        theta[i] += scale(i) * (weight * deflection.mean);
        p[i] += weight * deflection.end;
      }
    };
    add(plane.u, deflect(a, b));
    add(plane.v, deflect(b, -a));
  }
};

}  // namespace mhmc
