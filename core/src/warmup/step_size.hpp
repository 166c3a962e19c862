// Tunes each chain's step size (Hoffman and Gelman 2014, Algorithms 4 and 5).
#pragma once

#include <cstddef>

#include "kernels/chains.hpp"
#include "mhmc/integrator.hpp"

namespace mhmc {

/// Doubles or halves the step size until one step's acceptance crosses 0.8.
class StepSizeSearch {
 public:
  explicit StepSizeSearch(const Chains& chains);

  /// False if the budget ran out; the next call then goes on from the same place.
  bool resume(Chains& chains, Integrator& integrator, std::size_t& budget);

 private:
  Phase trial_;
  /// 2 or 1/2 while a chain searches, and 1 once it has crossed.
  LaneValues factor_;
  std::size_t trials_ = 0;
};

/// Steers the mean acceptance to its goal by Nesterov's dual averaging of log(step size).
class DualAveraging {
 public:
  DualAveraging(std::size_t groups, double goal);

  void restart(const Chains& chains);
  /// After a transition of the `moved` chains, which are all in one group.
  void update(Chains& chains, std::size_t group, LaneSet moved);
  /// Sets each step size to the average of those tried.
  void settle(Chains& chains) const;

 private:
  double goal_;
  /// Transitions since the restart.
  LaneValues counts_;
  LaneValues anchor_;
  LaneValues shortfall_;
  LaneValues average_;
};

}  // namespace mhmc
