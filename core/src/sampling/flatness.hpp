// Watches for a coordinate whose slope never changes, the mark of an improper density.
#pragma once

#include <cstddef>
#include <optional>

#include "sampling/chains.hpp"

namespace mhmc {

class FlatnessWatch {
 public:
  explicit FlatnessWatch(const Chains& chains) : slopes_(chains.phase.gradient) {}

  void observe(const Chains& chains) {
    // For an ordinary target the first move settles it, and then this costs nothing.
    if (!watching_) {
      return;
    }
    watching_ = false;
    for (std::size_t group = 0; group < chains.groups(); ++group) {
      for (std::size_t i = 0; i < slopes_.dimension(); ++i) {
        Lanes& slope = slopes_[group][i];
        const Mask same = chains.in_use(group) & equal(slope, chains.phase.gradient[group][i]);
        slope = select(same, slope, __builtin_inf());
        watching_ = watching_ || any(same);
      }
    }
  }

  std::optional<std::size_t> flat_coordinate(std::size_t lane) const {
    for (std::size_t i = 0; i < slopes_.dimension(); ++i) {
      if (slopes_.at(lane, i) != __builtin_inf()) {
        return i;
      }
    }
    return std::nullopt;
  }

 private:
  /// The first gradient, with infinity wherever it has since changed.
  Points slopes_;
  bool watching_ = true;
};

}  // namespace mhmc
