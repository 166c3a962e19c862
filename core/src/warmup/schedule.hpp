// The stages of a warm-up, in order, as plain data.
//
//   rescale | climb | 10 10 ... 10 | 25 | 50 | 100 | ... | a tenth of warm-up | stress test
//
// Each number is a window of transitions, after which F is updated and the step size is searched
// for again. The short windows find the scales, and the doubling ones refine them. The last
// transitions tune the step size alone.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace mhmc {

enum class StageKind : std::uint8_t {
  /// Finds the coordinates in which a model's group effects move.
  kRescale,
  /// Optimises each chain from its start to the bulk, and takes a first F from the scales there.
  kClimb,
  /// Finds the step size from which dual averaging starts.
  kFindStepSize,
  /// Makes transitions, which tune the step size and feed the estimate of F.
  kWindow,
  /// Replaces F by the estimate from the last window.
  kUpdateMetric,
  /// Lowers a step size that diverges at unusually high momentum.
  kStressTest,
};

struct Stage {
  StageKind kind;
  /// The transitions of a window, or the trajectories of the stress test.
  std::size_t length = 0;

  bool operator==(const Stage&) const = default;
};

/// What the settings and the kernel ask of warm-up.
struct WarmupTasks {
  std::size_t transitions = 0;
  bool rescales = false;
  bool climbs = false;
  bool tunes_step_size = false;
  bool tunes_metric = false;
  bool has_gradient = true;
  /// A kernel that never rejects has no acceptance rate to tune its step size by.
  bool can_reject = true;
  /// Neither the user nor the target chose where the chains start.
  bool has_random_start = false;
};

inline constexpr std::size_t kShortWindow = 10;
/// The shortest window of a kernel without gradients. A tuned random walk always moves in one.
inline constexpr std::size_t kGradientFreeWindow = 50;

/// The length of the last window, which leaves F as it is.
std::size_t last_window(std::size_t transitions);

std::vector<Stage> warmup_schedule(const WarmupTasks& tasks);

}  // namespace mhmc
