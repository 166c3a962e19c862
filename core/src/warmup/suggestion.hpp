// The settings that a figure opens on. Links replay them, so the numbers must not change.
#pragma once

#include <cstddef>
#include <limits>
#include <span>
#include <vector>

#include "mhmc/proposals.hpp"

namespace mhmc {

/// Every real number in it has two digits.
struct Suggestion {
  double step_size;
  std::size_t steps;
  /// The diagonal of F, or empty where unit mass serves.
  std::vector<double> scales;

  /// The g that turns the momentum once along the path.
  double field() const;
};

/// A smooth path of 1¼ periods along the widest scale, from chains that each tuned a step size and
/// a diagonal F (one row of `diagonals`).
Suggestion suggest_path(std::span<const double> step_sizes, std::span<const double> diagonals);

/// After a whole number of half periods, plain HMC's proposals gather at one value of a coordinate,
/// and a comparison would flatter the field. This shortens a path to where they are well spread.
class LengthSearch {
 public:
  LengthSearch(const TargetPointer& target, Suggestion longest, std::span<const double> position);

  /// Works for at most `budget` leapfrog steps of a block. True once `choice` is final.
  bool resume(std::size_t budget);
  const Suggestion& choice() const { return choice_; }

 private:
  Suggestion choice_;
  ProposalCloud cloud_;
  std::size_t most_steps_;
  std::size_t steps_;
  double widest_ = -std::numeric_limits<double>::infinity();
};

}  // namespace mhmc
