// Runs chains of magnetic HMC, or of the samplers that it is compared with.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "mhmc/draws.hpp"
#include "mhmc/integrator.hpp"
#include "mhmc/targets.hpp"
#include "mhmc/trajectory.hpp"

namespace mhmc {

/// The settings that can change while a sampler runs.
struct KernelSettings {
  Dynamics dynamics{};
  /// Without it, warm-up tunes one for each chain.
  std::optional<double> step_size{};
  /// The length of the fixed-length kernel's trajectories.
  std::optional<std::size_t> steps{};
  /// Each trajectory scales the step size by a uniform factor within 1 - jitter and 1 + jitter.
  double jitter = 0;
  /// The most times that a No-U-Turn trajectory may double.
  std::size_t max_depth = 10;
  /// "fixed-length", "no-u-turn", "mala", "random-walk" or "gibbs". Left empty, it is the first if
  /// `steps` is given, and otherwise the second.
  std::string name{};
  /// The share of the last momentum that a fixed-length trajectory keeps.
  double persistence = 0;
  /// The factor by which the momentum is heated in the middle of a fixed-length trajectory.
  double tempering = 1;
};

/// What warm-up estimates for F. With kUnit it leaves F as given. With kAuto each chain keeps a
/// diagonal F unless correlations make a dense one pay.
enum class Metric { kUnit, kDiagonal, kDense, kAuto };

struct SamplerSettings {
  KernelSettings kernel{};
  std::size_t chains = 4;
  /// The index of the first chain, so that several samplers can share one run.
  std::size_t first_chain = 0;
  std::uint64_t seed = 0;
  /// Transitions that are spent on tuning, or just dropped, at the start.
  std::size_t warmup = 0;
  /// One transition in this many is kept.
  std::size_t thin = 1;
  /// Empty, one point for all chains, or one for each, row by row.
  std::vector<double> init{};
  Metric metric = Metric::kUnit;
  /// The mean acceptance that the step size is tuned to.
  double target_acceptance = 0.8;
};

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

  const Target& target() const { return *target_; }
  KernelStatistics statistics() const;
  Totals totals(std::size_t chain) const;
  Tuning tuning(std::size_t chain) const;
  /// Finished transitions of all chains together, warm-up included.
  std::uint64_t progress() const;

 private:
  const ChainBlock& block_of(std::size_t chain) const;

  TargetPointer target_;
  /// What finds starts and climbs: the target, or its density alone if the kernel takes no more.
  TargetPointer guide_;
  std::size_t chains_;
  std::size_t block_lanes_;
  std::vector<std::unique_ptr<ChainBlock>> blocks_;
  Draws draws_;
};

}  // namespace mhmc
