// The settings that a figure opens on. Links replay them, so the numbers must not change.
#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <memory>
#include <span>
#include <vector>

#include "mhmc/proposals.hpp"

namespace mhmc {

/// Every real number in it is rounded to two significant digits.
struct Suggestion {
  double step_size;
  std::size_t steps;
  /// The diagonal of F, or empty where unit mass serves.
  std::vector<double> scales;
  double turns = 1;

  /// The g that turns the momentum that many times along the path.
  double field() const;
};

/// A smooth path of 1¼ periods along the widest scale, from chains that each tuned a step size and
/// a diagonal F (one row of `diagonals`).
Suggestion suggest_path(std::span<const double> step_sizes, std::span<const double> diagonals);

/// After a whole number of half periods, plain HMC's proposals gather at one value of a coordinate,
/// and a comparison would flatter the field. This shortens a path to where they are well spread.
class LengthSearch {
 public:
  /// The field can resonate too. If it `checks_field`, half a turn replaces one that gathers.
  LengthSearch(const TargetPointer& target, Suggestion longest, std::span<const double> position,
               bool checks_field = false);

  /// Works for at most `budget` leapfrog steps of a block. True once `choice` is final.
  bool resume(std::size_t budget);
  const Suggestion& choice() const { return choice_; }

 private:
  enum class Stage : std::uint8_t { kLengths, kWholeTurn, kHalfTurn };

  double log_volume();
  void try_field(Stage stage, double turns);

  TargetPointer target_;
  std::vector<double> position_;
  bool checks_field_;
  Stage stage_ = Stage::kLengths;
  Suggestion choice_;
  std::unique_ptr<ProposalCloud> cloud_;
  std::size_t most_steps_;
  std::size_t steps_;
  double widest_ = -std::numeric_limits<double>::infinity();
};

}  // namespace mhmc
