// The paper's integrator: half a kick, the exact magnetic drift, half a kick.
#pragma once

#include <cstddef>
#include <vector>

#include "dynamics/lane_preconditioner.hpp"
#include "dynamics/turn.hpp"
#include "mhmc/integrator.hpp"

namespace mhmc {

class Leapfrog final : public Integrator {
 public:
  Leapfrog(const Target& target, const Dynamics& dynamics, std::size_t groups);

  void set_preconditioner(std::size_t lane, const Preconditioner& f) override;
  void move_within_step(Phase& phase, double fraction) override;

 private:
  void prepare(std::size_t group, Lanes step, Lanes sign) override;
  void integrate(Phase& phase, std::size_t steps) override;

  void half_kick(Phase& phase);
  /// The closing half kick of one step and the opening one of the next share a pass with the drift.
  template <int HalfKicks>
  void kick_and_drift(Phase& phase);
  const Lanes* force(const Phase& phase, std::size_t group);

  const Target& target_;
  std::vector<Plane> planes_;
  LanePreconditioner f_;
  /// Two coordinates and a diagonal F: a step then fits in registers.
  bool planar_;
  std::vector<PlanarStep> planar_steps_;
  /// Each coordinate is on one axis of the field: a step then takes two passes in place of three.
  bool partitioned_;
  /// step / 2 times the diagonal of F, or step / 2 alone if F is dense.
  Points half_strides_;
  /// By group, then by plane: for the size of the step, and then with its sign and the field's.
  std::vector<Turn> unsigned_turns_;
  std::vector<Turn> turns_;
  LaneValues turn_steps_;
  /// F' grad log p, and the move before F acts on it.
  Points scratch_;
};

}  // namespace mhmc
