// The functions of formulas that lane_math lacks. Like those, they use only IEEE arithmetic, so
// they give the same bits on every machine. A NaN in any argument gives NaN, except as in pow.
#pragma once

#include "mhmc/lanes.hpp"

namespace mhmc::special {

Lanes sign(Lanes x);
Lanes larger(Lanes a, Lanes b);
Lanes floor(Lanes x);
Lanes cbrt(Lanes x);
Lanes expm1(Lanes x);
Lanes tanh(Lanes x);
Lanes asinh(Lanes x);
Lanes acosh(Lanes x);
/// log(1 - exp(x))
Lanes log1m_exp(Lanes x);
Lanes sigmoid(Lanes x);
/// log(exp(a) + exp(b))
Lanes log_add_exp(Lanes a, Lanes b);
/// log |exp(a) - exp(b)|
Lanes log_distance_exp(Lanes a, Lanes b);
Lanes hypot(Lanes a, Lanes b);
/// A negative base needs a whole exponent. Anything to the power 0 is 1.
Lanes pow(Lanes base, Lanes exponent);
Lanes atan2(Lanes y, Lanes x);
/// log |Γ(x)|, and its first two derivatives.
Lanes lgamma(Lanes x);
Lanes digamma(Lanes x);
Lanes trigamma(Lanes x);
Lanes gamma(Lanes x);
Lanes erf(Lanes x);
Lanes erfc(Lanes x);
/// exp(x^2) erfc(x)
Lanes erfcx(Lanes x);
Lanes normal_cdf(Lanes x);
Lanes log_normal_cdf(Lanes x);

}  // namespace mhmc::special
