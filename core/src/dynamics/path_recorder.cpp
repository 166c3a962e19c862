#include "dynamics/path_recorder.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "dynamics/tempering.hpp"
#include "validation.hpp"

namespace mhmc {
namespace {

constexpr std::array kColumns{&Path::positions, &Path::momenta, &Path::gradients,
                              &Path::energies,  &Path::order,   &Path::parts};

void append(const Points& points, std::size_t lane, std::vector<double>& rows) {
  rows.resize(rows.size() + points.dimension());
  points.read(lane, &rows[rows.size() - points.dimension()]);
}

/// The rows of `backward` in reverse order, then those of `forward`.
std::vector<double> join(const std::vector<double>& backward, const std::vector<double>& forward,
                         std::size_t width) {
  std::vector<double> rows(backward.size() + forward.size());
  for (std::size_t at = 0; at < backward.size(); at += width) {
    std::copy_n(&backward[at], width, &rows[backward.size() - at - width]);
  }
  std::copy(forward.begin(), forward.end(), rows.data() + backward.size());
  return rows;
}

void trace_arc(const Target& target, const TrajectorySettings& settings, double sign, Path& path) {
  const std::size_t dimension = target.dimension();
  const std::size_t steps = path.energies.size() - 1;
  const std::size_t parts = settings.subdivisions;
  path.arc.resize((steps * parts + 1) * dimension);
  for (std::size_t row = 0; row <= steps; ++row) {
    std::copy_n(&path.positions[row * dimension], dimension, &path.arc[row * parts * dimension]);
  }
  if (parts == 1) {
    return;
  }

  // Four steps of the path go side by side in the lanes.
  const auto integrator = make_integrator(target, settings.dynamics, 1);
  const Tempering tempering(settings.tempering, settings.steps);
  for (std::size_t first = 0; first < steps; first += kLaneCount) {
    const std::size_t lanes = std::min(kLaneCount, steps - first);
    Phase start(dimension, 1);
    Lanes step = settings.step_size;
    for (std::size_t lane = 0; lane < lanes; ++lane) {
      // Of a step's two ends, it reached the one that is further from the start.
      step[lane] /= path.parts[first + lane + (first + lane < path.start_index ? 0 : 1)];
      start.position.write(lane, &path.positions[(first + lane) * dimension]);
      start.momentum.write(lane, &path.momenta[(first + lane) * dimension]);
      start.gradient.write(lane, &path.gradients[(first + lane) * dimension]);
      for (std::size_t i = 0; i < dimension; ++i) {
        start.momentum.at(lane, i) *= tempering.before(first + lane);
      }
    }
    integrator->set_step(0, step, sign);
    for (std::size_t part = 1; part < parts; ++part) {
      Phase moved = start;
      integrator->move_within_step(moved, static_cast<double>(part) / static_cast<double>(parts));
      for (std::size_t lane = 0; lane < lanes; ++lane) {
        const Phase& shown = moved.position.is_finite(lane) ? moved : start;
        shown.position.read(lane, &path.arc[((first + lane) * parts + part) * dimension]);
      }
    }
  }
}

}  // namespace

void require_path_fits(std::size_t paths, std::size_t steps, std::size_t subdivisions,
                       std::size_t dimension) {
  require_count("subdivisions", subdivisions, kMaxSubdivisions);
  const double values = static_cast<double>(paths * dimension) * static_cast<double>(steps) *
                        static_cast<double>(subdivisions);
  if (values > kMaxPathValues) {
    fail(ErrorCode::kLimitExceeded,
         "The paths would hold %.3g numbers (chains x steps x subdivisions x dimension), and the "
         "limit is %zu. Take fewer steps.",
         values, kMaxPathValues);
  }
}

void PathRecorder::visit(const Phase& phase, const LaneValues& steps) {
  for (std::size_t lane = 0; lane < lanes_.size(); ++lane) {
    visit_trial(phase, lane);
    keep_trial(lane, steps.at(lane), 1);
  }
}

void PathRecorder::visit_trial(const Phase& phase, std::size_t lane) {
  if (!phase.position.is_finite(lane) || !phase.momentum.is_finite(lane)) return;
  Path& trial = lanes_[lane].trial;
  append(phase.position, lane, trial.positions);
  append(phase.momentum, lane, trial.momenta);
  append(phase.gradient, lane, trial.gradients);
  const double energy = phase.energy(lane / kLaneCount)[lane % kLaneCount];
  trial.energies.push_back(std::isfinite(energy) ? energy
                                                 : std::numeric_limits<double>::infinity());
}

void PathRecorder::drop_trial(std::size_t lane) {
  for (const auto column : kColumns) (lanes_[lane].trial.*column).clear();
}

void PathRecorder::keep_trial(std::size_t lane, double step, double parts) {
  auto& [forward, backward, trial, steps] = lanes_[lane];
  if (trial.energies.empty()) return;
  trial.order.assign(trial.energies.size(), steps++);
  trial.parts.assign(trial.energies.size(), parts);
  Path& path = step < 0 ? backward : forward;
  for (const auto column : kColumns) {
    for (const double value : trial.*column) (path.*column).push_back(value);
  }
  drop_trial(lane);
  // Halvings can make a path longer than was foreseen.
  if (parts > 1)
    require_path_fits(1, path.energies.size(), 1, path.positions.size() / path.energies.size());
}

Path PathRecorder::path(std::size_t lane) const {
  const Path& backward = lanes_[lane].backward;
  const Path& forward = lanes_[lane].forward;
  Path path;
  for (const auto column : kColumns) {
    const std::size_t width = (forward.*column).size() / forward.energies.size();
    path.*column = join(backward.*column, forward.*column, width);
  }
  path.start_index = backward.energies.size();
  return path;
}

std::size_t row_after(const Path& path, int steps) {
  std::size_t row = path.start_index;
  for (; steps < 0; ++steps) row -= static_cast<std::size_t>(path.parts[row - 1]);
  for (; steps > 0 && row + 1 < path.parts.size(); --steps) {
    row += static_cast<std::size_t>(path.parts[row + 1]);
  }
  return row;
}

void complete_straight_path(const Target& target, std::size_t subdivisions, Path& path) {
  const std::size_t dimension = target.dimension();
  constrain_rows(target, path.positions);
  path.arc.resize(((path.energies.size() - 1) * subdivisions + 1) * dimension);
  for (std::size_t k = 0; k < path.arc.size(); ++k) {
    const std::size_t part = k / dimension % subdivisions;
    const double* from = &path.positions[k / dimension / subdivisions * dimension + k % dimension];
    const double share = static_cast<double>(part) / static_cast<double>(subdivisions);
    path.arc[k] = part == 0 ? *from : *from + share * (from[dimension] - *from);
  }
}

void complete_path(const Target& target, const TrajectorySettings& settings, double sign,
                   Path& path) {
  trace_arc(target, settings, sign, path);
  constrain_rows(target, path.positions);
  constrain_rows(target, path.arc);
}

}  // namespace mhmc
