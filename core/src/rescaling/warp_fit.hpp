// Fits a warp to the quantiles of the density along one scale. In a rescaled target that slice is
// close to the marginal, since the latents hardly depend on the scales.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "mhmc/target.hpp"
#include "rescaling/warp.hpp"

namespace mhmc {

class WarpFit {
 public:
  /// The slice passes through `centre`, about which the coordinate has roughly this `sd`.
  WarpFit(const Target& target, const std::vector<double>& centre, std::uint32_t coordinate,
          double sd);

  /// One evaluation of the target. True once the slice is complete.
  bool step();
  /// Nothing if the slice is nearly normal already.
  std::optional<Warp> result() const;

 private:
  double position_of(double node) const;
  /// Of the stretch about each node. All are NaN if the slice has no density.
  std::vector<double> masses() const;

  const Target& target_;
  std::uint32_t coordinate_;
  double centre_;
  double sd_;
  Points points_;
  std::vector<double> log_densities_;
};

}  // namespace mhmc
