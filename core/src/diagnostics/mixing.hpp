// R-hat and the effective sample size of one series.
#pragma once

#include <cstddef>
#include <vector>

#include "diagnostics/lag_products.hpp"

namespace mhmc::diagnostics {

class Mixing {
 public:
  /// Centres each segment in place. Each must hold at least two values.
  explicit Mixing(const Segments& segments);

  double rhat() const;
  /// By Geyer's initial monotone sequence. NaN for a constant, or for segments shorter than 3.
  double ess();

 private:
  double lag_product(std::size_t lag);
  double correlation(std::size_t lag);

  Segments segments_;
  /// Grows as lags are asked for.
  std::vector<double> lag_products_;
  /// W: the mean of the segments' variances.
  double within_;
  /// var+ = W (n - 1) / n + B / n, where B / n is the variance of the segments' means.
  double pooled_;
};

}  // namespace mhmc::diagnostics
