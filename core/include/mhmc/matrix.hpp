// A square matrix as plain data. Eigen maps it without a copy.
#pragma once

#include <cstddef>
#include <vector>

namespace mhmc {

/// The largest side of a matrix that the library decomposes or multiplies densely.
inline constexpr std::size_t kMaxDenseDimension = 256;

struct Matrix {
  std::size_t size = 0;
  /// Row by row.
  std::vector<double> values;

  static Matrix zero(std::size_t size) { return {size, std::vector<double>(size * size)}; }

  double operator()(std::size_t row, std::size_t column) const {
    return values[row * size + column];
  }
  double& operator()(std::size_t row, std::size_t column) { return values[row * size + column]; }
};

}  // namespace mhmc
