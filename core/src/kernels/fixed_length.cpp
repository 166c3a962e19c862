// Algorithm 1 of the paper: a trajectory of fixed length, then accept or reject.
#include <algorithm>

#include "dynamics/tempering.hpp"
#include "kernels/kernel.hpp"
#include "kernels/momentum.hpp"
#include "math/block_size.hpp"

namespace mhmc {
namespace {

class FixedLength final : public HamiltonianKernel {
 public:
  FixedLength(const Target& target, const KernelSettings& settings, const Chains& chains)
      : HamiltonianKernel(target, settings, chains),
        steps_(settings.steps.value_or(1)),
        jitter_(settings.jitter),
        persistence_(settings.persistence),
        tempering_(settings.tempering, steps_),
        proposal_(chains.phase),
        start_energy_(chains.groups()),
        step_size_(chains.groups()) {}

  bool transition(Chains& chains, std::size_t& budget, Observer* observer) override;
  void abandon() override { steps_left_ = 0; }

 private:
  void report(Chains& chains, std::size_t group, Lanes error, Lanes acceptance, Mask accept) const;

  std::size_t steps_;
  double jitter_;
  double persistence_;
  Tempering tempering_;
  std::size_t steps_left_ = 0;
  Phase proposal_;
  LaneValues start_energy_;
  LaneValues step_size_;
};

bool FixedLength::transition(Chains& chains, std::size_t& budget, Observer* observer) {
  // Draw p ~ N(0, I), and set out under the chain's own sign of G.
  if (steps_left_ == 0) {
    refresh_momentum(chains, persistence_, proposal_.momentum);
    for (std::size_t group = 0; group < chains.groups(); ++group) {
      start_energy_[group] = chains.phase.energy(group);
      step_size_[group] = chains.draw_step_size(group, jitter_);
      integrator()->set_step(group, step_size_[group], chains.field_sign[group]);
    }
    proposal_.copy(chains.phase);
    steps_left_ = steps_;
    if (observer != nullptr) {
      observer->visit(proposal_, LaneValues(chains.groups()));
    }
  }

  // Take L leapfrog steps.
  const std::size_t steps = std::min(steps_left_, budget);
  tempering_.advance(*integrator(), proposal_, steps_ - steps_left_, steps, observer);
  budget -= steps;
  steps_left_ -= steps;
  if (steps_left_ > 0) {
    return false;
  }

  // Accept with probability min(1, exp(-change in H)). The proposal flips p and G, which makes it
  // its own inverse, and both flip again after the test. So they keep their signs on acceptance
  // and flip on rejection, which for p matters only if it persists.
  for (std::size_t group = 0; group < chains.groups(); ++group) {
    const Lanes error = energy_error(start_energy_[group], proposal_.energy(group));
    const Lanes acceptance = acceptance_of(error);
    const Mask accept = chains.draw_decision(group) < acceptance;
    chains.phase.take(group, accept, proposal_);
    report(chains, group, error, acceptance, accept);
    chains.field_sign[group] *= select(accept, 1, -1);
    if (persistence_ > 0) {
      flip_momentum(chains, group, ~accept);
    }
  }
  return true;
}

void FixedLength::report(Chains& chains, std::size_t group, Lanes error, Lanes acceptance,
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

std::size_t steps_of_trajectory(const KernelSettings& settings, std::size_t /*dimension*/) {
  return settings.steps.value_or(1);
}

}  // namespace

extern const KernelType kFixedLength{
    "fixed-length", {.gradient = true}, kBlockLanes, steps_of_trajectory, make_kernel<FixedLength>};

// One step with no field proposes theta + epsilon^2 / 2 F F' grad log p + epsilon F noise, and the
// change in kinetic energy is the log of the ratio of that proposal's densities.
extern const KernelType kMala{
    "mala", {.gradient = true}, kBlockLanes, steps_of_trajectory, make_kernel<FixedLength>};

}  // namespace mhmc
