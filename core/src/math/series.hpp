// The inline exp of the hot loops, and the Taylor series behind the lane functions.
#pragma once

#include <array>
#include <cstddef>
#include <numbers>

#include "mhmc/lanes.hpp"

namespace mhmc::series {

/// Adding this leaves the nearest integer in the low bits of a double.
inline constexpr double kRounder = 0x1.8p52;

// log(2) in two parts. The first has 32 bits, so that its product with an exponent is exact.
inline constexpr double kLog2High = 0x1.62e42feep-1;
inline constexpr double kLog2Low = 0x1.a39ef35793c76p-33;

struct ExpConstants {
  double lowest = -708.5;
  double highest = 710;
  double per_log2 = std::numbers::log2e;
  /// The bias of a double's exponent, less one: 2^k is built as 2 * 2^(k - 1), to reach k = 1024.
  double rounder = kRounder + 1022;
  double log2_high = kLog2High;
  double log2_low = kLog2Low;
  /// 2 / n!
  std::array<double, 13> terms{};
};

// Defined in another file so that they are loaded: V8 takes four instructions to build a vector
// literal and one to load it.
extern const ExpConstants kExp;
/// 1/3, 1/5, ...: atanh(s) = s + s^3 (1/3 + s^2 / 5 + ...).
extern const std::array<double, 10> kAtanhTerms;

/// exp(x) = 2^k exp(r) with |r| <= log(2) / 2.
MHMC_INLINE Lanes inline_exp(Lanes x) {
  x = min(max(x, kExp.lowest), kExp.highest);
  const Lanes rounded = x * kExp.per_log2 + kExp.rounder;
  const Lanes k = rounded - kExp.rounder;
  const Lanes r = (x - k * kExp.log2_high) - k * kExp.log2_low;

  // Estrin's scheme: short independent chains in place of Horner's long one.
  const auto& c = kExp.terms;
  const Lanes r2 = r * r;
  const Lanes r4 = r2 * r2;
  const Lanes high = (c[9] + c[10] * r) + (c[11] + c[12] * r) * r2;
  const Lanes middle = (c[5] + c[6] * r) + (c[7] + c[8] * r) * r2;
  const Lanes low = (c[1] + c[2] * r) + (c[3] + c[4] * r) * r2;
  const Lanes sum = c[0] + r * (low + (middle + high * r4) * r4);
  return sum * from_bits(to_bits(rounded) << 52);
}

}  // namespace mhmc::series
