#include "dynamics/varying_leapfrog.hpp"

#include "dynamics/rotation.hpp"
#include "validation.hpp"

namespace mhmc {
namespace {

/// The flow of dp/dt = p x w for unit time, by Rodrigues' formula.
void rotate_about(const std::array<Lanes, 3>& w, Lanes* p) {
  Lanes squares = 0;
  Lanes overlap = 0;
  for (std::size_t i = 0; i < 3; ++i) {
    squares += square(w[i]);
    overlap += w[i] * p[i];
  }
  const Lanes angle = sqrt(squares);
  const Rotation rotation = Rotation::by(angle);
  const Lanes axial = overlap * select(equal(angle, 0), 0.5, rotation.cosc / angle);
  const std::array<Lanes, 3> old{p[0], p[1], p[2]};
  for (std::size_t i = 0; i < 3; ++i) {
    const std::size_t j = (i + 1) % 3;
    const std::size_t k = (i + 2) % 3;
    p[i] = rotation.cos * old[i] + rotation.sinc * (old[j] * w[k] - old[k] * w[j]) + axial * w[i];
  }
}

}  // namespace

VaryingLeapfrog::VaryingLeapfrog(const Target& target, const Dynamics& dynamics, std::size_t groups)
    : Integrator(groups),
      target_(target),
      planes_(dynamics.field.planes()),
      field_(dynamics.varying_field),
      f_(dynamics.preconditioner, target.dimension(), groups),
      strengths_(field_.components.size(), LaneValues(groups)),
      places_(target.dimension(), groups),
      scratch_(target.dimension()) {
  const bool is_vector = strengths_.size() == 3 && target.dimension() == 3 && planes_.empty();
  if (strengths_.size() != 1 && !is_vector) {
    fail(
        ErrorCode::kInvalidOption,
        "field has %zu formulas for %zu coordinates. Give one, or three alone for a vector in 3-D.",
        strengths_.size(), target.dimension());
  }
  for (const TargetPointer& component : field_.components) {
    require_dimension("field.formula", component->dimension(), target.dimension());
  }
}

void VaryingLeapfrog::half_kick(Phase& phase) {
  for (std::size_t group = 0; group < phase.groups(); ++group) {
    f_.transposed_product(group, phase.gradient[group], scratch_.data());
    const Lanes half = 0.5 * step_of(group);
    for (std::size_t i = 0; i < scratch_.size(); ++i) {
      phase.momentum[group][i] += half * scratch_[i];
    }
  }
}

void VaryingLeapfrog::drift(Points& positions, const Points& momenta, double share_of_step) {
  for (std::size_t group = 0; group < positions.groups(); ++group) {
    const Lanes time = share_of_step * step_of(group);
    for (std::size_t i = 0; i < scratch_.size(); ++i) {
      scratch_[i] = time * momenta[group][i];
    }
    f_.add_product(group, scratch_.data(), positions[group]);
  }
}

void VaryingLeapfrog::rotate(Phase& phase) {
  places_.copy(phase.position);
  target_.constrain(places_);
  for (std::size_t k = 0; k < strengths_.size(); ++k) {
    field_.components[k]->evaluate(places_, &strengths_[k], nullptr);
  }
  for (std::size_t group = 0; group < phase.groups(); ++group) {
    const Lanes time = sign_of(group) * step_of(group);
    const auto angle = [&](std::size_t k) { return time * strengths_[k][group]; };
    Lanes* p = phase.momentum[group];
    if (strengths_.size() == 3) {
      rotate_about({angle(0), angle(1), angle(2)}, p);
    }
    for (const Plane& plane : planes_) {
      const Rotation rotation = Rotation::by(plane.rate * angle(0));
      add_in_plane(plane, rotation.cos - 1, rotation.sin, p, p);
    }
  }
}

void VaryingLeapfrog::integrate(Phase& phase, std::size_t steps) {
  for (; steps > 0; --steps) {
    half_kick(phase);
    drift(phase.position, phase.momentum, 0.5);
    rotate(phase);
    drift(phase.position, phase.momentum, 0.5);
    target_.evaluate(phase.position, steps == 1 ? &phase.log_density : nullptr, &phase.gradient);
    half_kick(phase);
  }
}

void VaryingLeapfrog::move_within_step(Phase& phase, double fraction) {
  // The parabola that leaves along the first half drift and arrives along the second.
  half_kick(phase);
  Phase middle = phase;
  drift(middle.position, middle.momentum, 0.5);
  rotate(middle);
  drift(phase.position, phase.momentum, fraction - 0.5 * fraction * fraction);
  drift(phase.position, middle.momentum, 0.5 * fraction * fraction);
}

}  // namespace mhmc
