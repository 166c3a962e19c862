#include "math/decimal.hpp"

#include <cmath>
#include <cstdlib>

namespace mhmc {

double read_decimal(const std::string& text) {
  // Platforms differ on the other forms, such as "inf" and "0b1".
  const bool is_plain =
      !text.empty() && text.find_first_not_of("0123456789+-.eE") == std::string::npos;
  return is_plain ? read_by_platform(text) : std::nan("");
}

[[gnu::weak]] double read_by_platform(const std::string& text) {
  char* end = nullptr;
  const double number = std::strtod(text.c_str(), &end);
  return *end == '\0' ? number : std::nan("");
}

}  // namespace mhmc
