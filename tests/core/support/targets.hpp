// The built-in targets by name, and densities made for tests.
#pragma once

#include <map>
#include <string>

#include "mhmc/formula.hpp"
#include "mhmc/lane_math.hpp"
#include "mhmc/targets.hpp"

namespace mhmc::test {

inline std::map<std::string, TargetPointer> built_in_targets() {
  return {{"gaussian", gaussian()},
          {"anisotropic", anisotropic()},
          {"multiscale-2d", multiscale_2d()},
          {"multiscale-10d", multiscale_10d()},
          {"mixture", mixture()},
          {"banana", banana()},
          {"funnel", funnel()},
          {"fitzhugh-nagumo", fitzhugh_nagumo()}};
}

inline TargetPointer in_plane(const std::string& formula) {
  return compile_formula({formula, {"x", "y"}}).target;
}

/// No force: a free particle.
struct Flat final : LaneTarget<Flat> {
  using LaneTarget::LaneTarget;
  static Lanes log_density(const Lanes* /*x*/) { return 0; }
  void gradient(const Lanes* /*x*/, Lanes* out) const {
    for (std::size_t i = 0; i < dimension(); ++i) out[i] = 0;
  }
};

/// Quartic wells, each tied to the next: neither linear nor separable, in any dimension.
struct CoupledWells final : LaneTarget<CoupledWells> {
  using LaneTarget::LaneTarget;
  Lanes log_density(const Lanes* x) const {
    Lanes sum = 0;
    for (std::size_t i = 0; i < dimension(); ++i) {
      sum -= 0.5 * square(x[i]) + 0.05 * square(square(x[i]));
      if (i > 0) sum += 0.3 * x[i - 1] * x[i];
    }
    return sum;
  }
  void gradient(const Lanes* x, Lanes* out) const {
    for (std::size_t i = 0; i < dimension(); ++i) {
      out[i] = -x[i] - 0.2 * x[i] * square(x[i]);
      if (i > 0) out[i] += 0.3 * x[i - 1];
      if (i + 1 < dimension()) out[i] += 0.3 * x[i + 1];
    }
  }
};

/// log(x) - x - y^2 / 2, which is NaN where x < 0.
struct HalfPlane final : LaneTarget<HalfPlane> {
  HalfPlane() : LaneTarget(2) {}
  static Lanes log_density(const Lanes* x) { return log(x[0]) - x[0] - 0.5 * square(x[1]); }
  static void gradient(const Lanes* x, Lanes* out) {
    out[0] = 1 / x[0] - 1;
    out[1] = -x[1];
  }
  std::optional<Moments> moments() const override { return Moments{{2, 0}, {2, {2, 0, 0, 1}}}; }
};

/// log(-1 - x^2), which is NaN everywhere.
struct Nowhere final : LaneTarget<Nowhere> {
  Nowhere() : LaneTarget(1) {}
  static Lanes log_density(const Lanes* x) { return log(-1 - square(x[0])); }
  static void gradient(const Lanes* x, Lanes* out) { out[0] = 2 * x[0] / (1 + square(x[0])); }
};

}  // namespace mhmc::test
