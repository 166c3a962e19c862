// Takes one block of chains through warm-up, thinning and drawing.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "dynamics/path_recorder.hpp"
#include "kernels/chains.hpp"
#include "kernels/kernel.hpp"
#include "math/block_size.hpp"
#include "mhmc/sampler.hpp"
#include "sampling/tally.hpp"
#include "warmup/warmup.hpp"

namespace mhmc {

class ChainBlock {
 public:
  /// Holds chains `first` to `first + count` of a sampler.
  ChainBlock(const Target& target, const Target& warmup_target, const SamplerSettings& settings,
             std::size_t first, std::size_t count, Rescaler* rescaler,
             const std::shared_ptr<Survey>& survey);

  void set(const KernelSettings& settings);
  void set_thin(std::size_t thin) { thin_ = thin; }

  void begin_batch();
  void begin_step(std::size_t subdivisions);
  /// Goes on with the step, or fills this block's chains of `draws`. False if the budget ran out.
  bool resume(Draws& draws, std::size_t& budget);
  /// Adds nothing unless a step has just been finished.
  void report_step(std::vector<Transition>& out);

  const KernelSettings& settings() const { return settings_; }
  Totals totals(std::size_t lane) const;
  Tuning tuning(std::size_t lane) const;
  std::uint64_t progress() const;

 private:
  /// A transition whose path is wanted.
  struct Step {
    PathRecorder recorder;
    std::size_t subdivisions;
    bool done = false;
  };

  bool advance(Draws& draws, std::size_t& budget);
  bool fill(Draws& draws, std::size_t& budget);
  void count(LaneSet moved);
  const Points& constrained_positions();

  const Target& target_;
  /// The same target if it is a rescaled one, or else null.
  const Rescaled* rescaled_;
  std::size_t first_;
  std::size_t thin_;
  bool may_turn_dense_;
  KernelSettings settings_;
  KernelStatistics statistics_;
  Chains chains_;
  Warmup warmup_;
  Tally tally_;
  std::unique_ptr<Kernel> kernel_;
  Points constrained_;
  /// What rescaling adds to the log density at those points. Draws are reported without it.
  LaneValues log_jacobians_;
  std::optional<Step> step_;
  bool warm_ = false;
  std::array<std::size_t, kBlockLanes> since_kept_{};
  std::array<std::size_t, kBlockLanes> drawn_{};
  /// The chains that still owe the batch a draw.
  LaneSet unfilled_ = 0;
};

}  // namespace mhmc
