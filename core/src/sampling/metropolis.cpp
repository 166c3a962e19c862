#include "sampling/metropolis.hpp"

#include <algorithm>

#include "mhmc/lane_math.hpp"

namespace mhmc {

MetropolisKernel::MetropolisKernel(const Chains& chains, std::size_t steps, double jitter)
    : steps_(steps),
      jitter_(jitter),
      proposal_(chains.phase),
      start_energy_(chains.groups()),
      step_size_(chains.groups()) {}

bool MetropolisKernel::transition(Chains& chains, Integrator& integrator, std::size_t& budget,
                                  Observer* observer) {
  // Draw p ~ N(0, I), and set out under the chain's own sign of G.
  if (steps_left_ == 0) {
    for (std::size_t group = 0; group < chains.groups(); ++group) {
      chains.draw_momentum(group);
      start_energy_[group] = chains.phase.energy(group);
      step_size_[group] = chains.draw_step_size(group, jitter_);
      integrator.set_step(group, step_size_[group], chains.field_sign[group]);
    }
    proposal_.copy(chains.phase);
    steps_left_ = steps_;
    if (observer != nullptr) {
      observer->visit(proposal_, LaneValues(chains.groups()));
    }
  }

  // Take L leapfrog steps.
  const std::size_t steps = std::min(steps_left_, budget);
  integrator.advance(proposal_, steps, observer);
  budget -= steps;
  steps_left_ -= steps;
  if (steps_left_ > 0) {
    return false;
  }

  // Accept with probability min(1, exp(-change in H)). The proposal flips p and G, which makes it
  // its own inverse, and both flip again after the test. So G keeps its sign on acceptance and
  // flips on rejection; p is about to be drawn afresh.
  for (std::size_t group = 0; group < chains.groups(); ++group) {
    const Lanes error = energy_error(start_energy_[group], proposal_.energy(group));
    const Lanes acceptance = acceptance_of(error);
    const Mask accept = chains.draw_decision(group) < acceptance;
    chains.phase.take(group, accept, proposal_);
    report(chains, group, error, acceptance, accept);
    chains.field_sign[group] *= select(accept, 1, -1);
  }
  return true;
}

void MetropolisKernel::report(Chains& chains, std::size_t group, Lanes error, Lanes acceptance,
                              Mask accept) const {
  const Lanes energy = start_energy_[group] + select(accept, error, 0);
  std::size_t lane = 0;
  for (TransitionInfo& info : Chains::in_group(chains.info, group)) {
    info.log_density = chains.phase.log_density[group][lane];
    info.energy = energy[lane];
    info.energy_error = error[lane];
    info.acceptance = acceptance[lane];
    info.step_size = step_size_[group][lane];
    info.steps = static_cast<std::uint32_t>(steps_);
    info.proposal_time = static_cast<std::int32_t>(steps_);
    info.tree_depth = 0;
    info.stop_reason = StopReason::kNone;
    info.field_sign = static_cast<std::int8_t>(chains.field_sign[group][lane]);
    info.accepted = accept[lane];
    info.divergent = error[lane] > kDivergentEnergyError;
    ++lane;
  }
}

}  // namespace mhmc
