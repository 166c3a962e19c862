#include "warmup/metric.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "math/algebra.hpp"

namespace mhmc {
namespace {

/// The most that one window may change a scale, either way.
constexpr double kMaxCorrection = 1e6;
/// How much a scale grows when a window shows only that it is too small.
constexpr double kBlindGrowth = 1e3;
/// Holds a direction that the window did not explore to its present scale.
constexpr double kRidge = 1e-8;

/// The lower factor of the S that solves S b S = a: with a = L L', S = L (L' b L)^(-1/2) L'.
std::optional<Matrix> factor_of_geometric_mean(const Matrix& a, const Matrix& b) {
  const std::optional<Matrix> lower = cholesky(a);
  if (!lower) {
    return std::nullopt;
  }
  auto [values, vectors] = spectrum(product(transposed(*lower), product(b, *lower)));
  for (std::size_t k = 0; k < vectors.values.size(); ++k) {
    vectors.values[k] /= std::sqrt(std::sqrt(std::max(values[k % a.size], 1e-15 * values[0])));
  }
  const Matrix root = product(*lower, vectors);
  return cholesky(product(root, transposed(root)));
}

}  // namespace

MetricEstimator::MetricEstimator(const Chains& chains, std::size_t lane, bool dense)
    : lane_(lane),
      diagonal_(dense ? 0 : chains.phase.position.dimension()),
      lower_(Matrix::zero(dense ? chains.phase.position.dimension() : 0)),
      points_(chains.phase.position.dimension(), dense),
      gradients_(points_),
      scratch_(chains.phase.position.dimension()) {
  // One unit from the mean of a normal, the slope is 1 / variance.
  for (std::size_t i = 0; i < scratch_.size(); ++i) {
    const double slope = std::abs(chains.phase.gradient.at(lane, i));
    (dense ? lower_(i, i) : diagonal_[i]) =
        slope == 0 ? 1 : 1 / std::sqrt(std::clamp(slope, 1e-24, 1e40));
  }
}

void MetricEstimator::observe(const Chains& chains) {
  moves_ += chains.info[lane_].accepted ? 1 : 0;
  diverged_ = diverged_ || chains.info[lane_].divergent;
  std::vector<double>& x = scratch_;

  x[0] = chains.phase.log_density.at(lane_);
  log_densities_.add({x.data(), 1});

  // inverse(F) theta
  chains.phase.position.read(lane_, x.data());
  for (std::size_t i = 0; i < x.size(); ++i) {
    for (std::size_t j = 0; is_dense() && j < i; ++j) {
      x[i] -= lower_(i, j) * x[j];
    }
    x[i] /= is_dense() ? lower_(i, i) : diagonal_[i];
  }
  points_.add(x);

  // F' gradient
  chains.phase.gradient.read(lane_, x.data());
  for (std::size_t j = 0; j < x.size(); ++j) {
    x[j] *= is_dense() ? lower_(j, j) : diagonal_[j];
    for (std::size_t i = j + 1; is_dense() && i < x.size(); ++i) {
      x[j] += lower_(i, j) * x[i];
    }
  }
  gradients_.add(x);
}

std::vector<double> MetricEstimator::scale_corrections() const {
  std::vector<double> corrections(scratch_.size());
  for (std::size_t i = 0; i < corrections.size(); ++i) {
    const double spread = points_(i, i);
    double correction = std::sqrt(std::sqrt(spread / gradients_(i, i)));
    if (spread == 0) {
      // The chain moved, but too little to change this coordinate's last digit.
      correction = kBlindGrowth;
    } else if (gradients_(i, i) == 0) {
      // A constant slope gives no scale. Grow until the chain meets a bend or a wall.
      correction = diverged_ ? std::sqrt(spread) : kBlindGrowth;
    }
    corrections[i] =
        std::isnan(correction) ? 1 : std::clamp(correction, 1 / kMaxCorrection, kMaxCorrection);
  }
  return corrections;
}

void MetricEstimator::update() {
  if (moves_ < 3) {
    return;  // Too little was seen: the next window adds to this one.
  }
  const std::vector<double> scales = scale_corrections();
  const std::size_t size = lower_.size;
  for (std::size_t i = 0; i < diagonal_.size(); ++i) {
    diagonal_[i] *= scales[i];
  }
  Matrix points = Matrix::zero(size);
  Matrix gradients = points;
  // While a chain still falls toward the bulk, its coordinates move together whatever the target's
  // correlations. In the bulk of a normal, the log density has variance size / 2.
  const bool in_bulk = log_densities_(0, 0) < 100 + 10 * static_cast<double>(size);
  bool informative = is_dense() && in_bulk && moves_ >= 2 * size + 2;
  for (std::size_t i = 0; i < size; ++i) {
    for (std::size_t j = 0; j < size; ++j) {
      const double ridge = i == j ? 1 + kRidge : 1;
      points(i, j) = ridge * points_(i, j) / (scales[i] * scales[j]);
      gradients(i, j) = ridge * gradients_(i, j) * (scales[i] * scales[j]);
      lower_(i, j) *= scales[j];
    }
    // The two agree on the diagonal unless the correction was blind or was cut short.
    informative = informative && std::abs(points(i, i) / gradients(i, i) - 1) < 0.01;
  }
  if (informative) {
    if (const std::optional<Matrix> shape = factor_of_geometric_mean(points, gradients)) {
      lower_ = product(lower_, *shape);
    }
  }
  points_.clear();
  gradients_.clear();
  log_densities_.clear();
  moves_ = 0;
  diverged_ = false;
}

Preconditioner MetricEstimator::preconditioner() const {
  return is_dense() ? Preconditioner::dense(lower_) : Preconditioner::diagonal(diagonal_);
}

}  // namespace mhmc
