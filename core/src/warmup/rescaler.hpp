// Warm-up's first stage for a model with group effects: finds the point to rescale them about.
//
// It climbs, expands the density at the summit, and rescales by that. In the new coordinates a
// climb does better, so the two take turns until a climb ends where the rescaling expected it to.
// Last, it warps each scale that is far from normal. It uses no seed and no chain, so every worker
// finds the same rescaling.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <vector>

#include "kernels/chains.hpp"
#include "rescaling/rescaled.hpp"
#include "rescaling/warp_fit.hpp"
#include "warmup/climb/climb.hpp"

namespace mhmc {

class Rescaler {
 public:
  /// Null unless the target is a model with group effects.
  static std::unique_ptr<Rescaler> of(const TargetPointer& plain);
  Rescaler(const TargetPointer& plain, const Hierarchy& hierarchy);

  /// It is the plain target at first, and stays so if no rescaling is found or needed.
  std::shared_ptr<const Rescaled> target() const { return target_; }
  /// True once the target is final. False if the budget ran out; the next call then goes on.
  bool resume(std::size_t& budget);
  /// Puts chains that started on the plain target onto the final one. A random start keeps its
  /// numbers, which now lie about the bulk, and any other start keeps its place.
  void place(Chains& chains, bool has_random_start) const;
  /// The plain coordinates' conditional sds at the reference point.
  const std::vector<double>& widths() const { return widths_; }

 private:
  void begin();
  void end_climb();
  void end_expansion();
  void begin_warp();
  void end_warp();

  std::shared_ptr<Rescaled> target_;
  const Hierarchy& hierarchy_;
  /// The work under way is one of these three.
  std::optional<Climb> climb_;
  std::optional<Expander> expander_;
  std::optional<WarpFit> warp_fit_;
  /// The rough sd of each scale that is still to be tried for a warp. The last goes first.
  std::vector<double> unwarped_sds_;
  std::vector<double> widths_;
  /// A point of the bulk, in the rescaled coordinates.
  std::vector<double> summit_;
  bool has_begun_ = false;
  int expansions_ = 0;
};

}  // namespace mhmc
