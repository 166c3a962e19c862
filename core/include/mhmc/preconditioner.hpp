// The F block of the dynamics: d(theta)/dt = F p and dp/dt = -F' grad U + G p.
#pragma once

#include <cstddef>
#include <vector>

#include "mhmc/matrix.hpp"

namespace mhmc {

class Preconditioner {
 public:
  /// The identity, in any dimension.
  Preconditioner() = default;

  static Preconditioner diagonal(std::vector<double> entries);
  static Preconditioner dense(Matrix f);

  /// Lemma 3: a mass M acts as any F with F F' = inverse(M). These take the lower Cholesky factor.
  static Preconditioner from_diagonal_mass(std::vector<double> masses);
  static Preconditioner from_mass(const Matrix& mass);

  /// 0 for the identity, which fits every target.
  std::size_t dimension() const { return dimension_; }
  bool is_dense() const { return dense_; }
  /// Row by row if dense, and otherwise the diagonal; empty for the identity.
  const std::vector<double>& entries() const { return entries_; }
  double operator()(std::size_t row, std::size_t column) const;

 private:
  std::size_t dimension_ = 0;
  bool dense_ = false;
  std::vector<double> entries_;
};

}  // namespace mhmc
