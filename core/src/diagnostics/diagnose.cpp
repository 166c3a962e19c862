// The summary of one coordinate, and its autocorrelation.
#include <algorithm>
#include <cmath>
#include <limits>

#include "diagnostics/lag_products.hpp"
#include "diagnostics/mixing.hpp"
#include "diagnostics/ranks.hpp"
#include "mhmc/diagnostics.hpp"
#include "validation.hpp"

namespace mhmc {
namespace {

using diagnostics::centre;
using diagnostics::dot;
using diagnostics::Mixing;
using diagnostics::Segments;

constexpr double kNaN = std::numeric_limits<double>::quiet_NaN();

/// Doubles from 2^52 up are whole whatever they measure, and nearly so for some way below.
constexpr double kLargestCount = 0x1p40;

std::size_t chain_length(std::span<const double> draws, std::size_t chains) {
  if (chains == 0 || draws.empty() || draws.size() % chains != 0) {
    fail(ErrorCode::kInvalidOption, "%zu draws do not make %zu chains of one length.", draws.size(),
         chains);
  }
  return draws.size() / chains;
}

/// Between-chain variance alone would give such chains a finite ESS, and one that grows with their
/// number.
bool is_stuck(std::span<const double> draws, std::size_t length) {
  bool some_still = false;
  bool some_move = false;
  bool all_counts = true;
  for (std::size_t first = 0; first < draws.size(); first += length) {
    bool moves = false;
    for (const double draw : draws.subspan(first, length)) {
      moves = moves || draw != draws[first];
      all_counts = all_counts && draw == std::floor(draw) && std::abs(draw) < kLargestCount;
    }
    (moves ? some_move : some_still) = true;
  }
  return some_still && !(some_move && all_counts);
}

struct Units {
  double origin;
  double scale;
};

/// Writes (draw - origin) / scale, which has mean 0 and whose squares neither overflow nor vanish.
Units standardise(std::span<const double> draws, std::span<double> out) {
  double largest = std::numeric_limits<double>::min();
  for (const double draw : draws) largest = std::max(largest, std::abs(draw));
  // A power of 2, so that dividing loses no digits.
  const double scale = from_bits((to_bits(largest) >> 52) << 52)[0];
  for (std::size_t n = 0; n < draws.size(); ++n) out[n] = draws[n] / scale;
  return {centre(out) * scale, scale};
}

double ess_of_quantile(std::span<const double> draws, double quantile, const Segments& halves) {
  for (std::size_t n = 0; n < draws.size(); ++n) halves.values[n] = draws[n] <= quantile ? 1 : 0;
  return Mixing(halves).ess();
}

}  // namespace

Diagnostics diagnose(std::span<const double> draws, std::size_t chains) {
  const std::size_t length = chain_length(draws, chains);
  Diagnostics result{kNaN, kNaN, kNaN, kNaN, kNaN, kNaN, kNaN, kNaN, kNaN, kNaN};
  for (const double draw : draws) {
    if (!std::isfinite(draw)) return result;
  }

  diagnostics::Ranks ranks(draws);
  result.q5 = ranks.quantile(0.05);
  result.q50 = ranks.quantile(0.5);
  result.q95 = ranks.quantile(0.95);

  // Each series below is written over the one before.
  std::vector<double> series(draws.size());
  const Units units = standardise(draws, series);
  const double squares = dot(series.data(), series.data(), series.size());
  result.mean = units.origin;
  result.sd = units.scale * std::sqrt(squares / static_cast<double>(series.size() - 1));
  if (length < 4 || is_stuck(draws, length)) return result;

  const Segments halves{series.data(), chains, length, true};
  result.ess_raw = Mixing({series.data(), chains, length, false}).ess();
  standardise(draws, series);
  result.mcse_mean = result.sd / std::sqrt(Mixing(halves).ess());

  const double lower = ess_of_quantile(draws, result.q5, halves);
  const double upper = ess_of_quantile(draws, result.q95, halves);
  result.ess_tail = std::isnan(upper) ? upper : std::min(lower, upper);

  ranks.drop_middles(length);
  ranks.write_scores(series);
  Mixing bulk(halves);
  result.ess_bulk = bulk.ess();

  // Folding shows chains that agree in place but not in spread. If it leaves a constant, its R-hat
  // is NaN, which std::max ignores in second place.
  ranks.fold(result.q50);
  ranks.write_scores(series);
  result.rhat = std::max(bulk.rhat(), Mixing(halves).rhat());
  return result;
}

std::vector<double> autocorrelation(std::span<const double> draws, std::size_t chains,
                                    std::size_t max_lag) {
  const std::size_t length = chain_length(draws, chains);
  if (max_lag >= length) {
    refuse_excess("maxLag", "is %zu, and the limit is %zu.", max_lag, length - 1);
  }
  // With each chain scaled to norm 1, its lag products are its autocorrelations.
  std::vector<double> series(draws.size());
  const Segments whole{series.data(), chains, length, false};
  for (std::size_t chain = 0; chain < chains; ++chain) {
    const std::span<double> values = whole[chain];
    standardise(draws.subspan(chain * length, length), values);
    const double norm = std::sqrt(dot(values.data(), values.data(), length));
    for (double& value : values) value /= norm;
  }
  std::vector<double> sums;
  while (sums.size() <= max_lag) diagnostics::extend_lag_products(whole, max_lag + 1, sums);
  std::vector<double> correlations(max_lag + 1);
  for (std::size_t lag = 0; lag <= max_lag; ++lag) correlations[lag] = sums[lag] / sums[0];
  return correlations;
}

}  // namespace mhmc
