// The path of one particle.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "mhmc/integrator.hpp"

namespace mhmc {

/// The points of a trajectory in time order, row by row. It ends early if the numbers overflow.
struct Path {
  std::vector<double> positions;
  std::vector<double> momenta;
  /// Of the log density, in the coordinates in which the particle moves.
  std::vector<double> gradients;
  /// Infinite where the density is zero or undefined.
  std::vector<double> energies;
  /// The curve through `positions`, with `subdivisions` rows for each step and one for the end.
  std::vector<double> arc;
  /// The row at which the particle set out.
  std::size_t start_index = 0;
  bool divergent = false;
  /// For each row, the number of the step that reached it. The start has 0.
  std::vector<double> order{};
  /// For each row, into how many leapfrog steps that step was divided: 1 unless it was halved.
  std::vector<double> parts{};
};

struct TrajectorySettings {
  Dynamics dynamics{};
  double step_size = 0;
  std::size_t steps = 0;
  std::size_t subdivisions = 1;
  /// -1 reverses the field, whether constant or varying, and E with it.
  int sign = 1;
  /// As in KernelSettings.
  double tempering = 1;
};

Path trajectory(const Target& target, const TrajectorySettings& settings,
                std::span<const double> position, std::span<const double> momentum);

}  // namespace mhmc
