// Estimates one chain's F from its draws and from the gradients at them.
//
// For a normal target with covariance S, the covariances of any set of points and of their
// gradients satisfy S C_gradient S = C_point, whether or not the chain has mixed. Solving that for
// S finds scales in a few draws where C_point alone needs hundreds. The idea is nutpie's.
#pragma once

#include <cstddef>
#include <vector>

#include "mhmc/preconditioner.hpp"
#include "sampling/chains.hpp"
#include "warmup/covariance.hpp"

namespace mhmc {

class MetricEstimator {
 public:
  /// The first guess comes from the gradient at the chain's start.
  MetricEstimator(const Chains& chains, std::size_t lane, bool dense);

  void observe(const Chains& chains);
  /// Takes in the window that has just ended, and starts a new one.
  void update();
  Preconditioner preconditioner() const;

 private:
  bool is_dense() const { return lower_.size > 0; }
  std::vector<double> scale_corrections() const;

  std::size_t lane_;
  /// F is one of these two, and the other is empty.
  std::vector<double> diagonal_;
  Matrix lower_;
  /// In the coordinates that the present F whitens, where the sums are well conditioned.
  RunningCovariance points_;
  RunningCovariance gradients_;
  RunningCovariance log_densities_{1, false};
  std::vector<double> scratch_;
  std::size_t moves_ = 0;
  bool diverged_ = false;
};

}  // namespace mhmc
