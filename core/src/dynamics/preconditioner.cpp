#include "mhmc/preconditioner.hpp"

#include <cmath>
#include <optional>
#include <utility>

#include "math/algebra.hpp"
#include "validation.hpp"

namespace mhmc {
namespace {

/// A Cholesky factor is known to be invertible at a glance, however badly it is conditioned.
bool is_invertible_triangle(const Matrix& f) {
  for (std::size_t i = 0; i < f.size; ++i) {
    for (std::size_t j = i; j < f.size; ++j) {
      if ((f(i, j) == 0) == (i == j)) {
        return false;
      }
    }
  }
  return true;
}

}  // namespace

Preconditioner Preconditioner::diagonal(std::vector<double> entries) {
  require_finite("preconditioner", entries);
  for (std::size_t i = 0; i < entries.size(); ++i) {
    if (entries[i] == 0) {
      fail(ErrorCode::kInvalidOption,
           "preconditioner[%zu] is 0, so that coordinate would never move. Give any other number.",
           i);
    }
  }
  Preconditioner f;
  f.dimension_ = entries.size();
  f.entries_ = std::move(entries);
  return f;
}

Preconditioner Preconditioner::dense(Matrix f) {
  require_count("The size of a dense preconditioner", f.size, kMaxDenseDimension);
  require_square("preconditioner", f);
  if (!is_invertible_triangle(f) && !inverse(f)) {
    refuse("preconditioner",
           "is singular, so some direction would never move. Give an invertible "
           "matrix.");
  }
  Preconditioner result;
  result.dimension_ = f.size;
  result.dense_ = true;
  result.entries_ = std::move(f.values);
  return result;
}

Preconditioner Preconditioner::from_diagonal_mass(std::vector<double> masses) {
  for (double& mass : masses) {
    require_positive("An entry of mass", mass);
    mass = 1 / std::sqrt(mass);
  }
  return diagonal(std::move(masses));
}

Preconditioner Preconditioner::from_mass(const Matrix& mass) {
  require_count("The size of a dense mass", mass.size, kMaxDenseDimension);
  require_square("mass", mass);
  for (std::size_t i = 0; i < mass.size; ++i) {
    for (std::size_t j = i + 1; j < mass.size; ++j) {
      const double scale = std::sqrt(std::abs(mass(i, i) * mass(j, j)));
      if (std::abs(mass(i, j) - mass(j, i)) > 1e-10 * scale) {
        refuse("mass", "is not symmetric: [%zu][%zu] is %g and [%zu][%zu] is %g. Make them equal.",
               i, j, mass(i, j), j, i, mass(j, i));
      }
    }
  }
  const std::optional<Matrix> inverted = inverse(mass);
  std::optional<Matrix> factor = inverted ? cholesky(*inverted) : std::nullopt;
  if (!factor) {
    refuse("mass",
           "is not positive definite. Give a matrix whose eigenvalues are all above 0, such as "
           "the inverse of a covariance.");
  }
  return dense(std::move(*factor));
}

double Preconditioner::operator()(std::size_t row, std::size_t column) const {
  if (dense_) {
    return entries_[row * dimension_ + column];
  }
  if (row != column) {
    return 0;
  }
  return entries_.empty() ? 1 : entries_[row];
}

}  // namespace mhmc
