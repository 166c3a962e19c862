#include "formula/special_functions.hpp"

#include <array>
#include <limits>
#include <numbers>
#include <span>

#include "mhmc/lane_math.hpp"

namespace mhmc::formula {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();
constexpr double kNaN = std::numeric_limits<double>::quiet_NaN();
constexpr double kPi = std::numbers::pi;

/// atan(t) / t in powers of t^2, highest first.
constexpr auto kAtanTerms = [] {
  std::array<double, 11> terms{};
  for (int n = 0; n < 11; ++n) terms[10 - n] = (n % 2 == 0 ? 1.0 : -1.0) / (2 * n + 1);
  return terms;
}();

/// From here on, seven terms of Stirling's series reach full precision.
constexpr int kStirlingFrom = 10;
/// B(2n) / (2n (2n - 1)) and B(2n) / 2n for the Bernoulli numbers B, highest first.
constexpr std::array kLgammaTerms{1.0 / 156,  -691.0 / 360360, 1.0 / 1188, -1.0 / 1680,
                                  1.0 / 1260, -1.0 / 360,      1.0 / 12};
constexpr std::array kDigammaTerms{1.0 / 12,  -691.0 / 32760, 1.0 / 132, -1.0 / 240,
                                   1.0 / 252, -1.0 / 120,     1.0 / 12};

Lanes horner(std::span<const double> terms, Lanes x) {
  Lanes sum = 0;
  for (const double term : terms) sum = sum * x + term;
  return sum;
}

MHMC_INLINE Lanes with_sign_of(Lanes x, Lanes magnitude) {
  return from_bits(to_bits(abs(magnitude)) | (to_bits(x) & to_bits(-0.0)));
}

/// |x| less the nearest integer, exactly.
Lanes fraction_of(Lanes x) {
  const Lanes size = min(abs(x), 0x1p52);
  return size - ((size + 0x1p52) - 0x1p52);
}

/// The smaller magnitude over the larger, taking 0/0 as 0 and inf/inf as 1.
Lanes lesser_ratio(Lanes a, Lanes b) {
  a = abs(a);
  b = abs(b);
  return select(equal(a, b), sign(a), min(a, b) / max(b, a));
}

}  // namespace

Lanes sign(Lanes x) { return select(abs(x) > 0, with_sign_of(x, 1), x); }

Lanes larger(Lanes a, Lanes b) { return select(equal(b, b), max(a, b), b); }

Lanes expm1(Lanes x) {
  // Kahan: the rounding error of u cancels between u - 1 and log(u).
  const Lanes u = exp(x);
  const Lanes change = u - 1;
  return select(abs(x) < 1, select(equal(change, 0), x, change * x / log(u)), change);
}

Lanes tanh(Lanes x) {
  const Lanes t = expm1(-2 * abs(x));
  return with_sign_of(x, t / (t + 2));
}

Lanes sigmoid(Lanes x) { return 1 / (1 + exp(-x)); }

Lanes log_add_exp(Lanes a, Lanes b) {
  return max(a, b) + log1p(exp(select(equal(a, b), 0, -abs(a - b))));
}

Lanes hypot(Lanes a, Lanes b) { return max(abs(a), abs(b)) * sqrt(1 + square(lesser_ratio(a, b))); }

Lanes pow(Lanes base, Lanes exponent) {
  Lanes power = exp(exponent * log(abs(base)));
  if (any(base < 0)) {
    const Lanes signed_power = select(equal(fraction_of(0.5 * exponent), 0), power, -power);
    power = select(base < 0, select(equal(fraction_of(exponent), 0), signed_power, kNaN), power);
  }
  return select(equal(exponent, 0), 1, power);
}

Lanes atan2(Lanes y, Lanes x) {
  // Halving the angle twice leaves a tangent below 0.2.
  Lanes t = lesser_ratio(y, x);
  for (int halving = 0; halving < 2; ++halving) t = t / (1 + sqrt(1 + t * t));
  Lanes angle = 4 * t * horner(kAtanTerms, t * t);
  angle = select(abs(y) > abs(x), kPi / 2 - angle, angle);
  return with_sign_of(y, select(x < 0, kPi - angle, angle));
}

Lanes lgamma(Lanes x) {
  // Γ(z + 1) = z Γ(z) carries z up to where Stirling's series holds.
  const Mask reflected = x < 0;
  Lanes z = select(reflected, 1 - x, x);
  Lanes product = 1;
  for (int step = 0; step < kStirlingFrom; ++step) {
    const Mask small = z < kStirlingFrom;
    product = select(small, product * z, product);
    z = select(small, z + 1, z);
  }
  constexpr double kHalfLogTwoPi = 0.91893853320467274;
  Lanes result = (z - 0.5) * (log(z) - 1) - log(product) + (kHalfLogTwoPi - 0.5) +
                 horner(kLgammaTerms, 1 / (z * z)) / z;
  if (any(reflected)) {
    // Γ(x) Γ(1 - x) = π / sin(π x)
    const Lanes sine = abs(sin_cos(kPi * fraction_of(x)).sin);
    result = select(reflected, -log(sine / kPi) - result, result);
  }
  return select(equal(x, 1) | equal(x, 2), 0, select(equal(x, -kInfinity), kInfinity, result));
}

Lanes digamma(Lanes x) {
  const Mask reflected = x < 0;
  Lanes z = select(reflected, 1 - x, x);
  Lanes result = 0;
  for (int step = 0; step < kStirlingFrom; ++step) {
    const Mask small = z < kStirlingFrom;
    result = select(small, result - 1 / z, result);
    z = select(small, z + 1, z);
  }
  const Lanes w = 1 / (z * z);
  result += log(z) - 0.5 / z - w * horner(kDigammaTerms, w);
  if (any(reflected)) {
    // ψ(x) = ψ(1 - x) + π cot(-π x)
    const auto [sine, cosine] = sin_cos(kPi * fraction_of(x));
    result = select(reflected, result + kPi * cosine / sine, result);
  }
  return result;
}

}  // namespace mhmc::formula
