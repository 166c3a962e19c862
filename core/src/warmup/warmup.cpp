#include "warmup/warmup.hpp"

#include <algorithm>

#include "warmup/runaway.hpp"
#include "warmup/schedule.hpp"

namespace mhmc {

Warmup::Warmup(const Target& target, const SamplerSettings& settings, Chains& chains)
    : target_(target),
      length_(settings.warmup),
      tunes_step_(!settings.kernel.step_size),
      searching_(tunes_step_),
      search_(chains),
      averaging_(chains.groups(), settings.target_acceptance),
      start_(chains.phase.position) {
  if (settings.metric == Metric::kUnit) {
    return;
  }
  window_ends_ = window_ends(length_);
  for (std::size_t lane = 0; lane < chains.size(); ++lane) {
    metrics_.emplace_back(chains, lane, settings.metric == Metric::kDense);
    chains.tuned_preconditioners.push_back(metrics_.back().preconditioner());
  }
}

bool Warmup::resume(Chains& chains, Kernel& kernel, Integrator& integrator, std::size_t& budget) {
  while (done_ < length_) {
    if (searching_) {
      if (!search_.resume(chains, integrator, budget)) {
        return false;
      }
      searching_ = false;
      averaging_.restart(chains);
    }
    if (!kernel.transition(chains, integrator, budget, nullptr)) {
      return false;
    }
    ++done_;
    if (tunes_step_ || !metrics_.empty()) {
      adapt(chains, integrator);
    }
  }
  return true;
}

void Warmup::adapt(Chains& chains, Integrator& integrator) {
  const bool window_over = std::binary_search(window_ends_.begin(), window_ends_.end(), done_);
  require_no_runaway(target_, chains, start_, window_over);
  if (tunes_step_) {
    averaging_.update(chains);
    if (window_over || done_ == length_) {
      averaging_.settle(chains);
    }
    searching_ = window_over;
  }
  for (std::size_t lane = 0; lane < metrics_.size(); ++lane) {
    metrics_[lane].observe(chains);
    if (window_over) {
      metrics_[lane].update();
      chains.tuned_preconditioners[lane] = metrics_[lane].preconditioner();
      integrator.set_preconditioner(lane, chains.tuned_preconditioners[lane]);
    }
  }
}

}  // namespace mhmc
