#include "diagnostics/rough_mixing.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "mhmc/lanes.hpp"

namespace mhmc::diagnostics {
namespace {

constexpr std::size_t kBatch = 100;
constexpr std::size_t kProbes = 59;

/// About the 5%, 50% and 95% quantiles.
struct Cuts {
  double low;
  double middle;
  double high;
};

Cuts cuts_of(std::span<const double> draws) {
  std::array<double, kProbes> sorted{};
  for (std::size_t count = 0; count < kProbes; ++count) {
    const double probe = draws[count * (draws.size() / kProbes)];
    std::size_t at = count;
    for (; at > 0 && sorted[at - 1] > probe; --at) sorted[at] = sorted[at - 1];
    sorted[at] = probe;
  }
  return {sorted[2], sorted[kProbes / 2], sorted[kProbes - 3]};
}

MHMC_INLINE double total(Lanes a) { return (a[0] + a[1]) + (a[2] + a[3]); }

/// Four series side by side: the clipped draws, their distance from the middle, and whether they
/// lie in the lower tail and in the upper.
struct Means {
  Lanes values;
  Lanes squares;
};

Means means_of_batch(const double* draws, const Cuts& cuts) {
  const Lanes per_width = 1 / (cuts.high - cuts.low);
  std::array<Lanes, 5> sums{0, 0, 0, 0, 0};
  auto& [clipped, folded, below, above, squares] = sums;
  for (const double* at = draws; at != draws + kBatch; at += kLaneCount) {
    const Lanes x{detail::Pack{at[0], at[1]}, detail::Pack{at[2], at[3]}};
    const Lanes y = (min(max(x, cuts.low), cuts.high) - cuts.middle) * per_width;
    clipped += y;
    folded += abs(y);
    below += select(x <= cuts.low, 1, 0);
    above += select(x >= cuts.high, 1, 0);
    squares += square(y);
  }
  const detail::Pack tails{total(below), total(above)};
  return {Lanes{detail::Pack{total(clipped), total(folded)}, tails} / kBatch,
          Lanes{detail::Pack{total(squares), total(squares)}, tails} / kBatch};
}

}  // namespace

MixingLevel rough_mixing(std::span<const double> draws, std::size_t chains) {
  if (draws.empty() || draws.size() % (2 * chains * kBatch) != 0) return {1, 0};
  const Cuts cuts = cuts_of(draws);
  const std::size_t half_length = draws.size() / chains / 2;
  const auto halves = static_cast<double>(2 * chains);
  const auto batches = static_cast<double>(draws.size()) / kBatch;

  Lanes mean = 0;
  Lanes draw_squares = 0;
  Lanes batch_squares = 0;
  Lanes half_squares = 0;
  for (std::size_t half = 0; half < draws.size(); half += half_length) {
    Lanes half_mean = 0;
    for (std::size_t first = half; first < half + half_length; first += kBatch) {
      const Means batch = means_of_batch(&draws[first], cuts);
      half_mean += batch.values * (halves / batches);
      draw_squares += batch.squares;
      batch_squares += square(batch.values);
    }
    mean += half_mean / halves;
    half_squares += square(half_mean);
  }
  const Lanes variance = draw_squares / batches - square(mean);
  const Lanes ess = variance * (batches - 1) / (batch_squares / batches - square(mean));
  const Lanes between = half_squares / halves - square(mean);
  const Lanes rhat = sqrt(1 - 1 / static_cast<double>(half_length) +
                          between * (halves / (halves - 1)) / (variance - between));
  if (any(~is_finite(ess))) return {1, 0};
  // As in `diagnose`, R-hat is not taken of the tails.
  return {std::max(rhat[0], rhat[1]), std::min({ess[0], ess[1], ess[2], ess[3]})};
}

}  // namespace mhmc::diagnostics
