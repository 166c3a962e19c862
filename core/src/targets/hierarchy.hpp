// What a model with group effects tells of its structure, so that those can be rescaled.
#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <vector>

namespace mhmc {

/// The priors and scales of a model at one point. The vectors have an entry for each coordinate.
struct PriorValues {
  /// Of a normal prior. The sd is 0 where the prior is of another kind.
  std::vector<double> mean;
  std::vector<double> sd;
  /// The factor that multiplies a non-centred effect, as tau does z in tau*z[group], or else 0.
  std::vector<double> multiplier;
  /// The sd of the observations, up to a constant factor, or 0 if they share none.
  double noise = 0;
};

struct Hierarchy {
  /// The coordinates of one vector of group effects.
  struct Effects {
    std::size_t first;
    std::size_t count;
  };

  std::vector<Effects> effects;
  /// Takes a point in the user's coordinates.
  std::function<PriorValues(std::span<const double>)> priors_at;
};

}  // namespace mhmc
