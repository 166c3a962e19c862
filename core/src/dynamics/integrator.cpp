#include "mhmc/integrator.hpp"

#include "dynamics/leapfrog.hpp"
#include "dynamics/midpoint.hpp"
#include "dynamics/varying_leapfrog.hpp"
#include "validation.hpp"

namespace mhmc {

Phase::Phase(std::size_t dimension, std::size_t groups)
    : position(dimension, groups),
      momentum(dimension, groups, 0),
      gradient(dimension, groups, 0),
      log_density(groups) {}

Lanes Phase::energy(std::size_t group) const {
  Lanes squares = 0;
  // 0 x is 0, or NaN if x overflowed: a density can be finite at an infinite position.
  Lanes overflow = 0;
  for (std::size_t i = 0; i < momentum.dimension(); ++i) {
    squares += square(momentum[group][i]);
    overflow += 0 * position[group][i];
  }
  return 0.5 * squares - log_density[group] + overflow;
}

void Phase::copy(const Phase& other) {
  position.copy(other.position);
  momentum.copy(other.momentum);
  gradient.copy(other.gradient);
  for (std::size_t group = 0; group < groups(); ++group) {
    log_density[group] = other.log_density[group];
  }
}

void Phase::take(std::size_t group, Mask when, const Phase& other) {
  position.take(group, when, other.position);
  momentum.take(group, when, other.momentum);
  gradient.take(group, when, other.gradient);
  log_density[group] = select(when, other.log_density[group], log_density[group]);
}

void Integrator::set_step(std::size_t group, Lanes step, Lanes sign) {
  steps_[group] = step;
  signs_[group] = sign;
  prepare(group, step, sign);
}

void Integrator::advance(Phase& phase, std::size_t steps, Observer* observer) {
  if (observer == nullptr) {
    if (steps > 0) {
      integrate(phase, steps);
    }
    return;
  }
  for (; steps > 0; --steps) {
    step(phase, true, observer);
  }
}

std::unique_ptr<Integrator> make_integrator(const Target& target, const Dynamics& dynamics,
                                            std::size_t groups) {
  if (dynamics.field.dimension() != 0) {
    require_dimension("field", dynamics.field.dimension(), target.dimension());
  }
  if (dynamics.preconditioner.dimension() != 0) {
    require_dimension("mass or preconditioner", dynamics.preconditioner.dimension(),
                      target.dimension());
  }
  const bool varies = !dynamics.varying_field.components.empty();
  if (!dynamics.e_block.planes().empty()) {
    require_dimension("eBlock", dynamics.e_block.dimension(), target.dimension());
    if (varies) {
      fail(ErrorCode::kInvalidOption,
           "eBlock needs a constant field: with a formula, no scheme here keeps volume. Give only "
           "one of the two.");
    }
    return std::make_unique<Midpoint>(target, dynamics, groups);
  }
  if (varies) {
    return std::make_unique<VaryingLeapfrog>(target, dynamics, groups);
  }
  return make_leapfrog(target, dynamics, groups);
}

}  // namespace mhmc
