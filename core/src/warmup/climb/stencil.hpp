// Four points about a centre, which stand for a normal approximation of the target.
//
// The climb raises the mean log density over these points, not the log density at one. That mean,
// plus the log scales, is a variational bound on the mass nearby. It is highest in the bulk, also
// where the density itself is highest in a funnel's neck or has no maximum at all.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "mhmc/lane_math.hpp"
#include "mhmc/phase.hpp"

namespace mhmc {

class Stencil {
 public:
  /// All four points begin at `start`, where the log density is `height`.
  Stencil(const Target& target, std::span<const double> start, double height, Random& random);

  /// Evaluates the points at centre ± scale. False if one is not finite, or lies below a cliff that
  /// its slope does not explain, as seen from `from`.
  bool evaluate(const Stencil& from);

  std::size_t dimension() const { return centre.size(); }
  const Phase& points() const { return points_; }
  /// The mean log density, and its derivative.
  double height() const;
  double slope(std::size_t i) const;
  /// The mean size of the derivative. Times the scale, it is 1 where the scale fits.
  double steepness(std::size_t i) const;
  /// The sd that the curvature between the points implies, which is exact for a normal.
  double fitted_scale(std::size_t i) const;
  double log_mass() const;

  std::vector<double> centre;
  std::vector<double> scale;

 private:
  const Target* target_;
  /// Two random vectors of signs, and their opposites.
  Points signs_;
  Phase points_;
};

}  // namespace mhmc
