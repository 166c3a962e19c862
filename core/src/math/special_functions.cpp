#include "math/special_functions.hpp"

#include <array>
#include <limits>
#include <numbers>
#include <span>

#include "mhmc/lane_math.hpp"

namespace mhmc::special {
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

/// Below this size, exp(x) - 1 would lose more than two bits.
constexpr double kExpm1SeriesUpTo = 0.35;
/// expm1(x) / x in powers of x, highest first.
constexpr auto kExpm1Terms = [] {
  std::array<double, 13> terms{};
  double factorial = 1;
  for (int n = 1; n <= 13; ++n) terms[13 - n] = 1 / (factorial *= n);
  return terms;
}();

/// From here on, seven terms of Stirling's series reach full precision.
constexpr int kStirlingFrom = 10;
/// B(2n) / (2n (2n - 1)) and B(2n) / 2n for the Bernoulli numbers B, highest first.
constexpr std::array kLgammaTerms{1.0 / 156,  -691.0 / 360360, 1.0 / 1188, -1.0 / 1680,
                                  1.0 / 1260, -1.0 / 360,      1.0 / 12};
constexpr std::array kDigammaTerms{1.0 / 12,  -691.0 / 32760, 1.0 / 132, -1.0 / 240,
                                   1.0 / 252, -1.0 / 120,     1.0 / 12};

/// B(2n), highest first.
constexpr std::array kTrigammaTerms{-3617.0 / 510, 7.0 / 6,  -691.0 / 2730, 5.0 / 66,
                                    -1.0 / 30,     1.0 / 42, -1.0 / 30,     1.0 / 6};

/// Below this, erf is its Taylor series. Above, erfc is the smaller and is computed first.
constexpr double kErfSeriesUpTo = 0.5;
/// erf(x) / x in powers of x^2, highest first.
constexpr auto kErfTerms = [] {
  std::array<double, 13> terms{};
  double scale = 2 * std::numbers::inv_sqrtpi;
  for (int n = 0; n < 13; ++n) {
    terms[12 - n] = scale / (2 * n + 1);
    scale /= -(n + 1);
  }
  return terms;
}();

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

/// exp(-x^2). The square of the leading half of x's bits is exact, which keeps the tail accurate.
Lanes bell(Lanes x) {
  const Lanes size = min(abs(x), 30);
  const Lanes head = from_bits((to_bits(size) >> 32) << 32);
  return exp(-head * head) * exp((head - size) * (head + size));
}

Lanes erf_series(Lanes x) { return x * horner(kErfTerms, x * x); }

/// erfcx(x) = (x / π) ∫ exp(-t^2) / (t^2 + x^2) dt for x > 0. The trapezoid rule with step 1/2 is
/// off by exp(-4π^2) = 7e-18, once the poles at t = ±ix are allowed for. `growth` is exp(x^2).
Lanes erfcx_of_tail(Lanes x, Lanes growth) {
  constexpr double kFirstWeight = 0.77880078307140487;  // exp(-1/4)
  // The sum is kept as one fraction, to save divisions. From 1e8 on, x erfcx(x) is constant.
  const Lanes x2 = square(min(x, 1e8));
  Lanes numerator = 0.5;
  Lanes denominator = 1;
  double weight = 1;
  double ratio = kFirstWeight;
  for (int n = 1; n <= 13; ++n) {
    weight *= ratio;
    ratio *= kFirstWeight * kFirstWeight;
    const Lanes divisor = 0.25 * n * n + x2;
    numerator = numerator * divisor + weight * x2 * denominator;
    denominator = denominator * divisor;
  }
  const Lanes poles = select(x < 2 * kPi, 2 * growth / (exp(4 * kPi * x) - 1), 0);
  return numerator / denominator / kPi / x - poles;
}

}  // namespace

Lanes sign(Lanes x) { return select(abs(x) > 0, with_sign_of(x, 1), x); }

Lanes larger(Lanes a, Lanes b) { return select(equal(b, b), max(a, b), b); }

Lanes floor(Lanes x) {
  const Lanes nearest = with_sign_of(x, abs(x) - fraction_of(x));
  return select(nearest > x, nearest - 1, nearest);
}

Lanes cbrt(Lanes x) {
  // One Newton step restores the digits that exp(log) loses.
  const Lanes root = with_sign_of(x, exp(log(abs(x)) / 3));
  return select(is_finite(x) & (abs(x) > 0), root + (x / (root * root) - root) / 3, x);
}

Lanes expm1(Lanes x) {
  const Mask is_small = abs(x) < kExpm1SeriesUpTo;
  return select(is_small, x * horner(kExpm1Terms, x), exp(x) - 1);
}

Lanes tanh(Lanes x) {
  const Lanes t = expm1(-2 * abs(x));
  return with_sign_of(x, t / (t + 2));
}

Lanes asinh(Lanes x) {
  const Lanes size = abs(x);
  const Lanes moderate = log1p(size + x * x / (1 + sqrt(1 + x * x)));
  return with_sign_of(x, select(size > 1e9, log(size) + std::numbers::ln2, moderate));
}

Lanes acosh(Lanes x) {
  return select(x > 1e9, log(x) + std::numbers::ln2, log1p(x - 1 + sqrt(x - 1) * sqrt(x + 1)));
}

Lanes log1m_exp(Lanes x) {
  const Mask is_small = abs(x) < kExpm1SeriesUpTo;
  const Lanes power = exp(x);
  const Lanes rest = select(is_small, -x * horner(kExpm1Terms, x), 1 - power);
  // The second term puts back what rounding took from 1 - exp(x).
  return log(rest) + select(is_small, 0, (-power - (rest - 1)) / rest);
}

Lanes sigmoid(Lanes x) { return 1 / (1 + exp(-x)); }

Lanes log_add_exp(Lanes a, Lanes b) {
  return max(a, b) + log1p(exp(select(equal(a, b), 0, -abs(a - b))));
}

Lanes log_distance_exp(Lanes a, Lanes b) { return max(a, b) + log1m_exp(-abs(a - b)); }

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

Lanes trigamma(Lanes x) {
  const Mask reflected = x < 0;
  Lanes z = select(reflected, 1 - x, x);
  Lanes result = 0;
  for (int step = 0; step < kStirlingFrom; ++step) {
    const Mask small = z < kStirlingFrom;
    result = select(small, result + 1 / (z * z), result);
    z = select(small, z + 1, z);
  }
  const Lanes w = 1 / (z * z);
  result += (1 + 0.5 / z + w * horner(kTrigammaTerms, w)) / z;
  // ψ'(x) + ψ'(1 - x) = (π / sin(π x))^2
  return select(reflected, square(kPi / sin_cos(kPi * fraction_of(x)).sin) - result, result);
}

Lanes gamma(Lanes x) {
  // Below zero the sign changes at each whole number, where there is a pole.
  const Lanes size = exp(lgamma(x));
  const Lanes alternating = select(equal(fraction_of(0.5 * floor(x)), 0), size, -size);
  return select(x < 0, select(equal(fraction_of(x), 0), kNaN, alternating), size);
}

Lanes erf(Lanes x) {
  return select(abs(x) < kErfSeriesUpTo, erf_series(x), with_sign_of(x, 1 - erfc(abs(x))));
}

Lanes erfc(Lanes x) {
  const Lanes height = bell(x);
  const Lanes tail = height * erfcx_of_tail(abs(x), 1 / height);
  return select(abs(x) < kErfSeriesUpTo, 1 - erf_series(x), select(x < 0, 2 - tail, tail));
}

Lanes erfcx(Lanes x) {
  const Lanes growth = exp(x * x);
  const Lanes tail = erfcx_of_tail(abs(x), growth);
  return select(abs(x) < kErfSeriesUpTo, (1 - erf_series(x)) * growth,
                select(x < 0, 2 * growth - tail, tail));
}

Lanes normal_cdf(Lanes x) { return erfc(-x * (std::numbers::sqrt2 / 2)) / 2; }

Lanes log_normal_cdf(Lanes x) {
  // The smaller tail is `scaled` exp(-z^2). On the left, that exponential is never formed.
  const Lanes z = abs(x) * (std::numbers::sqrt2 / 2);
  const Lanes height = exp(-0.5 * x * x);
  const Lanes scaled =
      select(z < kErfSeriesUpTo, (1 - erf_series(z)) / height, erfcx_of_tail(z, 1 / height)) / 2;
  const Lanes tail = scaled * height;
  const Lanes logarithm = log(select(x < 0, scaled, 1 - tail));
  // The second term on the right puts back what rounding took from 1 - tail.
  return logarithm - select(x < 0, 0.5 * x * x, (tail + ((1 - tail) - 1)) / (1 - tail));
}

}  // namespace mhmc::special
