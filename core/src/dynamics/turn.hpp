// The exact flow of d(theta)/dt = p, dp/dt = G p within one plane of the field.
#pragma once

#include "mhmc/lane_math.hpp"

namespace mhmc {

/// Over a step the momentum (a, b) on the axes (u, v) turns clockwise by angle = rate * step:
///   new (a, b)      = (a cos + b sin,        b cos - a sin)
///   mean over step  = (a along + b across,   b along - a across)
struct Turn {
  Lanes cos = 1;
  Lanes sin = 0;
  /// sin(angle) / angle
  Lanes along = 1;
  /// (1 - cos(angle)) / angle
  Lanes across = 0;

  static Turn by(Lanes angle) {
    // Half angles avoid the cancellation in 1 - cos, which would cost a tiny field its digits.
    const Lanes half = 0.5 * angle;
    const auto [s, c] = sin_cos(half);
    const Lanes sinc = select(equal(half, 0), 1, s / half);
    return {1 - 2 * s * s, 2 * s * c, sinc * c, sinc * s};
  }

  /// The turn by the opposite angle where `sign` is -1.
  Turn signed_by(Lanes sign) const { return {cos, sin * sign, along, across * sign}; }
};

}  // namespace mhmc
