// Moves a block of particles through phase space.
#pragma once

#include <cstddef>
#include <memory>

#include "mhmc/field.hpp"
#include "mhmc/lane_math.hpp"
#include "mhmc/phase.hpp"
#include "mhmc/preconditioner.hpp"
#include "mhmc/target.hpp"
#include "mhmc/varying_field.hpp"

namespace mhmc {

/// The structure matrix A = [[E, F], [-F', G]] in d(theta, p)/dt = A grad H.
struct Dynamics {
  Field field{};
  Preconditioner preconditioner{};
  /// E, antisymmetric like G, and flipped with it. It needs a constant field.
  Field e_block{};
  VaryingField varying_field{};
};

/// An energy error above this marks a trajectory as divergent, as in Stan.
inline constexpr double kDivergentEnergyError = 1000;

/// H at the end less H at the start; infinite if the end is not a point of finite density.
MHMC_INLINE Lanes energy_error(Lanes start, Lanes end) {
  return select(is_finite(end), end - start, __builtin_inf());
}

MHMC_INLINE Lanes acceptance_of(Lanes energy_error) { return min(exp(-energy_error), 1); }

/// Sees every point of a trajectory.
class Observer {
 public:
  virtual ~Observer() = default;
  /// `steps` led to `phase`: 0 at the start, and negative where a lane goes back in time.
  virtual void visit(const Phase& phase, const LaneValues& steps) = 0;

  /// Adaptive steps are seen lane by lane instead. The points of a trial come first. They are then
  /// dropped, or kept as one `step` that was divided into `parts`.
  virtual void visit_trial(const Phase& /*phase*/, std::size_t /*lane*/) {}
  virtual void drop_trial(std::size_t /*lane*/) {}
  virtual void keep_trial(std::size_t /*lane*/, double /*step*/, double /*parts*/) {}
};

/// The work of an implicit integrator in each lane.
struct SolverTally {
  /// Beyond the one at the end of each step.
  LaneValues gradients;
  /// Steps whose solve did not converge or did not reverse. Each ends its trajectory.
  LaneValues failures;
};

/// Each lane has its own step size, field sign and F.
class Integrator {
 public:
  Integrator(const Integrator&) = delete;
  Integrator& operator=(const Integrator&) = delete;
  virtual ~Integrator() = default;

  /// A negative step gives the inverse map. `sign` is 1 for G and -1 for -G.
  void set_step(std::size_t group, Lanes step, Lanes sign);

  /// F must be dense only if the integrator's first F was. It acts from the next `set_step`.
  virtual void set_preconditioner(std::size_t lane, const Preconditioner& f) = 0;

  /// Takes `steps` steps. The bits of the result do not depend on how a run is cut into calls.
  void advance(Phase& phase, std::size_t steps, Observer* observer = nullptr);

  /// One step. Unless `is_new`, the gradients and F must be those that the last step ended with.
  void step(Phase& phase, bool is_new, Observer* observer) {
    is_new ? integrate(phase, 1) : step_again(phase);
    if (observer != nullptr) observer->visit(phase, steps_);
  }

  /// Moves the positions `fraction` of the way along the curve of the next step, for drawing.
  /// The rest of `phase` is left undefined.
  virtual void move_within_step(Phase& phase, double fraction) = 0;

  /// Whether a step solves an equation by iteration.
  virtual bool is_implicit() const { return false; }
  /// The counts so far, which the caller may reset. Null unless the integrator is implicit.
  virtual SolverTally* tally() { return nullptr; }

 protected:
  explicit Integrator(std::size_t groups) : steps_(groups), signs_(groups, 1) {}

  Lanes step_of(std::size_t group) const { return steps_[group]; }
  Lanes sign_of(std::size_t group) const { return signs_[group]; }

 private:
  virtual void prepare(std::size_t /*group*/, Lanes /*step*/, Lanes /*sign*/) {}
  virtual void integrate(Phase& phase, std::size_t steps) = 0;
  virtual void step_again(Phase& phase) { integrate(phase, 1); }

  LaneValues steps_;
  LaneValues signs_;
};

/// The target must outlive the integrator.
std::unique_ptr<Integrator> make_integrator(const Target& target, const Dynamics& dynamics,
                                            std::size_t groups);

}  // namespace mhmc
