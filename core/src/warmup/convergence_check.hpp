// Tells whether warm-up has brought each chain to the bulk, and marks the chains that cannot move.
#pragma once

#include <cstddef>
#include <vector>

#include "kernels/chains.hpp"
#include "warmup/schedule.hpp"
#include "warmup/trend.hpp"

namespace mhmc {

class ConvergenceCheck {
 public:
  ConvergenceCheck(const WarmupTasks& tasks, const Chains& chains);

  /// Measures moves and rises from where the chains are now.
  void restart(const Chains& chains);
  /// Takes in a chain's transition number `count`.
  void observe(Chains& chains, std::size_t lane, std::size_t count);
  /// When every chain has made `count` transitions, sets `chains.frozen` for those in which some
  /// coordinate has not changed during the window.
  void end_window(Chains& chains, std::size_t count);

  /// A chain has failed if it is frozen, if its log density was still rising steadily, or if that
  /// has risen far since the last window began.
  bool has_failed(const Chains& chains, std::size_t lane) const;
  /// Over the second half of warm-up.
  LogDensityLevel level(std::size_t lane) const;

 private:
  /// Welford's running mean and sum of squared deviations.
  struct Heights {
    double count = 0;
    double mean = 0;
    double squares = 0;
  };

  WarmupTasks tasks_;
  Points window_start_;
  LaneValues log_density_before_last_window_;
  std::vector<Trend> trends_;
  std::vector<Heights> heights_;
};

}  // namespace mhmc
