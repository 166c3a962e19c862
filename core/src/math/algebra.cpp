// These keep to Eigen's unblocked algorithms: its blocked products would add 80 kB of WebAssembly
// and gain little at the sizes allowed here.
#include "math/algebra.hpp"

#include <Eigen/Core>
#include <Eigen/Eigenvalues>
#include <Eigen/LU>
#include <Eigen/SVD>
#include <cmath>
#include <numeric>

namespace mhmc {
namespace {

using Dense = Eigen::MatrixXd;
using RowMajor = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

Dense to_eigen(const Matrix& a) {
  const auto size = static_cast<Eigen::Index>(a.size);
  return Eigen::Map<const RowMajor>(a.values.data(), size, size);
}

Matrix from_eigen(const Dense& a) {
  Matrix result = Matrix::zero(static_cast<std::size_t>(a.rows()));
  Eigen::Map<RowMajor>(result.values.data(), a.rows(), a.cols()) = a;
  return result;
}

}  // namespace

Matrix product(const Matrix& a, const Matrix& b) {
  return from_eigen(to_eigen(a).lazyProduct(to_eigen(b)));
}

Matrix transposed(const Matrix& a) { return from_eigen(to_eigen(a).transpose()); }

std::vector<double> row_lengths(const Matrix& a) {
  std::vector<double> lengths(a.size);
  for (std::size_t i = 0; i < a.size; ++i) {
    const double* row = &a.values[i * a.size];
    lengths[i] = std::sqrt(std::inner_product(row, row + a.size, row, 0.0));
  }
  return lengths;
}

Spectrum spectrum(const Matrix& a) {
  const Eigen::JacobiSVD<Dense, Eigen::NoQRPreconditioner> svd(to_eigen(a), Eigen::ComputeFullV);
  const double* values = svd.singularValues().data();
  return {{values, values + a.size}, from_eigen(svd.matrixV())};
}

Spectrum symmetric_spectrum(const Matrix& a) {
  // a = Q T Q' and T = V D V'. Q is a product of reflections, which are applied to V one by one.
  const Eigen::Tridiagonalization<Dense> reduced(to_eigen(a));
  const Dense& packed = reduced.packedMatrix();
  Eigen::SelfAdjointEigenSolver<Dense> solver;
  solver.computeFromTridiagonal(packed.diagonal(), packed.diagonal(-1));
  Dense vectors = solver.eigenvectors().rowwise().reverse();
  const Eigen::VectorXd taus = reduced.householderCoefficients();
  for (Eigen::Index k = taus.size(); k-- > 0;) {
    Eigen::VectorXd v = packed.col(k).tail(taus.size() - k);
    v(0) = 1;
    for (auto column : vectors.colwise()) {
      column.tail(v.size()) -= taus(k) * v.dot(column.tail(v.size())) * v;
    }
  }
  const Eigen::VectorXd values = solver.eigenvalues().reverse();
  return {{values.data(), values.data() + a.size}, from_eigen(vectors)};
}

std::optional<Matrix> cholesky(const Matrix& a) {
  Matrix lower = Matrix::zero(a.size);
  for (std::size_t i = 0; i < a.size; ++i) {
    for (std::size_t j = 0; j <= i; ++j) {
      double rest = a(i, j);
      for (std::size_t k = 0; k < j; ++k) {
        rest -= lower(i, k) * lower(j, k);
      }
      lower(i, j) = i == j ? std::sqrt(rest) : rest / lower(j, j);
    }
    if (!(lower(i, i) > 0 && std::isfinite(lower(i, i)))) {
      return std::nullopt;
    }
  }
  return lower;
}

std::optional<Matrix> inverse(const Matrix& a) {
  // Rows and columns are brought to one size first, so that units alone never look like rank.
  Dense scaled = to_eigen(a);
  const Eigen::Index size = scaled.rows();
  Eigen::VectorXd rows = Eigen::VectorXd::Ones(size);
  Eigen::VectorXd columns = rows;
  for (int pass = 0; pass < 8; ++pass) {
    for (Eigen::Index i = 0; i < size; ++i) {
      const double row = 1 / std::sqrt(scaled.row(i).cwiseAbs().maxCoeff());
      const double column = 1 / std::sqrt(scaled.col(i).cwiseAbs().maxCoeff());
      scaled.row(i) *= row;
      scaled.col(i) *= column;
      rows(i) *= row;
      columns(i) *= column;
    }
  }
  if (!scaled.allFinite()) {
    return std::nullopt;
  }
  const Eigen::FullPivLU<Dense> factors(scaled);
  if (!factors.isInvertible()) {
    return std::nullopt;
  }
  Eigen::VectorXd column(size);
  for (Eigen::Index j = 0; j < size; ++j) {
    column = factors.permutationP() * Eigen::VectorXd::Unit(size, j);
    factors.matrixLU().triangularView<Eigen::UnitLower>().solveInPlace(column);
    factors.matrixLU().triangularView<Eigen::Upper>().solveInPlace(column);
    for (Eigen::Index k = 0; k < size; ++k) {
      const Eigen::Index i = factors.permutationQ().indices()(k);
      scaled(i, j) = columns(i) * column(k) * rows(j);
    }
  }
  return from_eigen(scaled);
}

}  // namespace mhmc
