#include "mhmc/field.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "field/planes.hpp"
#include "validation.hpp"

namespace mhmc {
namespace {

/// One coupling for each non-zero entry above the diagonal.
std::vector<Coupling> merged(std::size_t dimension, std::span<const Coupling> couplings) {
  std::vector<std::vector<Coupling>> rows(dimension);
  for (const auto& [row, column, strength] : couplings) {
    const Coupling upper =
        row < column ? Coupling{row, column, strength} : Coupling{column, row, -strength};
    rows[upper.row].push_back(upper);
  }
  std::vector<Coupling> result;
  std::vector<double> sums(dimension);
  for (const std::vector<Coupling>& entries : rows) {
    for (const Coupling& entry : entries) {
      sums[entry.column] += entry.strength;
    }
    for (const Coupling& entry : entries) {
      if (const double sum = std::exchange(sums[entry.column], 0); sum != 0) {
        result.push_back({entry.row, entry.column, sum});
      }
    }
  }
  return result;
}

}  // namespace

Field Field::from_couplings(std::size_t dimension, std::span<const Coupling> couplings,
                            const char* option) {
  Field field;
  field.dimension_ = dimension;
  for (const Coupling& coupling : couplings) {
    const auto& [row, column, strength] = coupling;
    if (row >= dimension || column >= dimension || row == column) {
      refuse(option, "has the plane (%zu, %zu). Give two different coordinates from 0 to %zu.", row,
             column, dimension - 1);
    }
    require_finite(option, {&coupling.strength, 1});
  }
  field.couplings_ = merged(dimension, couplings);
  field.planes_ = split_into_planes(dimension, field.couplings_, option);
  return field;
}

Field Field::from_matrix(const Matrix& g, const char* option) {
  require_square(option, g);
  double largest = 0;
  for (const double value : g.values) {
    largest = std::max(largest, std::abs(value));
  }
  std::vector<Coupling> couplings;
  for (std::size_t i = 0; i < g.size; ++i) {
    for (std::size_t j = i; j < g.size; ++j) {
      // A matrix that was computed, such as a rotated field, is antisymmetric only to rounding.
      if (std::abs(g(i, j) + g(j, i)) > 1e-12 * largest) {
        refuse(option,
               "is not antisymmetric: [%zu][%zu] is %g and [%zu][%zu] is %g. Make each entry "
               "the negative of its mirror image, with 0 on the diagonal.",
               i, j, g(i, j), j, i, g(j, i));
      }
      if (i != j && g(i, j) != 0) {
        couplings.push_back({i, j, g(i, j)});
      }
    }
  }
  return from_couplings(g.size, couplings, option);
}

Field Field::from_vector(const std::array<double, 3>& b, const char* option) {
  const std::array<Coupling, 3> couplings{{{0, 1, b[2]}, {0, 2, -b[1]}, {1, 2, b[0]}}};
  return from_couplings(3, couplings, option);
}

Matrix Field::matrix() const {
  Matrix g = Matrix::zero(dimension_);
  for (const auto& [row, column, strength] : couplings_) {
    g(row, column) += strength;
    g(column, row) -= strength;
  }
  return g;
}

}  // namespace mhmc
