// Climbs from several starts, and weighs each summit by its mass, so that no chain starts in a mode
// that holds next to none.
//
// It depends only on the target and the seed, so every worker of a run finds the same summits. It
// makes only two or three climbs unless a model shows several modes, which keeps it cheap on an
// easy target.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "warmup/climb/climb.hpp"

namespace mhmc {

class Survey {
 public:
  /// A warm-up of this many transitions or fewer has no survey. The pilot runs of figures are that
  /// short, and stored links expect the settings that those suggest.
  static constexpr std::size_t kShortWarmup = 150;

  Survey(const Target& target, std::uint64_t seed, std::size_t warmup = kShortWarmup + 1);

  /// True once it is over. Each evaluation takes one from the budget.
  bool resume(std::size_t& budget);

  /// One for each mode whose mass is not negligible, the heaviest first.
  const std::vector<Summit>& summits() const { return summits_; }
  /// Where a chain should start, whose own climb ended at `own`. A model's chains take turns at
  /// the summits, so that R-hat can tell of them.
  const Summit& summit_for(std::size_t chain, const Summit& own) const;

 private:
  bool wants_another_climb() const;
  void begin_climb();
  void record(const Summit& summit);
  bool is_negligible(const Summit& summit, const Summit& beside) const;

  const Target& target_;
  const Hints* hints_;
  bool is_skipped_;
  std::uint64_t seed_;
  Random random_;
  std::optional<Climb> climb_;
  std::size_t climbs_ = 0;
  std::size_t evaluations_ = 0;
  /// Whether there is reason to expect more modes than have been found.
  bool is_rugged_;
  std::vector<Summit> summits_;
};

}  // namespace mhmc
