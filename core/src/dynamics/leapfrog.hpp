// The paper's integrator in its plain form, for any F and any constant G.
#pragma once

#include <vector>

#include "dynamics/lane_preconditioner.hpp"
#include "dynamics/rotation.hpp"
#include "mhmc/integrator.hpp"

namespace mhmc {

class Leapfrog : public Integrator {
 public:
  Leapfrog(const Target& target, const Preconditioner& f, std::vector<Plane> g, std::size_t groups);

  void set_preconditioner(std::size_t lane, const Preconditioner& f) final { f_.set(lane, f); }
  void move_within_step(Phase& phase, double fraction) final;

 protected:
  void prepare(std::size_t group, Lanes epsilon, Lanes sign) override;
  virtual void leapfrog(Phase& phase, LaneValues* log_density);
  std::size_t groups() const { return force_.groups(); }

  const Target& target_;
  LanePreconditioner f_;
  std::vector<Plane> planes_;
  /// exp(G epsilon), by group and then by plane.
  std::vector<Rotation> rotations_;
  Points force_;
  std::vector<Lanes> displacement_;

 private:
  void integrate(Phase& phase, std::size_t steps) override;
  void step_again(Phase& phase) override { leapfrog(phase, &phase.log_density); }
  void find_force(const Phase& phase);
  void kick(Phase& phase) const;
  void drift(Phase& phase, double fraction = 1);

  /// The rotations for |epsilon| and +G, which need new sines only when |epsilon| changes.
  std::vector<Rotation> unsigned_rotations_ = rotations_;
  LaneValues unsigned_steps_;
};

/// The fastest form of the leapfrog that fits. All are in fused_leapfrog.cpp but the plain one.
std::unique_ptr<Integrator> make_leapfrog(const Target& target, const Dynamics& dynamics,
                                          std::size_t groups);

}  // namespace mhmc
