// Plain linear algebra that shares no code with the core, and seeded random inputs.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <span>
#include <vector>

#include "mhmc/matrix.hpp"
#include "mhmc/random.hpp"

namespace mhmc::test {

using Vector = std::vector<double>;

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();
inline constexpr double kNan = std::numeric_limits<double>::quiet_NaN();

/// The largest difference, relative where `expected` is above 1. Infinite for NaN or unequal sizes.
inline double mismatch(const Vector& actual, const Vector& expected) {
  if (actual.size() != expected.size()) return kInfinity;
  double worst = 0;
  for (std::size_t i = 0; i < actual.size(); ++i) {
    const double gap = std::abs(actual[i] - expected[i]) / std::max(1.0, std::abs(expected[i]));
    if (std::isnan(gap)) return kInfinity;
    worst = std::max(worst, gap);
  }
  return worst;
}

inline Vector copy_of(std::span<const double> values) { return {values.begin(), values.end()}; }

inline Vector row_of(const Vector& rows, std::size_t row, std::size_t width) {
  return copy_of(std::span(rows).subspan(row * width, width));
}

inline double dot(const Vector& a, const Vector& b) {
  double sum = 0;
  for (std::size_t i = 0; i < a.size(); ++i) sum += a[i] * b[i];
  return sum;
}

/// a + scale * b
inline Vector add(Vector a, double scale, const Vector& b) {
  for (std::size_t i = 0; i < a.size(); ++i) a[i] += scale * b[i];
  return a;
}

inline Vector scaled(double scale, const Vector& a) { return add(Vector(a.size()), scale, a); }

inline double distance(const Vector& a, const Vector& b) {
  const Vector gap = add(a, -1, b);
  return std::sqrt(dot(gap, gap));
}

/// The matrix whose entries are `entry(row, column)`.
template <class Entry>
Matrix tabulate(std::size_t size, Entry entry) {
  Matrix result = Matrix::zero(size);
  for (std::size_t i = 0; i < size; ++i) {
    for (std::size_t j = 0; j < size; ++j) result(i, j) = entry(i, j);
  }
  return result;
}

inline Matrix identity(std::size_t size) {
  return tabulate(size, [](std::size_t i, std::size_t j) { return i == j ? 1.0 : 0.0; });
}

inline Matrix transposed(const Matrix& a) {
  return tabulate(a.size, [&](std::size_t i, std::size_t j) { return a(j, i); });
}

inline Matrix product(const Matrix& a, const Matrix& b) {
  return tabulate(a.size, [&](std::size_t i, std::size_t j) {
    double sum = 0;
    for (std::size_t k = 0; k < a.size; ++k) sum += a(i, k) * b(k, j);
    return sum;
  });
}

inline double determinant(Matrix a) {
  double result = 1;
  for (std::size_t k = 0; k < a.size; ++k) {
    for (std::size_t i = k + 1; i < a.size; ++i) {
      if (std::abs(a(i, k)) > std::abs(a(k, k))) {
        for (std::size_t j = k; j < a.size; ++j) std::swap(a(i, j), a(k, j));
        result = -result;
      }
      const double factor = a(i, k) == 0 ? 0 : a(i, k) / a(k, k);
      for (std::size_t j = k; j < a.size; ++j) a(i, j) -= factor * a(k, j);
    }
    result *= a(k, k);
  }
  return result;
}

inline Vector random_vector(std::size_t size, Random& random) {
  Vector result(size);
  for (double& value : result) value = random.normal();
  return result;
}

inline Matrix random_matrix(std::size_t size, Random& random) {
  return {size, random_vector(size * size, random)};
}

inline Matrix random_antisymmetric(std::size_t size, Random& random) {
  const Matrix a = random_matrix(size, random);
  return tabulate(size, [&](std::size_t i, std::size_t j) { return 0.5 * (a(i, j) - a(j, i)); });
}

inline Matrix random_rank_two(std::size_t size, Random& random) {
  const Vector u = random_vector(size, random);
  const Vector v = random_vector(size, random);
  return tabulate(size, [&](std::size_t i, std::size_t j) { return u[i] * v[j] - v[i] * u[j]; });
}

}  // namespace mhmc::test
