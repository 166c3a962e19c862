#include "warmup/schedule.hpp"

#include <algorithm>

namespace mhmc {
namespace {

constexpr std::size_t kMaxShortWindows = 15;
constexpr std::size_t kFirstDoublingWindow = 25;
constexpr std::size_t kMaxStressTrajectories = 100;

/// The lengths of the windows that end in an update of F.
std::vector<std::size_t> metric_windows(const WarmupTasks& tasks) {
  if (!tasks.tunes_metric || tasks.transitions < 2 * kShortWindow) return {};
  std::size_t left = tasks.transitions - last_window(tasks.transitions);
  // Without gradients, ten draws say nothing about a scale.
  const std::size_t short_windows =
      tasks.has_gradient ? std::min(kMaxShortWindows, left / 2 / kShortWindow) : 0;
  std::vector<std::size_t> windows(short_windows, kShortWindow);
  left -= short_windows * kShortWindow;
  // A window takes all that is left if its double would not fit after it.
  for (std::size_t length = tasks.has_gradient ? kFirstDoublingWindow : kGradientFreeWindow;
       3 * length <= left; length *= 2) {
    windows.push_back(length);
    left -= length;
  }
  windows.push_back(left);
  return windows;
}

}  // namespace

std::size_t last_window(std::size_t transitions) {
  return std::max(kShortWindow, transitions / 10);
}

std::vector<Stage> warmup_schedule(const WarmupTasks& tasks) {
  std::vector<Stage> stages;
  if (tasks.rescales) stages.push_back({StageKind::kRescale});
  if (tasks.climbs) stages.push_back({StageKind::kClimb});
  if (tasks.tunes_step_size) stages.push_back({StageKind::kFindStepSize});
  std::size_t left = tasks.transitions;
  for (const std::size_t length : metric_windows(tasks)) {
    stages.push_back({StageKind::kWindow, length});
    stages.push_back({StageKind::kUpdateMetric});
    if (tasks.tunes_step_size && tasks.can_reject) stages.push_back({StageKind::kFindStepSize});
    left -= length;
  }
  if (left > 0) stages.push_back({StageKind::kWindow, left});
  if (tasks.tunes_step_size && tasks.has_gradient) {
    stages.push_back(
        {StageKind::kStressTest, std::min(tasks.transitions / 10, kMaxStressTrajectories)});
  }
  return stages;
}

}  // namespace mhmc
