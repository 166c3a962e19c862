// Four points about a centre, as in the unscented transform, which stand for a normal approximation
// of the target.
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

class SigmaPoints {
 public:
  /// All four points begin at `start`, whose log density is given.
  SigmaPoints(const Target& target, std::span<const double> start, double log_density,
              Random& random);

  /// Evaluates the points at centre ± scale. False if one is not finite, or lies below a cliff that
  /// its gradient does not explain, as seen from `from`.
  bool evaluate(const SigmaPoints& from);

  std::size_t dimension() const { return centre.size(); }
  const Phase& phase() const { return phase_; }
  /// The mean log density, and its derivative.
  double log_density() const;
  double gradient(std::size_t i) const;
  /// The mean size of the derivative. Times the scale, it is 1 where the scale fits.
  double mean_absolute_gradient(std::size_t i) const;
  /// The sd that the curvature between the points implies, which is exact for a normal.
  double fitted_scale(std::size_t i) const;
  double log_mass() const;

  std::vector<double> centre;
  std::vector<double> scale;

 private:
  const Target* target_;
  /// Two random vectors of signs, and their opposites.
  Points signs_;
  Phase phase_;
};

}  // namespace mhmc
