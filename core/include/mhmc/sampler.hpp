// Runs chains of magnetic HMC, or of the samplers that it is compared with.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

#include "mhmc/draws.hpp"
#include "mhmc/settings.hpp"
#include "mhmc/targets.hpp"
#include "mhmc/trajectory.hpp"

namespace mhmc {

/// The step size and F that one chain uses, whether given or tuned.
struct Tuning {
  double step_size;
  Preconditioner preconditioner;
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
class Rescaler;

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
  /// `step` in slices: `schedule_step`, then `resume` until it returns true, then `transitions`.
  void schedule_step(std::size_t subdivisions = 1);
  std::vector<Transition> transitions();

  /// Positions and field signs carry over, and so do the step sizes and a tuned F unless new ones
  /// are given. Bad settings throw and change nothing.
  void set(const KernelSettings& settings);
  /// From now on, one transition in `thin` is kept.
  void set_thin(std::size_t thin);

  const Target& target() const { return *target_; }
  KernelStatistics statistics() const;
  Totals totals(std::size_t chain) const;
  /// If the chains are rescaled, F is a diagonal one that suits the model's own coordinates.
  Tuning tuning(std::size_t chain) const;
  /// Whether the chains move in rescaled coordinates. Known once warm-up has begun.
  bool is_rescaled() const;
  /// An estimate of a chain's work since warm-up, as Target::operations counts it.
  double operations(std::size_t chain) const;
  /// Finished transitions of all chains together, warm-up included.
  std::uint64_t progress() const;

 private:
  const ChainBlock& block_of(std::size_t chain) const;

  /// Null unless group effects are to be rescaled.
  std::unique_ptr<Rescaler> rescaler_;
  TargetPointer target_;
  /// The target on which starts are found and climbed. For a kernel that uses no gradient, its
  /// gradient comes from finite differences.
  TargetPointer warmup_target_;
  std::size_t chains_;
  std::size_t block_lanes_;
  std::vector<std::unique_ptr<ChainBlock>> blocks_;
  Draws draws_;
};

}  // namespace mhmc
