// Wraps a kernel from outside: takes each chain to the bulk, then tunes its step size and F.
#pragma once

#include <cstddef>
#include <numeric>
#include <optional>
#include <vector>

#include "kernels/kernel.hpp"
#include "mhmc/settings.hpp"
#include "warmup/ascent.hpp"
#include "warmup/climb/climb.hpp"
#include "warmup/metric.hpp"
#include "warmup/runaway.hpp"
#include "warmup/step_size.hpp"
#include "warmup/stress_test.hpp"

namespace mhmc {

class Warmup {
 public:
  /// Puts the first guess of F in `chains`, if F is to be estimated. `first_chain` is the index of
  /// the first of them in the whole run.
  Warmup(const Target& target, const SamplerSettings& settings, std::size_t first_chain,
         Chains& chains);

  /// True once warm-up is over. Like a kernel, it can be cut off by the budget and resumed.
  bool resume(Chains& chains, Kernel& kernel, std::size_t& budget);
  bool tunes_step() const { return tunes_step_; }
  bool has_length() const { return length_ > 0; }
  /// Of all the chains together.
  std::size_t transitions() const {
    return std::accumulate(counts_.begin(), counts_.end(), std::size_t{0});
  }
  /// Whether a chain has yet to reach the bulk: it was still rising steadily, or has risen far
  /// since the last tenth of warm-up began, or in spite of tuning a coordinate has not moved since
  /// then.
  bool has_failed(const Chains& chains, std::size_t lane) const;

 private:
  bool climb(Chains& chains, Kernel& kernel, std::size_t& budget);
  bool find_step_size(Chains& chains, Kernel& kernel, std::size_t& budget);
  /// After a chain's transition number `count`.
  void observe(Chains& chains, std::size_t lane, std::size_t count);
  void end_window(Chains& chains, Kernel& kernel, bool updates_metric);
  void apply_metric(Chains& chains, Kernel& kernel, std::size_t lane) const;

  const Target& target_;
  KernelStatistics statistics_;
  std::size_t length_;
  /// Transitions before the window under way, and each chain's so far.
  std::size_t done_ = 0;
  std::vector<std::size_t> counts_;
  /// The chains that have yet to reach the window's end.
  LaneSet behind_ = 0;
  bool tunes_step_;
  std::uint64_t seed_;
  std::size_t first_chain_;
  bool has_arbitrary_start_;
  /// The chains that have yet to climb, of which the last is under way.
  std::size_t unclimbed_;
  std::optional<Climb> climb_;
  bool searching_;
  std::vector<std::size_t> window_ends_;
  StepSizeSearch search_;
  DualAveraging averaging_;
  std::vector<MetricEstimator> metrics_;
  RunawayWatch runaway_;
  StressTest stress_test_;
  Points window_start_;
  /// The log densities when the last stretch began.
  LaneValues late_heights_;
  std::vector<Ascent> ascents_;
};

}  // namespace mhmc
