// A running covariance, by Welford's update.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

namespace mhmc {

class RunningCovariance {
 public:
  /// Unless `dense`, only the diagonal is kept.
  RunningCovariance(std::size_t dimension, bool dense)
      : mean_(dimension), products_(dense ? dimension * dimension : dimension), dense_(dense) {}

  /// Uses `x` as scratch.
  void add(std::span<double> x) {
    ++count_;
    const double share = 1 - 1 / count_;
    for (std::size_t i = 0; i < x.size(); ++i) {
      x[i] -= mean_[i];
      mean_[i] += x[i] / count_;
      for (std::size_t j = dense_ ? 0 : i; j <= i; ++j) {
        products_[index(i, j)] += share * x[i] * x[j];
      }
    }
  }

  void clear() {
    count_ = 0;
    std::fill(mean_.begin(), mean_.end(), 0.0);
    std::fill(products_.begin(), products_.end(), 0.0);
  }

  double count() const { return count_; }
  double mean(std::size_t i) const { return mean_[i]; }
  double operator()(std::size_t i, std::size_t j) const {
    return products_[index(std::max(i, j), std::min(i, j))] / count_;
  }

 private:
  std::size_t index(std::size_t i, std::size_t j) const {
    return dense_ ? i * mean_.size() + j : i;
  }

  std::vector<double> mean_;
  std::vector<double> products_;
  double count_ = 0;
  bool dense_;
};

}  // namespace mhmc
