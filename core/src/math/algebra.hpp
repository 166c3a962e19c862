// The dense decompositions. Only their source file includes Eigen's, which are slow to compile.
#pragma once

#include <optional>

#include "mhmc/matrix.hpp"

namespace mhmc {

/// A = vectors * blocks * vectors', with orthonormal vectors in the columns and `blocks` upper
/// triangular but for 2 x 2 blocks on the diagonal.
struct SchurForm {
  Matrix vectors;
  Matrix blocks;
};

std::optional<SchurForm> real_schur(const Matrix& a);

/// The lower L with L L' = a, if `a` is positive definite.
std::optional<Matrix> cholesky(const Matrix& a);

/// Nothing if `a` is singular to working precision, whatever the scales of its rows and columns.
std::optional<Matrix> inverse(const Matrix& a);

}  // namespace mhmc
