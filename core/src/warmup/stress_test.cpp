#include "warmup/stress_test.hpp"

#include <algorithm>
#include <cmath>

#include "kernels/momentum.hpp"

namespace mhmc {
namespace {

constexpr double kHighMomentum = 4.6;
constexpr std::size_t kSteps = 8;
constexpr double kLowering = 0.85;
/// The step size is lowered by at most this factor. A divergence that remains at that size, as at a
/// wall or in a funnel, is left to the warning about divergences.
constexpr std::size_t kMaxSlowdown = 5;

}  // namespace

StressTest::StressTest(const Chains& chains) : phase_(chains.phase), diverged_(chains.groups()) {}

void StressTest::draw_high_momentum(Chains& chains, LaneSet lanes) const {
  const std::size_t dimension = phase_.position.dimension();
  // Each axis has its turn in both directions; several at once where there are many.
  const std::size_t at_once = std::min<std::size_t>(1 + dimension / 12, 8);
  refresh_momentum(chains, lanes);
  chains.has_momentum = false;
  for (std::size_t group = 0; group < chains.groups(); ++group) {
    for (std::size_t k = 0; k < at_once; ++k) {
      const std::size_t axis = (done_ / 2 * at_once + k) % dimension;
      Lanes& p = chains.phase.momentum[group][axis];
      p = (done_ % 2 == 0 ? kHighMomentum : -kHighMomentum) + 0.3 * p;
    }
  }
}

bool StressTest::integrate(const Chains& chains, Integrator& integrator,
                           const LaneValues& step_size, std::size_t steps, std::size_t& budget) {
  phase_.copy(chains.phase);
  std::vector<Mask> stable = diverged_;
  // A short first step, by multiples of the golden ratio, lets the others land anywhere on a slope.
  const double first = std::fmod(0.618034 * static_cast<double>(done_ + 1), 1);
  for (std::size_t step = 0; step < steps; ++step) {
    for (std::size_t group = 0; group < chains.groups(); ++group) {
      const Lanes size = step_size[group] * (step == 0 ? first : 1);
      integrator.set_step(group, size, chains.field_sign[group]);
      phase_.position.vacate(group, ~stable[group]);
    }
    integrator.advance(phase_, 1);
    budget -= std::min<std::size_t>(budget, 1);
    for (std::size_t group = 0; group < chains.groups(); ++group) {
      const Lanes error = energy_error(chains.phase.energy(group), phase_.energy(group));
      stable[group] = stable[group] & (error < kDivergentEnergyError);
    }
  }
  bool some = false;
  for (std::size_t group = 0; group < chains.groups(); ++group) {
    diverged_[group] = diverged_[group] & ~stable[group];
    some = some || any(diverged_[group]);
  }
  return some;
}

bool StressTest::resume(std::size_t trajectories, LaneSet lanes, Chains& chains,
                        Integrator& integrator, std::size_t& budget) {
  if (done_ == 0) {
    tuned_ = chains.step_size;
  }
  for (; done_ < trajectories && lanes != 0; ++done_) {
    if (budget == 0) {
      return false;
    }
    draw_high_momentum(chains, lanes);
    LaneValues least = tuned_;
    for (std::size_t group = 0; group < chains.groups(); ++group) {
      diverged_[group] = mask_of(lanes, group);
      least[group] = tuned_[group] / kMaxSlowdown;
    }
    if (!integrate(chains, integrator, chains.step_size, kSteps, budget)) {
      continue;
    }
    const std::vector<Mask> diverged = diverged_;
    integrate(chains, integrator, least, kSteps * kMaxSlowdown, budget);
    for (std::size_t group = 0; group < chains.groups(); ++group) {
      const Mask curable = diverged[group] & ~diverged_[group];
      Lanes& step = chains.step_size[group];
      step = max(step * select(curable, kLowering, 1), least[group]);
    }
  }
  return true;
}

}  // namespace mhmc
