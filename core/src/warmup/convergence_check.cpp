#include "warmup/convergence_check.hpp"

#include <cmath>

namespace mhmc {

ConvergenceCheck::ConvergenceCheck(const WarmupTasks& tasks, const Chains& chains)
    : tasks_(tasks),
      window_start_(chains.phase.position),
      log_density_before_last_window_(chains.phase.log_density),
      trends_(chains.size()),
      heights_(chains.size()) {}

void ConvergenceCheck::restart(const Chains& chains) {
  window_start_.copy(chains.phase.position);
  log_density_before_last_window_ = chains.phase.log_density;
}

void ConvergenceCheck::observe(Chains& chains, std::size_t lane, std::size_t count) {
  const double log_density = chains.phase.log_density.at(lane);
  const std::size_t left = tasks_.transitions - count;
  const std::size_t batch = last_window(tasks_.transitions);
  if (left == batch) log_density_before_last_window_.at(lane) = log_density;
  trends_[lane].observe(chains.info[lane], log_density);
  if (left < count) {
    auto& [seen, mean, squares] = heights_[lane];
    const double deviation = log_density - mean;
    mean += deviation / ++seen;
    squares += deviation * (log_density - mean);
  }
  if (left % batch == 0) trends_[lane].end_batch();
  if (tasks_.tunes_step_size && trends_[lane].is_crawling()) chains.frozen.at(lane) = 1;
}

void ConvergenceCheck::end_window(Chains& chains, std::size_t count) {
  // In a shorter window, a healthy chain may reject every proposal.
  const bool is_long_enough = tasks_.has_gradient
                                  ? count >= kShortWindow
                                  : last_window(tasks_.transitions) >= kGradientFreeWindow;
  if (!tasks_.tunes_step_size || !is_long_enough) return;
  for (std::size_t lane = 0; lane < chains.size(); ++lane) {
    bool is_frozen = trends_[lane].is_crawling();
    for (std::size_t i = 0; i < window_start_.dimension(); ++i) {
      is_frozen = is_frozen || chains.phase.position.at(lane, i) == window_start_.at(lane, i);
    }
    chains.frozen.at(lane) = is_frozen ? 1 : 0;
  }
  window_start_.copy(chains.phase.position);
}

bool ConvergenceCheck::has_failed(const Chains& chains, std::size_t lane) const {
  const double rise = chains.phase.log_density.at(lane) - log_density_before_last_window_.at(lane);
  // In the bulk of a normal, the difference of two log densities has an sd of sqrt(dimension).
  const double noise = 10 * std::sqrt(static_cast<double>(window_start_.dimension()));
  // With no warm-up, the whole way in from a random start is among the draws, so less is tolerated.
  const double tolerance = tasks_.transitions == 0 && tasks_.has_random_start ? 10 : 100;
  return chains.frozen.at(lane) > 0 || trends_[lane].is_rising() || rise > tolerance + noise;
}

LogDensityLevel ConvergenceCheck::level(std::size_t lane) const {
  const auto [count, mean, squares] = heights_[lane];
  return count < kShortWindow ? LogDensityLevel{}
                              : LogDensityLevel{mean, std::sqrt(squares / count)};
}

}  // namespace mhmc
