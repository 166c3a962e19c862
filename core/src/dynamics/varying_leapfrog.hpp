// For a field that depends on position: half a kick, half a drift, a rotation of p by
// exp(step G(theta)), half a drift, half a kick.
//
// Each part is a shear, or a rotation of p at fixed theta, so each keeps volume. The parts read the
// same backward, and each is undone by flipping p and G.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "dynamics/lane_preconditioner.hpp"
#include "mhmc/integrator.hpp"

namespace mhmc {

class VaryingLeapfrog final : public Integrator {
 public:
  VaryingLeapfrog(const Target& target, const Dynamics& dynamics, std::size_t groups);

  void set_preconditioner(std::size_t lane, const Preconditioner& f) override { f_.set(lane, f); }
  void move_within_step(Phase& phase, double fraction) override;

 private:
  void integrate(Phase& phase, std::size_t steps) override;

  void half_kick(Phase& phase);
  void drift(Points& positions, const Points& momenta, double share_of_step);
  void rotate(Phase& phase);

  const Target& target_;
  std::vector<Plane> planes_;
  VaryingField field_;
  LanePreconditioner f_;
  std::vector<LaneValues> strengths_;
  Points places_;
  std::vector<Lanes> scratch_;
};

}  // namespace mhmc
