#include "diagnostics/ranks.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <cstring>

#include "mhmc/lane_math.hpp"

namespace mhmc::diagnostics {
namespace {

// Peter Acklam's rational approximations, from the highest power down.
using Polynomial = std::array<double, 6>;
constexpr Polynomial kMiddleAbove{-39.69683028665376, 220.9460984245205,  -275.9285104469687,
                                  138.3577518672690,  -30.66479806614716, 2.506628277459239};
constexpr Polynomial kMiddleBelow{-54.47609879822406, 161.5858368580409,  -155.6989798598866,
                                  66.80131188771972,  -13.28068155288572, 1};
constexpr Polynomial kTailAbove{-0.007784894002430293, -0.3223964580411365, -2.400758277161838,
                                -2.549732539343734,    4.374664141464968,   2.938163982698783};
constexpr Polynomial kTailBelow{
    0, 0.007784695709041462, 0.3224671290700398, 2.445134137142996, 3.754408661907416, 1};
constexpr double kTailProbability = 0.02425;

double ratio(const Polynomial& above, const Polynomial& below, double x) {
  double numerator = 0;
  double denominator = 0;
  for (std::size_t n = 0; n < above.size(); ++n) {
    numerator = numerator * x + above[n];
    denominator = denominator * x + below[n];
  }
  return numerator / denominator;
}

constexpr unsigned kDigitBits = 11;
constexpr std::size_t kDigitCount = std::size_t{1} << kDigitBits;

/// One digit of an integer that is ordered as the doubles are.
MHMC_INLINE std::size_t digit_of(double value, unsigned place) {
  std::int64_t bits = 0;
  std::memcpy(&bits, &value, sizeof bits);
  const auto key = static_cast<std::uint64_t>(bits ^ ((bits >> 63) | INT64_MIN));
  return (key >> place) % kDigitCount;
}

}  // namespace

double normal_quantile(double probability) {
  const double tail = std::min(probability, 1 - probability);
  const double gap = probability - 0.5;
  if (tail >= kTailProbability) return gap * ratio(kMiddleAbove, kMiddleBelow, gap * gap);
  return std::copysign(ratio(kTailAbove, kTailBelow, std::sqrt(-2 * log_of(tail))), gap);
}

// A radix sort: in WebAssembly it is both smaller and faster than std::sort.
Ranks::Ranks(std::span<const double> draws) : sorted_(draws.size()), count_(draws.size()) {
  for (std::size_t n = 0; n < count_; ++n) sorted_[n] = {draws[n], n};
  std::vector<Entry> next(count_);
  for (unsigned place = 0; place < 64; place += kDigitBits) {
    std::array<std::size_t, kDigitCount + 1> starts{};
    for (const Entry& entry : sorted_) ++starts[digit_of(entry.value, place) + 1];
    for (std::size_t digit = 1; digit < kDigitCount; ++digit) starts[digit] += starts[digit - 1];
    for (const Entry& entry : sorted_) next[starts[digit_of(entry.value, place)]++] = entry;
    sorted_.swap(next);
  }
}

double Ranks::quantile(double probability) const {
  const double place = probability * static_cast<double>(count_ - 1);
  const auto below = static_cast<std::size_t>(place);
  const double weight = place - static_cast<double>(below);
  const double low = sorted_[below].value;
  const double high = sorted_[std::min(below + 1, count_ - 1)].value;
  return low == high ? low : (1 - weight) * low + weight * high;
}

void Ranks::drop_middles(std::size_t chain_length) {
  if (chain_length % 2 == 0) return;
  std::size_t kept = 0;
  for (std::size_t n = 0; n < count_; ++n) {
    if (sorted_[n].index % chain_length != chain_length / 2) sorted_[kept++] = sorted_[n];
  }
  count_ = kept;
}

// The farthest of those that remain is at one end or the other, so no second sort is needed.
void Ranks::fold(double middle) {
  std::vector<Entry> folded(count_);
  std::size_t low = 0;
  std::size_t high = count_ - 1;
  for (std::size_t n = count_; n > 0; --n) {
    const bool from_below = middle - sorted_[low].value > sorted_[high].value - middle;
    const Entry& farthest = sorted_[from_below ? low++ : high--];
    folded[n - 1] = {std::abs(farthest.value - middle), farthest.index};
  }
  sorted_.swap(folded);
}

void Ranks::write_scores(std::span<double> scores) const {
  for (std::size_t first = 0; first < count_;) {
    std::size_t end = first + 1;
    while (end < count_ && sorted_[end].value == sorted_[first].value) ++end;
    // Blom's score, for ranks that count from 1.
    const double rank = static_cast<double>(first + end + 1) / 2;
    const double score = normal_quantile((rank - 0.375) / (static_cast<double>(count_) + 0.25));
    for (; first < end; ++first) scores[sorted_[first].index] = score;
  }
}

}  // namespace mhmc::diagnostics
