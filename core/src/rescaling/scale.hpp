// A coordinate on which the scale of some effects, or of the noise, depends.
#pragma once

#include <cstdint>
#include <optional>

#include "mhmc/lane_math.hpp"
#include "rescaling/warp.hpp"
#include "targets/interval.hpp"

namespace mhmc {

struct Scale {
  /// What the coordinate u in which chains move stands for. Each slope is a derivative by u.
  struct Image {
    Lanes plain;
    Lanes slope;
    /// The derivative of log(slope), which the Jacobian adds to the gradient.
    Lanes log_jacobian_slope;
    /// The logarithm of the scale over its value at the reference point.
    Lanes h;
    Lanes h_slope;
  };

  std::uint32_t coordinate;
  /// The plain coordinate's value at the reference point.
  double reference;
  /// Set if the plain coordinate is no logarithm, as under uniform(0, 10). The scale is then the
  /// value within these bounds, which is `reference_value` at the reference point.
  std::optional<Interval> bounds{};
  double reference_value = 1;
  std::optional<Warp> warp{};

  MHMC_INLINE Image image(Lanes u) const {
    Image image{reference + u, 1, 0, u, 1};
    if (warp) {
      const auto [h, slope, bend] = warp->image(u);
      image = {reference + h, slope, bend / slope, h, slope};
    }
    if (bounds) {
      const Interval::Image value = bounds->image(image.plain);
      image.h = log(value.x / reference_value);
      image.h_slope *= value.slope / value.x;
    }
    return image;
  }

  double preimage(double plain) const {
    return warp ? warp->preimage(plain - reference) : plain - reference;
  }
};

}  // namespace mhmc
