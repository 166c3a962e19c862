#include "dynamics/leapfrog.hpp"

namespace mhmc {

/// -F' grad U(theta), where U = -log p. The two kicks on either side of a point share it.
MHMC_INLINE void Leapfrog::find_force(const Phase& phase) {
  for (std::size_t group = 0; group < phase.groups(); ++group) {
    f_.transposed_product(group, phase.gradient[group], force_[group]);
  }
}

/// The flow of H1 = U / 2:  p <- p - (epsilon / 2) F' grad U(theta)
MHMC_INLINE void Leapfrog::kick(Phase& phase) const {
  for (std::size_t group = 0; group < phase.groups(); ++group) {
    const Lanes epsilon = step_of(group);
    const Lanes* force = force_[group];
    Lanes* p = phase.momentum[group];
    for (std::size_t i = 0; i < force_.dimension(); ++i) p[i] += 0.5 * epsilon * force[i];
  }
}

/// The flow of H2 = p'p / 2:  theta <- theta + F G^-1 (exp(G epsilon) - I) p
///                            p     <- exp(G epsilon) p
/// With G = 0 the displacement is epsilon p. The planes of G are orthogonal, so each adds its own.
void Leapfrog::drift(Phase& phase, double fraction) {
  const Rotation* rotation = rotations_.data();
  Lanes* displacement = displacement_.data();
  for (std::size_t group = 0; group < phase.groups(); ++group) {
    const Lanes epsilon = fraction * step_of(group);
    const auto scale = [&](std::size_t /*coordinate*/) { return epsilon; };
    Lanes* p = phase.momentum[group];
    for (std::size_t i = 0; i < force_.dimension(); ++i) displacement[i] = epsilon * p[i];
    for (const Plane& plane : planes_) (rotation++)->apply(plane, scale, displacement, p);
    f_.add_product(group, displacement, phase.position[group]);
  }
}

void Leapfrog::leapfrog(Phase& phase, LaneValues* log_density) {
  kick(phase);
  drift(phase);
  target_.evaluate(phase.position, log_density, &phase.gradient);
  find_force(phase);
  kick(phase);
}

void Leapfrog::integrate(Phase& phase, std::size_t steps) {
  find_force(phase);
  for (; steps > 0; --steps) leapfrog(phase, steps == 1 ? &phase.log_density : nullptr);
}

Leapfrog::Leapfrog(const Target& target, const Preconditioner& f, std::vector<Plane> g,
                   std::size_t groups)
    : Integrator(groups),
      target_(target),
      f_(f, target.dimension(), groups),
      planes_(std::move(g)),
      rotations_(groups * planes_.size()),
      force_(target.dimension(), groups),
      displacement_(target.dimension()),
      unsigned_steps_(groups) {}

void Leapfrog::prepare(std::size_t group, Lanes epsilon, Lanes sign) {
  const bool resized = any(~equal(abs(epsilon), unsigned_steps_[group]));
  unsigned_steps_[group] = abs(epsilon);
  // Flipping the field or the direction of time changes only the signs of the sine terms.
  const Lanes orientation = select(epsilon < 0, -sign, sign);
  for (std::size_t k = 0; k < planes_.size(); ++k) {
    const std::size_t index = group * planes_.size() + k;
    if (resized) unsigned_rotations_[index] = Rotation::by(planes_[k].rate * abs(epsilon));
    rotations_[index] = unsigned_rotations_[index].signed_by(orientation);
  }
}

void Leapfrog::move_within_step(Phase& phase, double fraction) {
  find_force(phase);
  kick(phase);
  for (std::size_t k = 0; k < groups(); ++k) prepare(k, fraction * step_of(k), sign_of(k));
  drift(phase, fraction);
  for (std::size_t k = 0; k < groups(); ++k) prepare(k, step_of(k), sign_of(k));
}

}  // namespace mhmc
