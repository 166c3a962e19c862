// Normal densities and moments, which the built-in targets are made of.
#pragma once

#include <cmath>
#include <numbers>
#include <vector>

#include "mhmc/lane_math.hpp"
#include "mhmc/target.hpp"
#include "validation.hpp"

namespace mhmc {

inline double log_normal(double x, double variance) {
  return -0.5 * (x * x / variance + log_of(2 * std::numbers::pi * variance));
}

inline Moments centred_moments(const std::vector<double>& variances) {
  require_count("The dimension of a covariance matrix", variances.size(), 1000);
  Moments moments{std::vector<double>(variances.size()), Matrix::zero(variances.size())};
  for (std::size_t i = 0; i < variances.size(); ++i) {
    moments.covariance(i, i) = variances[i];
  }
  return moments;
}

/// log E[exp(log_term(z))] for z ~ N(0, 1), by the midpoint rule out to eight standard deviations.
template <class LogTerm>
double log_normal_average(int points_per_sd, LogTerm log_term) {
  const Lanes midpoints{detail::Pack{0.5, 1.5}, detail::Pack{2.5, 3.5}};
  Lanes sum = 0;
  for (int k = -8 * points_per_sd; k < 8 * points_per_sd; k += 4) {
    const Lanes z = (midpoints + k) / points_per_sd;
    sum += exp(log_term(z) - 0.5 * z * z);
  }
  return log_of((sum[0] + sum[1] + sum[2] + sum[3]) / points_per_sd) + log_normal(0, 1);
}

}  // namespace mhmc
