// Elementary functions on lanes, without branches. They use only IEEE arithmetic, so they give the
// same bits on every machine, which the platform's own library does not promise.
#pragma once

#include "mhmc/lanes.hpp"

namespace mhmc {

/// Within 3 ulp. Results below 3e-308 are flushed to zero.
Lanes exp(Lanes x);

/// Within 2 ulp, with the usual results for zero, negative numbers and infinity.
Lanes log(Lanes x);

/// log(1 + x), accurate for small x.
Lanes log1p(Lanes x);

/// `exp` and `log` of one number, with the same bits as in a lane.
double exp_of(double x);
double log_of(double x);

struct SinCos {
  Lanes sin;
  Lanes cos;
};

/// The error is about one ulp of the angle.
SinCos sin_cos(Lanes radians);

}  // namespace mhmc
