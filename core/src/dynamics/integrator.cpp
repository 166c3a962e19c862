#include "mhmc/integrator.hpp"

#include "dynamics/leapfrog.hpp"
#include "dynamics/midpoint.hpp"
#include "dynamics/varying_leapfrog.hpp"
#include "validation.hpp"

namespace mhmc {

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
      refuse("eBlock",
             "needs a constant field: with a formula, no scheme here keeps volume. Give only "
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
