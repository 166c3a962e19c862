// Draws and their statistics, in columns.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

namespace mhmc {

/// Why a No-U-Turn tree stopped growing.
enum class StopReason : std::uint8_t {
  /// The kernel builds no tree.
  kNone,
  /// The whole trajectory turned back on itself.
  kUTurn,
  /// A part of the last doubling did, so that doubling was dropped.
  kSubtreeUTurn,
  kDivergence,
  kMaxDepth,
  /// An adaptive step would have been halved less often on the way back, so its doubling was
  /// dropped.
  kIrreversible,
};

/// What one transition of one chain did.
struct TransitionInfo {
  /// The log density of the draw.
  double log_density = 0;
  /// H of the draw.
  double energy = 0;
  /// H of the proposal less H of the start.
  double energy_error = 0;
  /// The probability of accepting; under the No-U-Turn rule, its mean over the trajectory.
  double acceptance = 0;
  double step_size = 0;
  /// Leapfrog steps; in a kernel that takes none, evaluations of the density.
  std::uint32_t steps = 0;
  /// Steps from the start to the proposal; negative if it lies behind.
  std::int32_t proposal_time = 0;
  /// Doublings under the No-U-Turn rule, and otherwise 0.
  std::uint8_t tree_depth = 0;
  /// The field's sign along the trajectory.
  std::int8_t field_sign = 1;
  bool accepted = false;
  bool divergent = false;
  StopReason stop_reason = StopReason::kNone;
  /// Under the No-U-Turn rule, the most that H rose above the start while it was finite.
  double largest_finite_error = 0;
  /// The share of the tree's steps that were halved. `steps` counts every leapfrog step tried.
  double halved_share = 0;

  /// A stable step on a normal never errs by 20, which is met far more often than a divergence.
  /// The error at a wall is infinite at once, and so is not taken for a step that is too long.
  bool is_unstable() const { return largest_finite_error > 20; }
};

/// What a kernel declares of its TransitionInfo. Whatever it has no use for keeps its default.
struct KernelStatistics {
  /// `steps` counts gradients, `energy` includes a momentum, and a path can be divergent.
  bool gradient = false;
  /// It fills `tree_depth` and `stop_reason`, and `acceptance` is a mean over the path.
  bool tree = false;
  /// It can reject, so that its step size can be tuned by `acceptance`.
  bool rejection = true;
  /// It is a user's code, which moves in the user's coordinates and gets a gradient with each
  /// density.
  bool custom = false;
};

/// Each statistic holds `count` values of chain 0, then of chain 1, and so on.
struct Draws {
  /// Sizes the columns. Nothing is allocated if a batch this large was held before.
  void resize(std::size_t chain_count, std::size_t draw_count, std::size_t coordinate_count);
  void record(std::size_t chain, std::size_t draw, const TransitionInfo& info);

  std::span<const double> of(std::size_t coordinate, std::size_t chain) const {
    return {positions.data() + (coordinate * chains + chain) * count, count};
  }

  std::size_t chains = 0;
  std::size_t count = 0;
  std::size_t dimension = 0;
  /// By coordinate, then by chain, then by draw.
  std::vector<double> positions;
  std::vector<double> log_density;
  std::vector<double> energy;
  std::vector<double> energy_error;
  std::vector<double> acceptance;
  std::vector<double> step_size;
  std::vector<std::uint32_t> steps;
  std::vector<std::uint8_t> tree_depth;
  std::vector<std::int8_t> field_sign;
  std::vector<std::uint8_t> accepted;
  std::vector<std::uint8_t> divergent;
};

/// The mean and sd of a chain's log density.
struct LogDensityLevel {
  double mean = 0;
  double sd = 0;
};

/// Counts over every transition of a chain after warm-up, those dropped by thinning included.
struct Totals {
  std::uint64_t transitions = 0;
  std::uint64_t accepted = 0;
  std::uint64_t divergences = 0;
  std::uint64_t gradient_evaluations = 0;
  std::uint64_t depth_limit_hits = 0;
  /// Trajectories that the implicit integrator cut off. They count as divergences too.
  std::uint64_t failed_solves = 0;
  double acceptance_sum = 0;
  /// A coordinate along which the gradient has never changed, as on an improper density.
  std::optional<std::size_t> flat_coordinate{};
  /// The chain had not reached the bulk when warm-up ended.
  bool failed_warmup = false;
  /// With a gradient or without.
  std::uint64_t density_evaluations = 0;
  /// Whether the chain now takes adaptive steps.
  bool adaptive_steps = false;
  /// Over the second half of warm-up. Both are 0 if that had fewer than ten transitions.
  LogDensityLevel warmup_level{};
  /// Whether F is dense in the coordinates that the chain moves in, which may be rescaled ones.
  bool dense_metric = false;
  /// No-U-Turn's divergences at a point of zero density, with no large error on the way there.
  std::uint64_t wall_hits = 0;
};

}  // namespace mhmc
