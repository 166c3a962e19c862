// The maximum mean discrepancy under the quadratic kernel.
#include <cmath>

#include "diagnostics/lag_products.hpp"
#include "mhmc/diagnostics.hpp"
#include "validation.hpp"

namespace mhmc {

Moments moments_of(std::span<const double> columns, std::size_t dimension) {
  require_count("dimension", dimension, kMaxDenseDimension);
  const std::size_t count = columns.size() / dimension;
  if (count == 0 || count * dimension != columns.size()) {
    fail(ErrorCode::kInvalidOption, "%zu values do not make %zu columns of one length.",
         columns.size(), dimension);
  }
  std::vector<double> centred(columns.begin(), columns.end());
  Moments moments{std::vector<double>(dimension), Matrix::zero(dimension)};
  for (std::size_t i = 0; i < dimension; ++i) {
    double* column = &centred[i * count];
    moments.mean[i] = diagnostics::centre({column, count});
    for (std::size_t j = 0; j <= i; ++j) {
      moments.covariance(i, j) = moments.covariance(j, i) =
          diagnostics::dot(column, &centred[j * count], count) / static_cast<double>(count);
    }
  }
  return moments;
}

// (1 + x'y)^2 = 1 + 2 x'y + <xx', yy'>, so MMD^2 = 2 |E x - E y|^2 + |E xx' - E yy'|^2.
double quadratic_mmd(const Moments& a, const Moments& b) {
  const std::size_t dimension = a.mean.size();
  require_dimension("mean", b.mean.size(), dimension);
  require_dimension("covariance", a.covariance.size, dimension);
  require_dimension("covariance", b.covariance.size, dimension);
  double sum = 0;
  for (std::size_t i = 0; i < dimension; ++i) {
    const double shift = a.mean[i] - b.mean[i];
    sum += 2 * shift * shift;
    for (std::size_t j = 0; j < dimension; ++j) {
      // a_i a_j - b_i b_j, without the cancellation that means far from 0 would bring.
      const double of_means = shift * a.mean[j] + b.mean[i] * (a.mean[j] - b.mean[j]);
      const double gap = (a.covariance(i, j) - b.covariance(i, j)) + of_means;
      sum += gap * gap;
    }
  }
  return std::sqrt(sum);
}

}  // namespace mhmc
