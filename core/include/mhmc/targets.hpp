// The densities of the paper.
#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include "mhmc/target.hpp"

namespace mhmc {

using TargetPointer = std::shared_ptr<const Target>;

/// N(0, I).
TargetPointer gaussian(std::size_t dimension = 2);

/// Independent normals with these variances.
TargetPointer anisotropic(std::vector<double> variances = {4, 0.25});

/// Variances 1e6 and 1.
TargetPointer multiscale_2d();

/// Variances 1e6, 1e6 and eight of 1. The field couples each wide coordinate to each narrow one.
TargetPointer multiscale_10d();

/// Equal parts N(mean, I) and N(-mean, I).
TargetPointer mixture(const std::vector<double>& mean = {2.5, -2.5});

/// log p = -x^2 / (2 s) - (y + b (x^2 - s))^2 / 2, with variance s and curvature b.
TargetPointer banana(double variance = 100, double curvature = 0.03);

/// Ten x ~ N(0, exp(-v)), then v ~ N(0, 9). The field couples v to each x.
TargetPointer funnel();

/// Noisy readings of the voltage V and the recovery R. A series that is empty is not observed.
struct FitzHughNagumoData {
  std::vector<double> times;
  std::vector<double> voltage;
  std::vector<double> recovery;
};

/// 200 readings from time 0 to 20, simulated at (a, b, c) = (0.2, 0.2, 3) with noise of sd 0.1.
FitzHughNagumoData fitzhugh_nagumo_data();

/// The posterior of (a, b, c), with N(0, 1) priors, in V' = c (V - V^3 / 3 + R) and
/// R' = -(V - a + b R) / c from (V, R) = (-1, 1) at time 0. The field couples a to b.
TargetPointer fitzhugh_nagumo(FitzHughNagumoData data = fitzhugh_nagumo_data(), double noise = 0.1);

/// V and R at each of `times`, without noise, by the target's own solver.
FitzHughNagumoData solve_fitzhugh_nagumo(double a, double b, double c, std::vector<double> times);

}  // namespace mhmc
