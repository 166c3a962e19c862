#include "dynamics/leapfrog.hpp"

#include <algorithm>

#include "dynamics/axis.hpp"

namespace mhmc {
namespace {

/// Adds the field's share of a step along one axis. `detour` is twice the mean change of momentum.
MHMC_INLINE void bend(const Axis& axis, Lanes detour, Lanes change, const Lanes* half_stride,
                      Lanes* theta, Lanes* p) {
  for (const auto& [i, weight] : axis) {
    theta[i] += half_stride[i] * (weight * detour);
    p[i] += weight * change;
  }
}

/// What a turn does to the momentum (a, b) on a plane's axes.
struct Swing {
  MHMC_INLINE Swing(const Turn& turn, Lanes a, Lanes b)
      : detour_a(2 * (a * turn.along + b * turn.across - a)),
        detour_b(2 * (b * turn.along - a * turn.across - b)),
        change_a(a * turn.cos + b * turn.sin - a),
        change_b(b * turn.cos - a * turn.sin - b) {}

  Lanes detour_a;
  Lanes detour_b;
  Lanes change_a;
  Lanes change_b;
};

/// The planes are orthogonal, so each turns its own part of the momentum and no other.
MHMC_INLINE void turn_in_plane(const Plane& plane, const Turn& turn, const Lanes* half_stride,
                               Lanes* theta, Lanes* p) {
  const Swing swing(turn, project(plane.u, p), project(plane.v, p));
  bend(plane.u, swing.detour_a, swing.change_a, half_stride, theta, p);
  bend(plane.v, swing.detour_b, swing.change_b, half_stride, theta, p);
}

/// Kicks the coordinates of an axis, and gives the momentum along it.
template <int HalfKicks>
MHMC_INLINE Lanes kick_axis(const Axis& axis, const Lanes* half_stride, const Lanes* pull,
                            Lanes* p) {
  Lanes sum = 0;
  for (const auto& [i, weight] : axis) {
    const Lanes momentum = kicked<HalfKicks>(p[i], half_stride[i] * pull[i]);
    p[i] = momentum;
    sum += weight * momentum;
  }
  return sum;
}

/// As `bend`, together with the straight part of the drift.
MHMC_INLINE void drift_axis(const Axis& axis, Lanes detour, Lanes change, const Lanes* half_stride,
                            Lanes* theta, Lanes* p) {
  for (const AxisEntry entry : axis) {
    const std::size_t i = entry.coordinate;
    const Lanes momentum = p[i];
    theta[i] += half_stride[i] * (momentum + momentum + entry.weight * detour);
    p[i] = momentum + entry.weight * change;
  }
}

/// Whether every coordinate is on exactly one axis, as in each of the paper's larger fields.
bool axes_partition(const std::vector<Plane>& planes, std::size_t dimension) {
  std::vector<std::size_t> uses(dimension);
  for (const Plane& plane : planes) {
    for (const Axis* axis : {&plane.u, &plane.v}) {
      for (const AxisEntry& entry : *axis) {
        ++uses[entry.coordinate];
      }
    }
  }
  return std::all_of(uses.begin(), uses.end(), [](std::size_t count) { return count == 1; });
}

}  // namespace

Leapfrog::Leapfrog(const Target& target, const Dynamics& dynamics, std::size_t groups)
    : Integrator(groups),
      target_(target),
      planes_(dynamics.field.planes()),
      f_(dynamics.preconditioner, target.dimension(), groups),
      planar_(target.dimension() == 2 && !f_.is_dense()),
      partitioned_(!f_.is_dense() && axes_partition(planes_, target.dimension())),
      half_strides_(target.dimension(), groups, 0),
      turn_steps_(groups),
      scratch_(f_.is_dense() ? target.dimension() : 0, 2) {
  if (planar_) {
    planes_ = {{planes_.empty() ? 0 : dynamics.field.matrix()(0, 1), {{0, 1}}, {{1, 1}}}};
    planar_steps_.resize(groups);
  }
  unsigned_turns_.resize(groups * planes_.size());
  turns_ = unsigned_turns_;
}

void Leapfrog::set_preconditioner(std::size_t lane, const Preconditioner& f) { f_.set(lane, f); }

void Leapfrog::prepare(std::size_t group, Lanes step, Lanes sign) {
  for (std::size_t i = 0; i < half_strides_.dimension(); ++i) {
    half_strides_[group][i] = 0.5 * step * (f_.is_dense() ? 1 : f_.entries(group)[i]);
  }
  // Flipping the field or the direction of time changes only the signs of the sine terms.
  const bool resized = any(~equal(abs(step), turn_steps_[group]));
  turn_steps_[group] = abs(step);
  const Lanes orientation = select(step < 0, -sign, sign);
  for (std::size_t k = 0; k < planes_.size(); ++k) {
    const std::size_t index = group * planes_.size() + k;
    if (resized) {
      unsigned_turns_[index] = Turn::by(planes_[k].rate * abs(step));
    }
    turns_[index] = unsigned_turns_[index].signed_by(orientation);
  }
  if (planar_) {
    const auto& [cos, sin, along, across] = turns_[group];
    const Lanes x = half_strides_[group][0];
    const Lanes y = half_strides_[group][1];
    planar_steps_[group] = {
        {x, y}, {2 * x * along, 2 * x * across, -2 * y * across, 2 * y * along}, cos, sin};
  }
}

const Lanes* Leapfrog::force(const Phase& phase, std::size_t group) {
  if (!f_.is_dense()) {
    return phase.gradient[group];
  }
  f_.transposed_product(group, phase.gradient[group], scratch_[0]);
  return scratch_[0];
}

void Leapfrog::half_kick(Phase& phase) {
  const std::size_t dimension = half_strides_.dimension();
  for (std::size_t group = 0; group < phase.groups(); ++group) {
    const Lanes* half_stride = half_strides_[group];
    const Lanes* pull = force(phase, group);
    Lanes* p = phase.momentum[group];
    for (std::size_t i = 0; i < dimension; ++i) {
      p[i] += half_stride[i] * pull[i];
    }
  }
}

template <int HalfKicks>
void Leapfrog::kick_and_drift(Phase& phase) {
  const std::size_t dimension = half_strides_.dimension();
  const std::size_t groups = phase.groups();
  const Turn* turn = turns_.data();
  if (planar_) {
    const PlanarStep* step = planar_steps_.data();
    const Lanes* pull = phase.gradient[0];
    Lanes* theta = phase.position[0];
    Lanes* p = phase.momentum[0];
    for (std::size_t i = 0; i < 2 * groups; i += 2) {
      (step++)->kick_and_drift<HalfKicks>(pull + i, theta + i, p + i);
    }
    return;
  }
  for (std::size_t group = 0; group < groups; ++group) {
    const Lanes* half_stride = half_strides_[group];
    Lanes* p = phase.momentum[group];
    Lanes* theta = phase.position[group];
    if (partitioned_) {
      const Lanes* pull = phase.gradient[group];
      for (const auto& [rate, u, v] : planes_) {
        const Lanes a = kick_axis<HalfKicks>(u, half_stride, pull, p);
        const Swing swing(*turn++, a, kick_axis<HalfKicks>(v, half_stride, pull, p));
        drift_axis(u, swing.detour_a, swing.change_a, half_stride, theta, p);
        drift_axis(v, swing.detour_b, swing.change_b, half_stride, theta, p);
      }
      continue;
    }
    const Lanes* pull = force(phase, group);
    if (f_.is_dense()) {
      theta = scratch_[1];
      std::fill_n(theta, dimension, Lanes(0));
    }
    for (std::size_t i = 0; i < dimension; ++i) {
      const Lanes half = half_stride[i];
      const Lanes momentum = kicked<HalfKicks>(p[i], half * pull[i]);
      p[i] = momentum;
      theta[i] += (half + half) * momentum;
    }
    for (const Plane& plane : planes_) {
      turn_in_plane(plane, *turn++, half_stride, theta, p);
    }
    if (f_.is_dense()) {
      f_.add_product(group, theta, phase.position[group]);
    }
  }
}

void Leapfrog::integrate(Phase& phase, std::size_t steps) {
  kick_and_drift<1>(phase);
  const bool leapt =
      planar_ && target_.leap(planar_steps_.data(), steps - 1, phase.position, phase.momentum);
  for (std::size_t step = 1; step < steps && !leapt; ++step) {
    target_.evaluate(phase.position, nullptr, &phase.gradient);
    kick_and_drift<2>(phase);
  }
  phase.evaluate(target_);
  half_kick(phase);
}

void Leapfrog::move_within_step(Phase& phase, double fraction) {
  const auto scale_steps = [&](double scale) {
    for (std::size_t group = 0; group < phase.groups(); ++group) {
      prepare(group, scale * step_of(group), sign_of(group));
    }
  };
  half_kick(phase);
  // With no force left to kick, what remains of a step is its drift.
  phase.gradient = Points(target_.dimension(), phase.groups(), 0);
  scale_steps(fraction);
  kick_and_drift<1>(phase);
  scale_steps(1);
}

}  // namespace mhmc
