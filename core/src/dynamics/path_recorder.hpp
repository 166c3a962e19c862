// The observer that keeps every point, for drawing.
#pragma once

#include <cstddef>
#include <vector>

#include "mhmc/trajectory.hpp"

namespace mhmc {

inline constexpr std::size_t kMaxSubdivisions = 64;
/// The most numbers that the paths of one call may hold.
inline constexpr std::size_t kMaxPathValues = 10'000'000;
void require_path_fits(std::size_t paths, std::size_t steps, std::size_t subdivisions,
                       std::size_t dimension);

class PathRecorder final : public Observer {
 public:
  explicit PathRecorder(std::size_t lanes) : lanes_(lanes) {}

  void visit(const Phase& phase, const LaneValues& steps) override;
  void visit_trial(const Phase& phase, std::size_t lane) override;
  void drop_trial(std::size_t lane) override;
  void keep_trial(std::size_t lane, double step, double parts) override;

  /// The points of one lane in time order, without the arc.
  Path path(std::size_t lane) const;

 private:
  struct Lane {
    Path forward;
    Path backward;
    Path trial;
    /// The start counts as one.
    double steps = 0;
  };

  std::vector<Lane> lanes_;
};

/// The row that lies `steps` whole steps from the start, or the last if the path ends before it.
std::size_t row_after(const Path& path, int steps);

/// Fills in the curve that the particle follows between its points, and takes both into the user's
/// coordinates.
void complete_path(const Target& target, const TrajectorySettings& settings, double sign,
                   Path& path);
/// The same for a kernel that jumps from point to point.
void complete_straight_path(const Target& target, std::size_t subdivisions, Path& path);

}  // namespace mhmc
