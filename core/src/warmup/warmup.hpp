// Wraps a kernel from outside, and tunes each chain's step size and F while it runs.
#pragma once

#include <cstddef>
#include <vector>

#include "mhmc/sampler.hpp"
#include "sampling/kernel.hpp"
#include "warmup/metric.hpp"
#include "warmup/step_size.hpp"

namespace mhmc {

class Warmup {
 public:
  /// Puts the first guess of F in `chains`, if F is to be estimated.
  Warmup(const Target& target, const SamplerSettings& settings, Chains& chains);

  /// True once warm-up is over. Like a kernel, it can be cut off by the budget and resumed.
  bool resume(Chains& chains, Kernel& kernel, Integrator& integrator, std::size_t& budget);
  std::size_t transitions() const { return done_; }

 private:
  void adapt(Chains& chains, Integrator& integrator);

  const Target& target_;
  std::size_t length_;
  std::size_t done_ = 0;
  bool tunes_step_;
  bool searching_;
  std::vector<std::size_t> window_ends_;
  StepSizeSearch search_;
  DualAveraging averaging_;
  std::vector<MetricEstimator> metrics_;
  Points start_;
};

}  // namespace mhmc
