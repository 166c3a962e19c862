// A target in the coordinates of a Rescaling. Until it is given one, it is the plain target.
#pragma once

#include <optional>
#include <span>

#include "mhmc/targets.hpp"
#include "rescaling/rescaling.hpp"

namespace mhmc {

class Rescaled final : public Target {
 public:
  explicit Rescaled(TargetPointer plain) : Target(plain->names()), plain_(std::move(plain)) {}

  const Target& plain() const { return *plain_; }
  const std::optional<Rescaling>& rescaling() const { return rescaling_; }
  void set(std::optional<Rescaling> rescaling) { rescaling_ = std::move(rescaling); }
  /// Of one of the rescaling's scales.
  void set_warp(std::size_t scale, std::optional<Warp> warp);

  void evaluate(const Points& positions, LaneValues* log_densities,
                Points* gradients) const override;
  double operations() const override;
  const Target& as_given() const override { return plain_->as_given(); }
  void constrain(Points& points) const override;
  void unconstrain(const char* option, std::span<double> point) const override;
  bool is_transformed(std::size_t coordinate) const override {
    return plain_->is_transformed(coordinate);
  }

  /// Into the plain target's coordinates. It also writes what `evaluate` adds to the plain density.
  void to_plain(Points& points, LaneValues* log_jacobians) const;
  void to_plain(std::span<double> point) const;
  void from_plain(std::span<double> point) const;

 private:
  TargetPointer plain_;
  std::optional<Rescaling> rescaling_;
};

}  // namespace mhmc
