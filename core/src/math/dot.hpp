// The inner product, summed in order so that every build gets the same bits.
#pragma once

#include <numeric>
#include <vector>

namespace mhmc {

inline double dot(const std::vector<double>& a, const std::vector<double>& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

}  // namespace mhmc
