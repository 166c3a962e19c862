// Takes the skew out of a log scale.
//
// If the data allow a scale to be 0, its logarithm h has a long tail to the left and a wall to the
// right. The wall limits the step size, and the tail then takes many transitions to cross. Chains
// move instead in u, where
//
//   h = median + u + skew (sqrt(u^2 + width^2) - width).
//
// The slope stays within 1 ± skew, so a warp that fits badly does little harm.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "mhmc/target.hpp"

namespace mhmc {

struct Warp {
  /// h(u), dh/du, and the derivative of the slope.
  struct Image {
    Lanes h;
    Lanes slope;
    Lanes bend;
  };

  double median;
  double width;
  double skew;

  MHMC_INLINE Image image(Lanes u) const {
    const Lanes root = sqrt(square(u) + width * width);
    const Lanes reciprocal = 1 / root;
    return {median + u + skew * (root - width), 1 + skew * u * reciprocal,
            skew * square(width * reciprocal) * reciprocal};
  }
  double preimage(double h) const;
};

/// Fits a warp to the quantiles of the density along one coordinate. In a rescaled target that
/// slice is close to the marginal, since the other coordinates hardly depend on a scale.
class WarpFit {
 public:
  /// The slice passes through `centre`, about which the coordinate has roughly this `sd`.
  WarpFit(const Target& target, const std::vector<double>& centre, std::uint32_t coordinate,
          double sd);

  /// One evaluation of the target. True once the slice is complete.
  bool step();
  /// Nothing if the slice is nearly symmetric.
  std::optional<Warp> result() const;

 private:
  double position_of(double node) const;

  const Target& target_;
  std::uint32_t coordinate_;
  double centre_;
  double spacing_;
  Points points_;
  std::vector<double> log_densities_;
};

}  // namespace mhmc
