// Draws in order of size: their quantiles and their normal scores.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace mhmc::diagnostics {

/// The standard normal's quantile function, with a relative error below 1.2e-9.
double normal_quantile(double probability);

class Ranks {
 public:
  /// The draws must be finite.
  explicit Ranks(std::span<const double> draws);

  /// Linear between order statistics: R's type 7, and NumPy's default.
  double quantile(double probability) const;

  /// Forgets the middle draw of each chain of odd length, as splitting does.
  void drop_middles(std::size_t chain_length);
  /// Ranks by the distance from `middle` instead.
  void fold(double middle);

  /// Writes each draw's normal score at that draw's index. Ties share their mean rank.
  void write_scores(std::span<double> scores) const;

 private:
  struct Entry {
    double value;
    std::size_t index;
  };

  std::vector<Entry> sorted_;
  /// How many entries are still ranked.
  std::size_t count_;
};

}  // namespace mhmc::diagnostics
