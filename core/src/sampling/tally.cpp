#include "sampling/tally.hpp"

#include <utility>

namespace mhmc {

void Tally::add(const Chains& chains, LaneSet moved, Kernel& kernel, KernelStatistics statistics,
                std::size_t max_depth) {
  for (const std::size_t lane : each_lane(moved)) {
    ++transitions_;
    const TransitionInfo& info = chains.info[lane];
    Totals& totals = totals_[lane];
    ++totals.transitions;
    totals.accepted += info.accepted ? 1 : 0;
    totals.acceptance_sum += info.acceptance;
    totals.divergences += info.divergent ? 1 : 0;
    totals.wall_hits += info.divergent && statistics.tree && !info.is_unstable() ? 1 : 0;
    totals.depth_limit_hits += info.tree_depth == max_depth ? 1 : 0;
    totals.gradient_evaluations += statistics.gradient || statistics.custom ? info.steps : 0;
    totals.density_evaluations += info.steps;
  }
  take_solver_counts(kernel, true);
  // On an ordinary target the first move changes every entry of the gradient, and this ends.
  if (some_entry_is_constant_) {
    watch_gradient(chains, statistics.gradient);
  }
}

void Tally::take_solver_counts(Kernel& kernel, bool kept) {
  Integrator* integrator = kernel.integrator();
  if (integrator == nullptr || !integrator->is_implicit()) return;
  SolverTally* counts = integrator->tally();
  for (std::size_t lane = 0; lane < totals_.size(); ++lane) {
    const double gradients = std::exchange(counts->gradients.at(lane), 0);
    const double failures = std::exchange(counts->failures.at(lane), 0);
    if (kept) {
      totals_[lane].gradient_evaluations += static_cast<std::uint64_t>(gradients);
      totals_[lane].density_evaluations += static_cast<std::uint64_t>(gradients);
      totals_[lane].failed_solves += static_cast<std::uint64_t>(failures);
    }
  }
}

void Tally::watch_gradient(const Chains& chains, bool gradient) {
  some_entry_is_constant_ = false;
  for (std::size_t group = 0; group < chains.groups(); ++group) {
    for (std::size_t i = 0; i < first_gradient_.dimension(); ++i) {
      Lanes& slope = first_gradient_[group][i];
      const Mask same =
          gradient ? chains.in_use(group) & equal(slope, chains.phase.gradient[group][i]) : Mask();
      slope = select(same, slope, __builtin_inf());
      some_entry_is_constant_ = some_entry_is_constant_ || any(same);
    }
  }
}

Totals Tally::totals(std::size_t lane) const {
  Totals totals = totals_[lane];
  for (std::size_t i = first_gradient_.dimension(); i-- > 0;) {
    if (first_gradient_.at(lane, i) != __builtin_inf()) {
      totals.flat_coordinate = i;
    }
  }
  return totals;
}

}  // namespace mhmc
