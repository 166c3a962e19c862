#include "math/series.hpp"

namespace mhmc::series {

constinit const ExpConstants kExp = [] {
  ExpConstants constants;
  double factorial = 1;
  for (std::size_t n = 0; n < constants.terms.size(); ++n) {
    constants.terms[n] = 2 / factorial;
    factorial *= static_cast<double>(n + 1);
  }
  return constants;
}();

constinit const std::array<double, 10> kAtanhTerms = [] {
  std::array<double, 10> terms{};
  for (std::size_t n = 0; n < terms.size(); ++n) terms[n] = 1 / static_cast<double>(2 * n + 3);
  return terms;
}();

}  // namespace mhmc::series
