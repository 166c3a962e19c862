// A model's log density to second order about a point, and its priors to first order.
//
// All is found by finite differences, in the coordinates without bounds. A derivative between two
// parameters that share no term comes out as exactly 0, and is not stored.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "mhmc/phase.hpp"
#include "targets/hierarchy.hpp"
#include "targets/interval.hpp"

namespace mhmc {

struct SparseEntry {
  std::uint32_t index;
  double value;

  bool operator==(const SparseEntry&) const = default;
};

using SparseVector = std::vector<SparseEntry>;

struct Expansion {
  std::vector<double> point;
  std::vector<double> gradient;
  /// The columns of minus the Hessian, on and below the diagonal.
  std::vector<SparseVector> curvature;
  PriorValues priors;
  /// For each coordinate, the gradients of its prior's mean, and of the logarithms of its prior's
  /// sd and of its multiplier.
  std::vector<SparseVector> mean_gradient;
  std::vector<SparseVector> sd_exponents;
  std::vector<SparseVector> multiplier_exponents;
  SparseVector noise_exponents;
  /// Set for a coordinate whose exponents are by the logarithm of its value within these bounds.
  std::vector<std::optional<Interval>> scale_bounds;
  /// False if a derivative is not finite, the Hessian is too dense, or a scale is no power of the
  /// parameters that it depends on.
  bool is_usable = true;
};

class Expander {
 public:
  /// `widths` are rough conditional sds, which set the differences.
  Expander(const Target& target, const Hierarchy& hierarchy, const std::vector<double>& point,
           std::vector<double> widths);

  /// One evaluation of the target. True once the result is complete, or unusable.
  bool step();
  const Expansion& result() const { return result_; }

 private:
  PriorValues priors_at(std::size_t coordinate, double shift) const;
  void add_curvature(std::uint32_t coordinate, std::size_t lane);
  void add_priors(std::uint32_t coordinate, double difference);
  void add_exponents(std::uint32_t coordinate);

  const Target& target_;
  const Hierarchy& hierarchy_;
  std::vector<double> widths_;
  Phase phase_;
  Expansion result_;
  std::uint32_t done_ = 0;
  std::size_t entries_ = 0;
};

}  // namespace mhmc
