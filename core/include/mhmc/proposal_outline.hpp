// The normal that the random walk or MALA proposes from, as a figure shows it.
#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include "mhmc/preconditioner.hpp"
#include "mhmc/target.hpp"

namespace mhmc {

struct OutlineSettings {
  Preconditioner preconditioner{};
  double step_size = 0;
  /// Whether the centre is shifted along the gradient, as MALA's is.
  bool langevin = false;
  std::array<std::size_t, 2> coordinates{0, 1};
  /// The share of proposals that fall inside. At 0 every point is the centre.
  double share = 0;
};

/// A closed curve round the proposals from `position`, as pairs of the two coordinates. It is an
/// ellipse where particles move, so bounds warp it.
std::vector<double> proposal_outline(const Target& target, const OutlineSettings& settings,
                                     std::span<const double> position);

}  // namespace mhmc
