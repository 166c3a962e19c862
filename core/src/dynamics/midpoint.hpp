// The implicit midpoint rule, for the full structure matrix A = [[E, F], [-F', G]] of Lemma 1:
// a step from z is 2 m - z, where m = z + (step / 2) A grad H(m).
//
// The rule is symmetric and keeps any constant A, and so volume, but only if m is found. A step
// whose solve does not converge, or leads elsewhere when run backward, ends at no point: its
// trajectory is rejected from either end alike, which keeps detailed balance.
#pragma once

#include <cstddef>
#include <vector>

#include "dynamics/lane_preconditioner.hpp"
#include "mhmc/integrator.hpp"

namespace mhmc {

class Midpoint final : public Integrator {
 public:
  Midpoint(const Target& target, const Dynamics& dynamics, std::size_t groups);

  void set_preconditioner(std::size_t lane, const Preconditioner& f) override { f_.set(lane, f); }
  void move_within_step(Phase& phase, double fraction) override;
  bool is_implicit() const override { return true; }
  SolverTally* tally() override { return &tally_; }

 private:
  void integrate(Phase& phase, std::size_t steps) override;

  /// Finds m for a step of `scale` times the lanes' own. Where it cannot, m's position is NaN.
  void solve(const Phase& from, double scale, Phase& middle);
  /// Sets the momentum of m from its gradient, and puts the position that follows in `guess_`.
  void improve(const Phase& from, std::size_t group, Lanes half_step, Phase& middle);
  /// The lanes where two positions differ by under `tolerance` of a step's usual length.
  Mask agree(std::size_t group, const Lanes* a, const Lanes* b, double tolerance) const;

  const Target& target_;
  std::vector<Plane> g_planes_;
  std::vector<Plane> e_planes_;
  LanePreconditioner f_;
  Phase forward_;
  Phase backward_;
  /// The positions at which gradients are still wanted, and NaN in the other lanes.
  Points unsettled_;
  Points new_gradient_;
  std::vector<Lanes> guess_;
  SolverTally tally_;
};

}  // namespace mhmc
