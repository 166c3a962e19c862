// How far draws can be trusted. R-hat and the bulk and tail ESS follow Vehtari, Gelman, Simpson,
// Carpenter and Bürkner (2021), as R's posterior package computes them.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "mhmc/target.hpp"

namespace mhmc {

/// A summary of one coordinate. What the draws cannot tell is NaN.
struct Diagnostics {
  double mean;
  double sd;
  double q5;
  double q50;
  double q95;
  /// The Monte Carlo standard error of the mean.
  double mcse_mean;
  /// The effective sample size of the rank-normalised, split chains.
  double ess_bulk;
  /// The lesser of the effective sample sizes of the 5% and 95% quantiles.
  double ess_tail;
  /// The effective sample size of the draws as they are: not split, and not ranked.
  double ess_raw;
  /// The greater of the rank-normalised split R-hat of the draws and of the folded draws.
  double rhat;
};

/// `draws` holds `chains` chains of one length, end to end.
///
/// If a chain never moves, MCSE, ESS and R-hat are NaN. Whole numbers are excused so long as some
/// chain moves, since a count may well stay at 0. If a draw is not finite, everything is NaN.
Diagnostics diagnose(std::span<const double> draws, std::size_t chains);

/// The least raw ESS of the coordinates and of their squared deviations from their means.
struct LeastEss {
  /// 0 if the chains have plainly not mixed, and NaN if they are too short to tell.
  double ess;
  std::size_t coordinate;
  /// Whether it is that of the squared deviations.
  bool squared;
};

/// `draws` holds one coordinate's `chains` chains, end to end.
LeastEss least_ess(std::span<const double> draws, std::size_t chains);

/// `LeastEss` of one growing chain, in constant memory. A long chain is kept as means of batches.
class RunningLeastEss {
 public:
  explicit RunningLeastEss(std::size_t dimension);
  /// One row for each draw.
  void add(std::span<const double> rows);
  LeastEss read() const;

 private:
  std::size_t dimension_;
  std::size_t capacity_;
  /// For each coordinate: its first draw, then the sums of the first four powers of the gap to it.
  std::vector<double> sums_;
  /// For each coordinate: the batches' means of that gap, then those of its square.
  std::vector<double> means_;
  std::size_t batch_size_ = 1;
  std::size_t count_ = 0;
};

/// A step size for the diagonal F `scales`, from chains that each tuned a step size and a diagonal
/// F (one row of `diagonals`): the median of the largest that lengthens no coordinate's step.
double pooled_step_size(std::span<const double> step_sizes, std::span<const double> diagonals,
                        std::span<const double> scales);

/// Each chain's autocorrelation at lags 0 to `max_lag`, averaged. NaN if a chain never moves.
std::vector<double> autocorrelation(std::span<const double> draws, std::size_t chains,
                                    std::size_t max_lag);

/// The mean and the covariance, with divisor n. `columns` goes by coordinate, then by draw.
Moments moments_of(std::span<const double> columns, std::size_t dimension);

/// The maximum mean discrepancy (not its square) under the kernel k(x, y) = (1 + x'y)^2, which
/// sees a distribution only through its first two moments.
double quadratic_mmd(const Moments& a, const Moments& b);

}  // namespace mhmc
