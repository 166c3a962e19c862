// Makes a skewed log scale nearly normal.
//
// If the data allow a scale to be 0, its logarithm h has a long tail to the left and a wall to the
// right. The wall limits the step size, and the tail then takes many transitions to cross. Chains
// move instead in u, where h(u) is a rising line with a few rounded corners.
#pragma once

#include <vector>

#include "mhmc/lanes.hpp"

namespace mhmc {

struct Warp {
  /// Adds weight sqrt((u - at)^2 + width^2), which changes the slope by twice the weight.
  struct Corner {
    double at;
    double width;
    double weight;
  };

  /// h(u), and its first two derivatives.
  struct Image {
    Lanes h;
    Lanes slope;
    Lanes bend;
  };

  double offset = 0;
  double slope = 1;
  std::vector<Corner> corners{};

  MHMC_INLINE Image image(Lanes u) const {
    Image image{offset + slope * u, slope, 0};
    for (const auto [at, width, weight] : corners) {
      const Lanes root = sqrt(square(u - at) + width * width);
      const Lanes reciprocal = 1 / root;
      image.h += weight * root;
      image.slope += weight * (u - at) * reciprocal;
      image.bend += weight * square(width * reciprocal) * reciprocal;
    }
    return image;
  }

  double preimage(double h) const;
};

}  // namespace mhmc
