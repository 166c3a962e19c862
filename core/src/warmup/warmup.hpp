// Wraps a kernel from outside, and takes a block of chains through the stages of schedule.hpp.
#pragma once

#include <cstddef>
#include <numeric>
#include <vector>

#include "kernels/kernel.hpp"
#include "mhmc/settings.hpp"
#include "warmup/climb/block_climb.hpp"
#include "warmup/convergence_check.hpp"
#include "warmup/curvature_check.hpp"
#include "warmup/improper_check.hpp"
#include "warmup/metric.hpp"
#include "warmup/rescaler.hpp"
#include "warmup/schedule.hpp"
#include "warmup/step_size.hpp"
#include "warmup/stress_test.hpp"

namespace mhmc {

class Warmup {
 public:
  /// Puts the first guess of F in `chains`, if F is to be estimated. `first_chain` is the index of
  /// the first of them in the whole run. `rescaler` is null unless the target is to be rescaled.
  /// All blocks share it and the `survey`.
  Warmup(const Target& target, const SamplerSettings& settings, std::size_t first_chain,
         Chains& chains, Rescaler* rescaler, const std::shared_ptr<Survey>& survey);

  /// True once warm-up is over. Like a kernel, it can be cut off by the budget and resumed.
  bool resume(Chains& chains, Kernel& kernel, std::size_t& budget);

  const WarmupTasks& tasks() const { return tasks_; }
  /// Of all the chains together.
  std::size_t transitions() const {
    return std::accumulate(transitions_.begin(), transitions_.end(), std::size_t{0});
  }
  bool has_failed(const Chains& chains, std::size_t lane) const {
    return convergence_.has_failed(chains, lane);
  }
  LogDensityLevel level(std::size_t lane) const { return convergence_.level(lane); }

 private:
  /// Each stage returns false if the budget ran out, and then goes on from there when called again.
  bool run(Stage stage, Chains& chains, Kernel& kernel, std::size_t& budget);
  bool rescale(Chains& chains, std::size_t& budget);
  bool climb(Chains& chains, Kernel& kernel, std::size_t& budget);
  bool find_step_size(Chains& chains, Kernel& kernel, std::size_t& budget);
  bool run_window(std::size_t length, Chains& chains, Kernel& kernel, std::size_t& budget);
  bool update_metric(Chains& chains, Kernel& kernel);
  bool run_stress_test(std::size_t length, Chains& chains, Kernel& kernel, std::size_t& budget);

  /// Learns from a chain's latest transition.
  void observe(Chains& chains, LaneSet moved);
  void apply_metric(Chains& chains, Kernel& kernel, std::size_t lane) const;

  WarmupTasks tasks_;
  std::vector<Stage> schedule_;
  std::size_t stage_ = 0;
  /// Each chain's transitions so far, and how many of those came before the present window.
  std::vector<std::size_t> transitions_;
  std::size_t window_start_ = 0;

  Metric metric_;
  /// Shared by all the blocks of a sampler.
  Rescaler* rescaler_;
  BlockClimb climb_;
  StepSizeSearch step_size_search_;
  DualAveraging dual_averaging_;
  /// One for each chain if F is estimated, and otherwise none.
  std::vector<MetricEstimator> metrics_;
  CurvatureCheck curvature_;
  StressTest stress_test_;
  ImproperCheck improper_;
  ConvergenceCheck convergence_;
};

}  // namespace mhmc
