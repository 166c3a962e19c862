// How long a default run goes on. After each round the caller judges every coordinate. If some are
// unmixed and none is hopeless, it drops every other draw and refills the chains at twice the thin,
// which gives the very draws of a run that had that thin from the start.
#pragma once

#include <cstddef>
#include <span>

namespace mhmc {

/// What a run has done so far.
struct RunCost {
  /// The sum of the chains' `Sampler::operations`.
  double operations;
  std::size_t chains;
  std::size_t warmup;
  std::size_t draws;
  std::size_t thin;
};

/// The greatest thin that doubling may reach. Going on may cost about two seconds of one core, or
/// as much again as warm-up and the first round, whichever is more.
std::size_t affordable_thin(const RunCost& cost);

enum class MixingVerdict {
  kMixed,
  kUnmixed,
  /// No affordable run would mix: a chain is frozen, or the chains keep apart.
  kHopeless,
};

/// `draws` holds one coordinate's `chains` chains, end to end. At a `thin` of 1 they have mixed if
/// R-hat and the ESS give no cause for a warning, and after that only if they do so with a margin.
/// A run with adaptive steps needs a wider margin, and from the start.
MixingVerdict judge_mixing(std::span<const double> draws, std::size_t chains, std::size_t thin,
                           std::size_t most_thin, bool has_adaptive_steps = false);

}  // namespace mhmc
