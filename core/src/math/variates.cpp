#include "math/variates.hpp"

#include <cmath>
#include <limits>
#include <numbers>

#include "math/special_functions.hpp"
#include "mhmc/lane_math.hpp"

namespace mhmc::variates {
namespace {

/// A count with a smaller mean is found by adding up its probabilities from 0.
constexpr double kSmallMean = 30;
/// Less than any such count's chance of being 0, which is at least 2^-60.
constexpr double kNegligible = 1e-20;

double standard_exponential(Random& random) { return -log_of(random.uniform()); }

/// Marsaglia and Tsang (2000), for a shape of 1 or more. It accepts over 95% of its proposals.
double standard_gamma(Random& random, double shape) {
  const double d = shape - 1.0 / 3;
  for (;;) {
    const double x = random.normal();
    const double w = x / (3 * std::sqrt(d));
    const double u = random.uniform();
    // Their 1 - v + log(v), with v = (1 + w)^3, written so that a large d magnifies no rounding.
    if (w > -1 && (u < 1 - 0.0331 * x * x * x * x ||
                   log_of(u) < x * x / 2 + d * (3 * (log1p(Lanes(w))[0] - w) - w * w * (3 + w)))) {
      return d * (1 + w) * (1 + w) * (1 + w);
    }
  }
}

/// With a shape of 0.001, half of all gamma variates are too small for a double. Their logs are
/// not.
double log_of_gamma(Random& random, double shape) {
  if (shape >= 1) return log_of(standard_gamma(random, shape));
  const double larger = log_of(standard_gamma(random, shape + 1));
  return larger - standard_exponential(random) / shape;
}

/// The log of a gamma variate whose mean is 1.
double log_of_unit_gamma(Random& random, double shape) {
  return std::isinf(shape) ? 0 : log_of_gamma(random, shape) - log_of(shape);
}

/// Inverts the distribution function of a count with P(k + 1) = P(k) (rate - k*decline)/(k + 1).
double small_count(Random& random, double chance_of_zero, double rate, double decline) {
  for (;;) {
    double rest = random.uniform();
    double count = 0;
    // The chances may add up to a little under 1, and a uniform above that is drawn again.
    for (double chance = chance_of_zero; chance > kNegligible; ++count) {
      if (rest <= chance) return count;
      rest -= chance;
      chance *= (rate - count * decline) / (count + 1);
    }
  }
}

}  // namespace

double normal(Random& random, Arguments of) { return of.a + of.b * random.normal(); }

double std_normal(Random& random, Arguments) { return random.normal(); }

double student_t(Random& random, Arguments of) {
  const double spread = exp_of(log_of(of.c) - log_of_unit_gamma(random, of.a / 2) / 2);
  return normal(random, {of.b, spread});
}

double cauchy(Random& random, Arguments of) {
  const SinCos angle = sin_cos(std::numbers::pi * random.uniform());
  return of.a - of.b * (angle.cos[0] / angle.sin[0]);
}

double double_exponential(Random& random, Arguments of) {
  const double u = random.uniform();
  return of.a + of.b * (u < 0.5 ? log_of(2 * u) : -log_of(2 - 2 * u));
}

double logistic(Random& random, Arguments of) {
  const double u = random.uniform();
  return of.a + of.b * log_of(u / (1 - u));
}

double lognormal(Random& random, Arguments of) { return exp_of(normal(random, of)); }

double exponential(Random& random, Arguments of) { return standard_exponential(random) / of.a; }

double gamma(Random& random, Arguments of) {
  return exp_of(log_of_gamma(random, of.a) - log_of(of.b));
}

double inv_gamma(Random& random, Arguments of) {
  return exp_of(log_of(of.b) - log_of_gamma(random, of.a));
}

double weibull(Random& random, Arguments of) {
  return exp_of(log_of(of.b) + log_of(standard_exponential(random)) / of.a);
}

double beta(Random& random, Arguments of) {
  const double first = log_of_gamma(random, of.a);
  return special::sigmoid(first - log_of_gamma(random, of.b))[0];
}

double uniform(Random& random, Arguments of) {
  if (of.a > of.b) return std::numeric_limits<double>::quiet_NaN();
  return of.a + (of.b - of.a) * random.uniform();
}

double half_normal(Random& random, Arguments of) { return std::abs(normal(random, {0, of.a})); }

double half_cauchy(Random& random, Arguments of) { return std::abs(cauchy(random, {0, of.a})); }

double bernoulli(Random& random, Arguments of) { return random.uniform() < of.a ? 1 : 0; }

double bernoulli_logit(Random& random, Arguments of) { return binomial_logit(random, {1, of.a}); }

// It counts the uniforms below p, among n. The one of a rank near the mean is a beta variate, and
// settles all that lie to one side of it (Devroye, 1986, X.4). That leaves a count with about the
// root of the mean, so the depth is O(log log n).
double binomial(Random& random, Arguments of) {
  const double n = of.a;
  const double p = of.b;
  if (p > 0.5) return n - binomial(random, {n, 1 - p});
  if (n * p < kSmallMean) {
    const double odds = p / (1 - p);
    return small_count(random, exp_of(n * log1p(Lanes(-p))[0]), n * odds, odds);
  }
  const double rank = std::floor(n * p);
  const double below = standard_gamma(random, rank);
  const double pivot = 1 / (1 + standard_gamma(random, n + 1 - rank) / below);
  return pivot > p ? binomial(random, {rank - 1, p / pivot})
                   : rank + binomial(random, {n - rank, (p - pivot) / (1 - pivot)});
}

double binomial_logit(Random& random, Arguments of) {
  // The rarer outcome is counted, since the other's chance may round to 1.
  const double rarer = binomial(random, {of.a, special::sigmoid(-std::abs(of.b))[0]});
  return of.b > 0 ? of.a - rarer : rarer;
}

// Likewise, it counts the arrivals of a Poisson process, of which each comes at a gamma time.
double poisson(Random& random, Arguments of) {
  const double rate = of.a;
  if (!std::isfinite(rate)) return rate;
  if (rate < kSmallMean) return small_count(random, exp_of(-rate), rate, 0);
  const double rank = std::floor(rate);
  const double arrival = standard_gamma(random, rank);
  return arrival > rate ? binomial(random, {rank - 1, rate / arrival})
                        : rank + poisson(random, {rate - arrival});
}

double poisson_log(Random& random, Arguments of) { return poisson(random, {exp_of(of.a)}); }

double neg_binomial_2(Random& random, Arguments of) {
  return neg_binomial_2_log(random, {log_of(of.a), of.b});
}

double neg_binomial_2_log(Random& random, Arguments of) {
  return poisson_log(random, {of.a + log_of_unit_gamma(random, of.b)});
}

}  // namespace mhmc::variates
