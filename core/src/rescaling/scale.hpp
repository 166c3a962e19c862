// A coordinate on which the scale of some effects, or of the noise, depends.
#pragma once

#include <cstdint>
#include <optional>

#include "rescaling/warp.hpp"

namespace mhmc {

struct Scale {
  /// What the coordinate u in which chains move stands for. Each slope is a derivative by u.
  struct Image {
    Lanes plain;
    Lanes slope;
    /// The derivative of log(slope), which the Jacobian adds to the gradient.
    Lanes log_jacobian_slope;
    /// The logarithm of the scale over its reference value.
    Lanes h;
    Lanes h_slope;
  };

  std::uint32_t coordinate;
  /// The plain coordinate's value at the reference point.
  double reference;
  std::optional<Warp> warp{};

  MHMC_INLINE Image image(Lanes u) const {
    if (!warp) return {reference + u, 1, 0, u, 1};
    const auto [h, slope, bend] = warp->image(u);
    return {reference + h, slope, bend / slope, h, slope};
  }

  double preimage(double plain) const {
    return warp ? warp->preimage(plain - reference) : plain - reference;
  }
};

}  // namespace mhmc
