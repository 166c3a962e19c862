// Random-walk Metropolis: propose theta + epsilon F noise, and accept by the ratio of densities.
#include <cmath>

#include "dynamics/lane_preconditioner.hpp"
#include "kernels/kernel.hpp"
#include "kernels/momentum.hpp"
#include "math/block_size.hpp"

namespace mhmc {
namespace {

class RandomWalk final : public Kernel {
 public:
  RandomWalk(const Target& target, const KernelSettings& settings, const Chains& chains)
      : target_(target),
        jitter_(settings.jitter),
        f_(settings.dynamics.preconditioner, target.dimension(), chains.groups()),
        proposal_(target.dimension(), chains.groups()),
        noise_(proposal_.position),
        step_size_(chains.groups()) {}

  bool transition(Chains& chains, std::size_t& budget, Observer* observer) override;
  void abandon() override {}
  void set_preconditioner(std::size_t lane, const Preconditioner& f) override { f_.set(lane, f); }
  /// Gelman, Roberts and Gilks (1996).
  double step_for_unit_normal() const override {
    return 2.38 / std::sqrt(static_cast<double>(target_.dimension()));
  }

 private:
  void propose(Chains& chains);

  const Target& target_;
  double jitter_;
  LanePreconditioner f_;
  Phase proposal_;
  Points noise_;
  LaneValues step_size_;
};

void RandomWalk::propose(Chains& chains) {
  draw_noise(chains, noise_);
  proposal_.position.copy(chains.phase.position);
  for (std::size_t group = 0; group < chains.groups(); ++group) {
    step_size_[group] = chains.draw_step_size(group, jitter_);
    for (std::size_t i = 0; i < noise_.dimension(); ++i) {
      noise_[group][i] *= step_size_[group];
    }
    f_.add_product(group, noise_[group], proposal_.position[group]);
  }
  target_.evaluate(proposal_.position, &proposal_.log_density, nullptr);
}

bool RandomWalk::transition(Chains& chains, std::size_t& budget, Observer* observer) {
  if (budget == 0) {
    return false;
  }
  --budget;
  propose(chains);
  Phase& state = chains.phase;
  if (observer != nullptr) {
    observer->visit(state, LaneValues(chains.groups()));
    observer->visit(proposal_, step_size_);
  }
  for (std::size_t group = 0; group < chains.groups(); ++group) {
    const Lanes error = energy_error(-state.log_density[group], proposal_.energy(group));
    const Lanes acceptance = acceptance_of(error);
    const Mask accept = chains.draw_decision(group) < acceptance;
    state.take(group, accept, proposal_);
    std::size_t lane = 0;
    for (TransitionInfo& info : Chains::in_group(chains.info, group)) {
      info = {.log_density = state.log_density[group][lane],
              .energy = -state.log_density[group][lane],
              .energy_error = error[lane],
              .acceptance = acceptance[lane],
              .step_size = step_size_[group][lane],
              .steps = 1,
              .proposal_time = 1,
              .accepted = accept[lane]};
      ++lane;
    }
  }
  return true;
}

std::size_t one_step(const KernelSettings& /*settings*/, std::size_t /*dimension*/) { return 1; }

}  // namespace

extern const KernelType kRandomWalk{
    "random-walk", {}, kBlockLanes, one_step, make_kernel<RandomWalk>};

}  // namespace mhmc
