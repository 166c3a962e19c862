// Decimal numbers, read without the C library's strtod, which is large and follows the locale.
#pragma once

#include <string_view>

namespace mhmc::formula {

/// The double nearest to `digits` * 10^exponent, ties to even. `digits` may hold one point.
double nearest_double(std::string_view digits, int exponent);

}  // namespace mhmc::formula
