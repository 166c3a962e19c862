#include "math/algebra.hpp"

#include <Eigen/Cholesky>
#include <Eigen/Core>
#include <Eigen/Eigenvalues>
#include <Eigen/LU>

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

std::optional<SchurForm> real_schur(const Matrix& a) {
  const Eigen::RealSchur<Dense> schur(to_eigen(a));
  if (schur.info() != Eigen::Success) {
    return std::nullopt;
  }
  return SchurForm{from_eigen(schur.matrixU()), from_eigen(schur.matrixT())};
}

std::optional<Matrix> cholesky(const Matrix& a) {
  const Eigen::LLT<Dense> factors(to_eigen(a));
  const Dense lower = factors.matrixL();
  if (factors.info() != Eigen::Success || !lower.allFinite()) {
    return std::nullopt;
  }
  return from_eigen(lower);
}

std::optional<Matrix> inverse(const Matrix& a) {
  // Rows and columns are brought to one size first, so that units alone never look like rank.
  Dense scaled = to_eigen(a);
  Eigen::VectorXd rows = Eigen::VectorXd::Ones(scaled.rows());
  Eigen::VectorXd columns = rows;
  for (int pass = 0; pass < 8; ++pass) {
    for (Eigen::Index i = 0; i < scaled.rows(); ++i) {
      const double row = 1 / std::sqrt(scaled.row(i).cwiseAbs().maxCoeff());
      const double column = 1 / std::sqrt(scaled.col(i).cwiseAbs().maxCoeff());
      scaled.row(i) *= row;
      scaled.col(i) *= column;
      rows(i) *= row;
      columns(i) *= column;
    }
  }
  const Dense inverted = scaled.partialPivLu().inverse();
  if (!inverted.allFinite() || inverted.cwiseAbs().maxCoeff() > 1e14) {
    return std::nullopt;
  }
  return from_eigen(columns.asDiagonal() * inverted * rows.asDiagonal());
}

}  // namespace mhmc
