// When warm-up updates the metric.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

namespace mhmc {

inline constexpr std::size_t kShortWindow = 10;
/// The shortest window of a kernel without gradients. A tuned random walk always moves in one.
inline constexpr std::size_t kBlindWindow = 50;

/// The transitions at the end, which are left to the step size alone.
inline std::size_t last_stretch(std::size_t warmup) { return std::max(kShortWindow, warmup / 10); }

/// The counts of transitions at which a window ends. Short windows find the scales, and doubling
/// ones refine them. Without gradients, a short window shows nothing.
inline std::vector<std::size_t> window_ends(std::size_t warmup, bool gradient = true) {
  std::vector<std::size_t> ends;
  if (warmup < 2 * kShortWindow) {
    return ends;
  }
  const std::size_t last = warmup - last_stretch(warmup);
  std::size_t end = 0;
  while (gradient && end + kShortWindow <= std::min<std::size_t>(150, last / 2)) {
    ends.push_back(end += kShortWindow);
  }
  for (std::size_t size = gradient ? 25 : kBlindWindow; end + 3 * size <= last; size *= 2) {
    ends.push_back(end += size);
  }
  ends.push_back(last);
  return ends;
}

}  // namespace mhmc
