// Reads decimal numbers.
#pragma once

#include <string>

namespace mhmc {

/// The nearest double, or NaN unless the whole text is a decimal number, such as -1.5e3.
double read_decimal(const std::string& text);

/// The platform's own reader, for a text of digits, signs, points and exponents. The web's build
/// replaces it with JavaScript's, and so ships no strtod.
double read_by_platform(const std::string& text);

}  // namespace mhmc
