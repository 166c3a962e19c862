#include "mhmc/lane_math.hpp"

#include <array>
#include <limits>
#include <numbers>

#include "math/series.hpp"

namespace mhmc {
namespace {

/// -1/first!, 1/(first + 2)!, ...
constexpr std::array<double, 8> alternating_factorials(int first) {
  std::array<double, 8> terms{};
  double factorial = first == 2 ? -2 : -6;
  for (double& term : terms) {
    term = 1 / factorial;
    factorial *= -(first + 1) * (first + 2);
    first += 2;
  }
  return terms;
}
constexpr auto kCosTerms = alternating_factorials(2);
constexpr auto kSinTerms = alternating_factorials(3);

/// The even and the odd terms are summed apart, which halves the chain of dependent operations.
template <std::size_t Count>
MHMC_INLINE Lanes polynomial(const std::array<double, Count>& terms, Lanes x) {
  static_assert(Count % 2 == 0);
  const Lanes x2 = x * x;
  Lanes even = terms[Count - 2];
  Lanes odd = terms[Count - 1];
  for (std::size_t n = Count - 2; n > 0; n -= 2) {
    even = even * x2 + terms[n - 2];
    odd = odd * x2 + terms[n - 1];
  }
  return even + odd * x;
}

}  // namespace

Lanes exp(Lanes x) { return series::inline_exp(x); }

Lanes log(Lanes x) {
  // x = 2^e m with m between sqrt(1/2) and sqrt(2). Subnormal numbers are first made normal.
  const Mask subnormal = x < std::numeric_limits<double>::min();
  const Mask bits = to_bits(select(subnormal, x * 0x1p54, x));
  Lanes e = from_bits((bits >> 52) | to_bits(0x1p52)) -
            select(subnormal, 0x1p52 + 1023 + 54, 0x1p52 + 1023);
  Lanes m = from_bits(((bits << 12) >> 12) | to_bits(1.0));
  const Mask large = m > std::numbers::sqrt2;
  m = select(large, 0.5 * m, m);
  e = select(large, e + 1, e);

  // log(1 + f) = 2 atanh(s) with s = f / (2 + f), and 2 s = f - s f keeps the leading term exact.
  const Lanes f = m - 1;
  const Lanes s = f / (m + 1);
  const Lanes s2 = s * s;
  const Lanes rest = s * (2 * s2 * polynomial(series::kAtanhTerms, s2) - f) + e * series::kLog2Low;
  const Lanes result = e * series::kLog2High + (f + rest);

  // sqrt gives NaN below zero, and passes on NaN and infinity.
  const Mask ordinary = (x > 0) & (x < __builtin_inf());
  return any(~ordinary) ? select(ordinary, result, select(equal(x, 0), -__builtin_inf(), sqrt(x)))
                        : result;
}

Lanes log1p(Lanes x) {
  // The second term puts back what rounding took from 1 + x.
  const Lanes sum = 1 + x;
  const Lanes lost = (x - (sum - 1)) / sum;
  return log(sum) + select(is_finite(lost), lost, 0);
}

double exp_of(double x) { return exp(x)[0]; }

double log_of(double x) { return log(x)[0]; }

SinCos sin_cos(Lanes radians) {
  // radians = k pi/2 + r with |r| <= pi/4. The first part of pi/2 has 33 bits.
  const Lanes rounded = radians * (2 / std::numbers::pi) + series::kRounder;
  const Lanes k = rounded - series::kRounder;
  const Lanes reduced = (radians - k * 0x1.921fb544p0) - k * 0x1.0b4611a626331p-34;
  // Past 1e15 an angle has no digits left below one turn; the clamp keeps sin^2 + cos^2 at 1.
  const Lanes r = min(max(reduced, -0.8), 0.8);
  const Lanes r2 = r * r;
  const Lanes sine = r + r * r2 * polynomial(kSinTerms, r2);
  const Lanes cosine = 1 + r2 * polynomial(kCosTerms, r2);

  // Each quarter turn maps (sin, cos) to (cos, -sin).
  const Mask odd_sign = to_bits(rounded) << 63;
  const Mask half_turn_sign = (to_bits(rounded) >> 1) << 63;
  const Mask odd = from_bits(odd_sign | to_bits(1.0)) < 0;
  return {from_bits(to_bits(select(odd, cosine, sine)) ^ half_turn_sign),
          from_bits(to_bits(select(odd, sine, cosine)) ^ half_turn_sign ^ odd_sign)};
}

}  // namespace mhmc
