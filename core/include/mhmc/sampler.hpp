// Runs chains of magnetic HMC.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

#include "mhmc/draws.hpp"
#include "mhmc/integrator.hpp"
#include "mhmc/targets.hpp"
#include "mhmc/trajectory.hpp"

namespace mhmc {

/// The settings that can change while a sampler runs.
struct KernelSettings {
  Dynamics dynamics{};
  double step_size = 0;
  std::size_t steps = 0;
  /// Each trajectory scales the step size by a uniform factor within 1 - jitter and 1 + jitter.
  double jitter = 0;
};

struct SamplerSettings {
  KernelSettings kernel{};
  std::size_t chains = 4;
  /// The index of the first chain, so that several samplers can share one run.
  std::size_t first_chain = 0;
  std::uint64_t seed = 0;
  /// Transitions to drop at the start.
  std::size_t warmup = 0;
  /// One transition in this many is kept.
  std::size_t thin = 1;
  /// Empty, one point for all chains, or one for each, row by row.
  std::vector<double> init{};
};

/// One transition of one chain, in full.
struct Transition {
  TransitionInfo info;
  Path path;
  /// The row of the path that was proposed.
  std::size_t proposal_index = 0;
  /// Where the chain is afterwards.
  std::vector<double> position;
};

class ChainBlock;

/// A chain's draws depend only on the target, the settings, the seed and the chain's index.
class Sampler {
 public:
  Sampler(TargetPointer target, const SamplerSettings& settings);
  Sampler(const Sampler&) = delete;
  Sampler& operator=(const Sampler&) = delete;
  ~Sampler();

  /// The next `count` draws of each chain. They stay valid until the next call.
  const Draws& run(std::size_t count);

  /// `run` in slices: `schedule`, then `resume` until it returns true, then `draws`.
  void schedule(std::size_t count);
  /// Works for at most `budget` leapfrog steps of a block of chains.
  bool resume(std::size_t budget);
  const Draws& draws() const { return draws_; }

  /// One transition of each chain, with its path.
  std::vector<Transition> step(std::size_t subdivisions = 1);

  /// Positions and field signs carry over. Bad settings throw and change nothing.
  void set(const KernelSettings& settings);

  const Target& target() const { return *target_; }
  const Totals& totals(std::size_t chain) const;
  /// Finished transitions of all chains together, warm-up included.
  std::uint64_t progress() const;

 private:
  TargetPointer target_;
  std::size_t chains_;
  std::vector<std::unique_ptr<ChainBlock>> blocks_;
  Draws draws_;
};

}  // namespace mhmc
