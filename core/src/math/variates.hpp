// Exact simulators of the models' distributions. They take the arguments in the order of
// syntax/distributions.cpp, and trust them to lie within their domains, ends included.
#pragma once

#include "mhmc/random.hpp"

namespace mhmc::variates {

struct Arguments {
  double a = 0;
  double b = 0;
  double c = 0;
};

/// A value too large for a double is infinite, and one too close to an end of its range is that
/// end.
using Simulator = double(Random&, Arguments);

Simulator normal, std_normal, student_t, cauchy, double_exponential, logistic, lognormal,
    exponential, gamma, inv_gamma, weibull, beta, uniform, half_normal, half_cauchy, bernoulli,
    bernoulli_logit, binomial, binomial_logit, poisson, poisson_log, neg_binomial_2,
    neg_binomial_2_log;

}  // namespace mhmc::variates
