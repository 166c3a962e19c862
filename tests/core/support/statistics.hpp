// Estimates with their Monte Carlo error, taken from the spread of independent replicates.
#pragma once

#include <cmath>
#include <numbers>
#include <optional>

#include "mhmc/draws.hpp"
#include "mhmc/target.hpp"
#include "support/algebra.hpp"
#include "support/catch2.hpp"

namespace mhmc::test {

/// With 64 replicates, a right estimate strays this far about once in 30,000 seeds.
inline constexpr double kStandardErrors = 4.5;

inline double normal_cdf(double z) { return 0.5 * std::erfc(-z / std::numbers::sqrt2); }

struct Estimate {
  double mean;
  double standard_error;
};

inline Estimate estimate(const Vector& replicates) {
  const auto count = static_cast<double>(replicates.size());
  double sum = 0;
  for (const double value : replicates) sum += value;
  const double mean = sum / count;
  double squares = 0;
  for (const double value : replicates) squares += (value - mean) * (value - mean);
  return {mean, std::sqrt(squares / (count - 1) / count)};
}

/// The mean of `value(chain, draw)`, with each chain as one replicate.
template <class Value>
Estimate over_chains(const Draws& draws, Value value) {
  Vector means(draws.chains);
  for (std::size_t chain = 0; chain < draws.chains; ++chain) {
    double sum = 0;
    for (std::size_t n = 0; n < draws.count; ++n) sum += value(chain, n);
    means[chain] = sum / static_cast<double>(draws.count);
  }
  return estimate(means);
}

/// E[x_i], or E[x_i x_j].
inline Estimate moment(const Draws& draws, std::size_t i, std::optional<std::size_t> j = {}) {
  const double* first = draws.of(i, 0).data();
  const double* second = j ? draws.of(*j, 0).data() : nullptr;
  return over_chains(draws, [&](std::size_t chain, std::size_t n) {
    const std::size_t at = chain * draws.count + n;
    return second != nullptr ? first[at] * second[at] : first[at];
  });
}

/// `largest_error` stops an estimate from passing by being too noisy to tell anything.
inline void check_estimate(const Estimate& actual, double expected, double largest_error) {
  CAPTURE(actual.mean, expected);
  CHECK(std::abs(actual.mean - expected) <= kStandardErrors * actual.standard_error);
  CHECK(actual.standard_error <= largest_error);
}

/// Every first and second moment, each with a standard error below `precision` of its scale.
inline void check_moments(const Draws& draws, const Moments& exact, double precision = 0.05) {
  const auto& [mean, covariance] = exact;
  const auto size = [&](std::size_t i) { return std::sqrt(exact.covariance(i, i)); };
  for (std::size_t i = 0; i < draws.dimension; ++i) {
    CAPTURE(i);
    check_estimate(moment(draws, i), mean[i], precision * size(i));
    for (std::size_t j = 0; j <= i; ++j) {
      CAPTURE(j);
      const double scale = (size(i) + std::abs(mean[i])) * (size(j) + std::abs(mean[j]));
      check_estimate(moment(draws, i, j), covariance(i, j) + mean[i] * mean[j], precision * scale);
    }
  }
}

inline void check_moments(const Draws& draws, const Target& target, double precision = 0.05) {
  const std::optional<Moments> exact = target.moments();
  REQUIRE(exact.has_value());
  check_moments(draws, *exact, precision);
}

}  // namespace mhmc::test
