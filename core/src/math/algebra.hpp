// The dense decompositions. Only their source file includes Eigen, which is slow to compile.
#pragma once

#include <optional>
#include <vector>

#include "mhmc/matrix.hpp"

namespace mhmc {

Matrix product(const Matrix& a, const Matrix& b);
Matrix transposed(const Matrix& a);
/// For a factor of a covariance, these are the standard deviations.
std::vector<double> row_lengths(const Matrix& a);

/// The singular values from the largest down, and the right singular vectors in the columns.
/// For a positive semi-definite matrix these are its eigenvalues and eigenvectors.
struct Spectrum {
  std::vector<double> values;
  Matrix vectors;
};

Spectrum spectrum(const Matrix& a);
/// For a symmetric matrix: many times faster if it is large, with less accuracy in small values.
Spectrum symmetric_spectrum(const Matrix& a);

/// The lower L with L L' = a, if `a` is positive definite.
std::optional<Matrix> cholesky(const Matrix& a);

/// Nothing if `a` is singular to working precision, whatever the scales of its rows and columns.
std::optional<Matrix> inverse(const Matrix& a);

}  // namespace mhmc
