// Summaries for a figure that is being drawn.
#include <algorithm>
#include <limits>

#include "mhmc/diagnostics.hpp"

namespace mhmc {

double pooled_step_size(std::span<const double> step_sizes, std::span<const double> diagonals,
                        std::span<const double> scales) {
  std::vector<double> carried(step_sizes.size(), std::numeric_limits<double>::infinity());
  for (std::size_t at = 0; at < diagonals.size(); ++at) {
    const std::size_t chain = at / scales.size();
    const double ratio = diagonals[at] / scales[at % scales.size()];
    carried[chain] = std::min(carried[chain], step_sizes[chain] * ratio);
  }
  return diagnose(carried, 1).q50;
}

}  // namespace mhmc
