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
constexpr double kGrowthWithoutEstimate = 1e3;
/// Holds a direction that the window did not explore to its present scale.
constexpr double kRidge = 1e-8;

/// The lower factor of the S that solves S b S = a: with a = L L', S = L (L' b L)^(-1/2) L'.
std::optional<Matrix> factor_of_geometric_mean(const Matrix& a, const Matrix& b, bool large) {
  const std::optional<Matrix> lower = cholesky(a);
  if (!lower) {
    return std::nullopt;
  }
  const Matrix middle = product(transposed(*lower), product(b, *lower));
  auto [values, vectors] = large ? symmetric_spectrum(middle) : spectrum(middle);
  for (std::size_t k = 0; k < vectors.values.size(); ++k) {
    vectors.values[k] /= std::sqrt(std::sqrt(std::max(values[k % a.size], 1e-15 * values[0])));
  }
  const Matrix root = product(*lower, vectors);
  return cholesky(product(root, transposed(root)));
}

/// The ratio of the widest direction of F to the narrowest.
double elongation(const Matrix& f) {
  const std::vector<double> variances = symmetric_spectrum(product(f, transposed(f))).values;
  return std::sqrt(variances.front() / std::max(variances.back(), 0.0));
}

/// Under the best diagonal F, trajectories are longer by the ratio of the widest direction to the
/// narrowest. A dense F is worthwhile if the gradients that it saves outweigh its matrix products,
/// by more than the noise of the estimate could explain. `misfit` is how far two windows' estimates
/// disagree: 1 for a normal target.
bool dense_is_worthwhile(Matrix lower, double misfit) {
  const std::vector<double> sds = row_lengths(lower);
  for (std::size_t k = 0; k < lower.values.size(); ++k) {
    lower.values[k] /= sds[k / lower.size];
  }
  const double least_gain = 2 + static_cast<double>(lower.size) / 32;
  return elongation(lower) > least_gain * misfit;
}

}  // namespace

MetricEstimator::MetricEstimator(std::size_t dimension, std::size_t lane, Metric metric)
    : lane_(lane),
      chooses_form_(metric == Metric::kAuto),
      diagonal_(dimension, 1),
      points_(dimension, false),
      gradients_(points_),
      sums_(points_),
      scratch_(dimension),
      sum_(dimension) {
  set_form(begins_dense(metric));
}

void MetricEstimator::set_form(bool dense) {
  if (dense == is_dense()) {
    return;
  }
  const std::vector<double> scales = dense ? diagonal_ : row_lengths(lower_);
  lower_ = Matrix::zero(dense ? scales.size() : 0);
  diagonal_.resize(dense ? 0 : scales.size());
  points_ = gradients_ = RunningCovariance(scales.size(), dense);
  set_scales(scales);
}

void MetricEstimator::set_scales(const std::vector<double>& scales) {
  for (std::size_t i = 0; i < scales.size(); ++i) {
    (is_dense() ? lower_(i, i) : diagonal_[i]) = scales[i];
  }
}

void MetricEstimator::guess_from_gradient(const Chains& chains) {
  climbed_ = false;
  // One unit from the mean of a normal, the gradient is 1 / variance.
  for (std::size_t i = 0; i < scratch_.size(); ++i) {
    const double gradient = std::abs(chains.phase.gradient.at(lane_, i));
    scratch_[i] = gradient == 0 ? 1 : 1 / std::sqrt(std::clamp(gradient, 1e-24, 1e40));
  }
  set_scales(scratch_);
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
  sum_ = x;
  points_.add(x);

  // F' gradient
  chains.phase.gradient.read(lane_, x.data());
  for (std::size_t j = 0; j < x.size(); ++j) {
    x[j] *= is_dense() ? lower_(j, j) : diagonal_[j];
    for (std::size_t i = j + 1; is_dense() && i < x.size(); ++i) {
      x[j] += lower_(i, j) * x[i];
    }
    sum_[j] += x[j];
  }
  gradients_.add(x);
  sums_.add(sum_);
}

/// In the bulk of a normal, the log density's variance is half the dimension.
bool MetricEstimator::in_bulk() const {
  return log_densities_(0, 0) < 100 + 10 * static_cast<double>(scratch_.size());
}

std::vector<double> MetricEstimator::scale_corrections() const {
  std::vector<double> corrections(scratch_.size());
  for (std::size_t i = 0; i < corrections.size(); ++i) {
    const double spread = points_(i, i);
    double correction = std::sqrt(std::sqrt(spread / gradients_(i, i)));
    if (spread == 0) {
      // The chain moved, but too little to change this coordinate's last digit.
      correction = kGrowthWithoutEstimate;
    } else if (gradients_(i, i) == 0) {
      // A constant gradient gives no scale. Grow until the chain meets a bend or a wall.
      correction = diverged_ ? std::sqrt(spread) : kGrowthWithoutEstimate;
    }
    if (climbed_ && spread > 0 && in_bulk()) {
      // A window that stayed on one side of a kink saw no bend, but the gradient itself is a scale.
      correction = std::min(correction, std::max(2.0, 1 / std::abs(gradients_.mean(i))));
    }
    corrections[i] =
        std::isnan(correction) ? 1 : std::clamp(correction, 1 / kMaxCorrection, kMaxCorrection);
  }
  return corrections;
}

/// Whether the next window should gather full covariances, which cost O(dimension^2) a draw.
bool MetricEstimator::suggests_correlation() const {
  // For a normal, this is the share of a coordinate's variance that the others explain. If they are
  // independent it is 0 without any noise.
  double total = 0;
  double most = 0;
  for (std::size_t i = 0; i < scratch_.size(); ++i) {
    const double covariance = (sums_(i, i) - points_(i, i) - gradients_(i, i)) / 2;
    const double share = 1 - covariance * covariance / (points_(i, i) * gradients_(i, i));
    total += share;
    most = std::max(most, share);
  }
  return most > 0.8 || total > 0.15 * static_cast<double>(scratch_.size());
}

void MetricEstimator::fit_correlations(const std::vector<double>& scales,
                                       std::size_t moves_needed) {
  const std::size_t size = lower_.size;
  Matrix points = Matrix::zero(size);
  Matrix gradients = points;
  // While a chain still falls toward the bulk, its coordinates move together whatever the target's
  // correlations.
  bool informative = in_bulk() && moves_ >= moves_needed;
  for (std::size_t i = 0; i < size; ++i) {
    for (std::size_t j = 0; j < size; ++j) {
      const double ridge = i == j ? 1 + kRidge : 1;
      points(i, j) = ridge * points_(i, j) / (scales[i] * scales[j]);
      gradients(i, j) = ridge * gradients_(i, j) * (scales[i] * scales[j]);
      lower_(i, j) *= scales[j];
    }
    // The two agree on the diagonal unless the correction was only a guess, or was clamped.
    informative = informative && std::abs(points(i, i) / gradients(i, i) - 1) < 0.01;
  }
  const std::optional<Matrix> shape =
      informative ? factor_of_geometric_mean(points, gradients, chooses_form_) : std::nullopt;
  const double misfit =
      shape && chooses_form_ && !dense_on_trial_ ? std::sqrt(elongation(*shape)) : 1;
  if (shape) {
    lower_ = product(lower_, *shape);
    dense_on_trial_ = false;
    has_tried_dense_ = true;
  }
  if (chooses_form_) {
    set_form(!dense_on_trial_ && dense_is_worthwhile(lower_, misfit));
    dense_on_trial_ = false;
  }
}

void MetricEstimator::update(bool last) {
  const std::size_t dimension = scratch_.size();
  const std::size_t moves_needed =
      chooses_form_ ? dimension + dimension / 4 + 8 : 2 * dimension + 2;
  if (moves_ < (chooses_form_ && is_dense() && !last ? moves_needed : 3)) {
    return;  // Too little was seen: the next window adds to this one.
  }
  const std::vector<double> scales = scale_corrections();
  if (is_dense()) {
    fit_correlations(scales, moves_needed);
  } else {
    for (std::size_t i = 0; i < dimension; ++i) {
      diagonal_[i] *= scales[i];
    }
    // While a dense F is on trial the scales stay fixed for a long window, so they must have
    // settled.
    const auto [least, most] = std::minmax_element(scales.begin(), scales.end());
    dense_on_trial_ =
        chooses_form_ && !has_tried_dense_ && !last && *most < 8 * *least && suggests_correlation();
    set_form(dense_on_trial_);
  }
  clear();
}

bool MetricEstimator::update_from_draws() {
  const std::size_t size = scratch_.size();
  if (moves_ < 3 * size + 8) {
    return false;
  }
  // A walk needs about `size` moves for each independent draw. The fewer those are, the more their
  // covariance is shrunk toward the present shape.
  const auto d = static_cast<double>(size);
  const double shrinkage = d / (d + static_cast<double>(moves_) / d);
  double typical = 0;
  for (std::size_t i = 0; i < size; ++i) {
    typical += log_of(points_(i, i)) / d;
  }
  const double floor = shrinkage * exp_of(typical);
  Matrix covariance = Matrix::zero(lower_.size);
  for (std::size_t k = 0; k < covariance.values.size(); ++k) {
    const bool diagonal = k / size == k % size;
    covariance.values[k] = (1 - shrinkage) * points_(k / size, k % size) + (diagonal ? floor : 0);
  }
  const std::optional<Matrix> shape = is_dense() ? cholesky(covariance) : std::nullopt;
  const bool usable = floor > 0 && std::isfinite(floor) && (shape || !is_dense());
  if (usable && shape) {
    lower_ = product(lower_, *shape);
  }
  for (std::size_t i = 0; usable && i < diagonal_.size(); ++i) {
    diagonal_[i] *= std::sqrt((1 - shrinkage) * points_(i, i) + floor);
  }
  clear();
  return usable;
}

void MetricEstimator::clear() {
  points_.clear();
  gradients_.clear();
  sums_.clear();
  log_densities_.clear();
  moves_ = 0;
  diverged_ = false;
}

Preconditioner MetricEstimator::preconditioner() const {
  if (dense_on_trial_) {
    return Preconditioner::diagonal(row_lengths(lower_));
  }
  return is_dense() ? Preconditioner::dense(lower_) : Preconditioner::diagonal(diagonal_);
}

}  // namespace mhmc
