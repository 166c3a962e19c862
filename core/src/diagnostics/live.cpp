// Summaries for a figure that is being drawn.
#include <algorithm>
#include <limits>

#include "mhmc/diagnostics.hpp"

namespace mhmc {

void RunningEss::add(std::span<const double> draws) {
  const std::size_t capacity = means_.size();
  for (const double draw : draws) {
    if (count_ / batch_size_ == capacity) {
      for (std::size_t k = 0; k < capacity; ++k) {
        means_[k] = 2 * k < capacity ? (means_[2 * k] + means_[2 * k + 1]) / 2 : 0;
      }
      batch_size_ *= 2;
    }
    means_[count_++ / batch_size_] += draw / static_cast<double>(batch_size_);
    const double gap = draw - mean_;
    mean_ += gap / static_cast<double>(count_);
    scatter_ += gap * (draw - mean_);
  }
}

double RunningEss::read() const {
  if (count_ < 20 || scatter_ == 0) return std::numeric_limits<double>::quiet_NaN();
  const Diagnostics found = diagnose({means_.data(), count_ / batch_size_}, 1);
  if (batch_size_ == 1) return found.ess_bulk;
  return scatter_ / static_cast<double>(count_) / (found.mcse_mean * found.mcse_mean);
}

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
