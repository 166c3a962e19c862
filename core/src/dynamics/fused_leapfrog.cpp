// Fast paths. Each of those for a diagonal F takes the kick that closes a step, the kick that opens
// the next and the drift in one pass. They agree with leapfrog.cpp up to rounding.
#include "dynamics/leapfrog.hpp"

namespace mhmc {
namespace {

/// One group's coordinates. `half` is epsilon / 2 times the diagonal of F.
template <int Kicks>
struct Pass {
  const Lanes* half;
  const Lanes* gradient;
  Lanes* theta;
  Lanes* p;

  MHMC_INLINE Lanes kick(std::size_t i) const {
    return p[i] = kicked<Kicks>(p[i], half[i] * gradient[i]);
  }

  /// A step fits in registers. This one pass runs on through all the groups.
  MHMC_INLINE void two_coordinates(std::span<const PlanarStep> steps) const {
    for (std::size_t i = 0; i < 2 * steps.size(); i += 2) {
      steps[i / 2].kick_and_drift<Kicks>(gradient + i, theta + i, p + i);
    }
  }

  /// Any G: the kick goes with the straight part of the drift, and the planes follow.
  MHMC_INLINE void any_field(std::size_t dimension, std::span<const Plane> planes,
                             const Rotation* rotation) const {
    const auto whole = [&](std::size_t i) { return half[i] + half[i]; };
    for (std::size_t i = 0; i < dimension; ++i) theta[i] += whole(i) * kick(i);
    for (const Plane& plane : planes) (rotation++)->apply(plane, whole, theta, p);
  }

  /// Each coordinate is on one axis of G: the kick goes with the projection on that axis.
  MHMC_INLINE void disjoint_axes(std::span<const Plane> planes, const Rotation* rotation) const {
    for (const auto& [rate, u, v] : planes) {
      Lanes a = 0;
      Lanes b = 0;
      for (const auto [i, weight] : u) a += weight * kick(i);
      for (const auto [i, weight] : v) b += weight * kick(i);
      drift(u, rotation->deflect(a, b));
      drift(v, (rotation++)->deflect(b, -a));
    }
  }

  MHMC_INLINE void drift(const Axis& axis, Deflection deflection) const {
    for (const auto [i, weight] : axis) {
      const Lanes momentum = p[i];
      theta[i] += (half[i] + half[i]) * (momentum + weight * deflection.mean);
      p[i] = momentum + weight * deflection.end;
    }
  }
};

bool has_disjoint_axes(std::span<const Plane> planes, std::size_t dimension) {
  std::vector<std::size_t> uses(dimension);
  for (const auto& [rate, u, v] : planes) {
    for (const AxisEntry& entry : u) ++uses[entry.coordinate];
    for (const AxisEntry& entry : v) ++uses[entry.coordinate];
  }
  return uses == std::vector<std::size_t>(dimension, 1);
}

class FusedLeapfrog final : public Leapfrog {
  using Leapfrog::Leapfrog;

  void prepare(std::size_t group, Lanes epsilon, Lanes sign) override {
    Leapfrog::prepare(group, epsilon, sign);
    Lanes* half = halves_[group];
    for (std::size_t i = 0; i < dimension_; ++i) half[i] = 0.5 * epsilon * f_.diagonal(group)[i];
    if (dimension_ != 2) return;
    const auto& [cos, sin, sinc, cosc] = rotations_[group];
    const Lanes x = half[0];
    const Lanes y = half[1];
    planar_[group] = {{x, y}, {2 * x * sinc, 2 * x * cosc, -2 * y * cosc, 2 * y * sinc}, cos, sin};
  }

  template <int Kicks>
  void kick_and_drift(Phase& phase) const {
    Pass<Kicks> pass{halves_[0], phase.gradient[0], phase.position[0], phase.momentum[0]};
    const std::size_t groups = phase.groups();
    if (dimension_ == 2) return pass.two_coordinates({planar_.data(), groups});
    for (std::size_t group = 0; group < groups; ++group) {
      pass = {halves_[group], phase.gradient[group], phase.position[group], phase.momentum[group]};
      const Rotation* rotation = rotations_.data() + group * planes_.size();
      has_disjoint_axes_ ? pass.disjoint_axes(planes_, rotation)
                         : pass.any_field(dimension_, planes_, rotation);
    }
  }

  void integrate(Phase& phase, std::size_t steps) override {
    kick_and_drift<1>(phase);
    const bool target_took_steps =
        dimension_ == 2 && target_.leap(planar_.data(), steps - 1, phase.position, phase.momentum);
    for (; steps > 1 && !target_took_steps; --steps) {
      target_.evaluate(phase.position, nullptr, &phase.gradient);
      kick_and_drift<2>(phase);
    }
    phase.evaluate(target_);
    const Pass<1> last{halves_[0], phase.gradient[0], nullptr, phase.momentum[0]};
    for (std::size_t i = 0, end = phase.groups() * dimension_; i < end; ++i) last.kick(i);
  }

  void step_again(Phase& phase) override { integrate(phase, 1); }

  std::size_t dimension_ = target_.dimension();
  bool has_disjoint_axes_ = has_disjoint_axes(planes_, dimension_);
  Points halves_{dimension_, groups(), 0};
  std::vector<PlanarStep> planar_{dimension_ == 2 ? groups() : 0};
};

/// The default: no field, and a tuned F that is lower triangular. It has the plain form's bits.
class TriangularLeapfrog final : public Leapfrog {
  using Leapfrog::Leapfrog;

  void prepare(std::size_t /*group*/, Lanes /*epsilon*/, Lanes /*sign*/) override {}

  void leapfrog(Phase& phase, LaneValues* log_density) override {
    if (groups() > 1 || !f_.is_triangular(0)) return Leapfrog::leapfrog(phase, log_density);
    const std::size_t d = force_.dimension();
    const Lanes epsilon = step_of(0);
    const Lanes half = 0.5 * epsilon;
    const Lanes* f = f_.entries(0);
    const Lanes* gradient = phase.gradient[0];
    Lanes* theta = phase.position[0];
    Lanes* p = phase.momentum[0];
    Lanes* force = force_[0];
    Lanes* shift = displacement_.data();
    for (std::size_t i = 0; i < d; ++i) {
      shift[i] = epsilon * (p[i] += half * force[i]);
      Lanes sum = 0;
      for (std::size_t j = 0; j <= i; ++j) sum += f[i * d + j] * shift[j];
      theta[i] += sum;
    }
    target_.evaluate(phase.position, log_density, &phase.gradient);
    for (std::size_t j = 0; j < d; ++j) {
      Lanes sum = 0;
      for (std::size_t i = j; i < d; ++i) sum += f[i * d + j] * gradient[i];
      p[j] += half * (force[j] = sum);
    }
  }
};

}  // namespace

std::unique_ptr<Integrator> make_leapfrog(const Target& target, const Dynamics& dynamics,
                                          std::size_t groups) {
  const Preconditioner& f = dynamics.preconditioner;
  std::vector<Plane> g = dynamics.field.planes();
  if (f.is_dense() && g.empty()) return std::make_unique<TriangularLeapfrog>(target, f, g, groups);
  if (f.is_dense()) return std::make_unique<Leapfrog>(target, f, std::move(g), groups);
  // A PlanarStep rotates about the coordinates' own axes, even by no angle.
  if (target.dimension() == 2) {
    g = {{g.empty() ? 0 : dynamics.field.matrix()(0, 1), {{0, 1}}, {{1, 1}}}};
  }
  return std::make_unique<FusedLeapfrog>(target, f, std::move(g), groups);
}

}  // namespace mhmc
