// Moves each coordinate by the sign of its gradient alone (Riedmiller and Braun 1993), and fits
// each scale. Steps double until the sign flips and then halve, so neither the distance to the bulk
// nor a mix of scales matters, and nor does a wall as steep as exp(x).
#pragma once

#include <cstddef>
#include <vector>

#include "warmup/climb/sigma_points.hpp"

namespace mhmc {

class Rprop {
 public:
  /// The first step is twice the scale if the scales `are_apt`, and otherwise 2.
  Rprop(const SigmaPoints& start, bool are_apt);

  /// One evaluation. True once there is nothing more to gain; `points` are then the best seen.
  bool step(SigmaPoints& points);

 private:
  struct Axis {
    double step = 2;
    /// The last move's direction, or 0, and how many before it went the same way.
    double direction = 0;
    int run = 0;
    /// The last change of the log scale, and the most that the next may be.
    double growth = 0;
    double max_growth = 4;
    /// Iterations for which it rests, after running into a wall.
    int rest = 0;
  };

  bool propose_move(const SigmaPoints& points, std::size_t i);
  bool propose_scale(const SigmaPoints& points, std::size_t i);
  void back_off(const SigmaPoints& points);

  std::vector<Axis> axes_;
  SigmaPoints trial_;
  SigmaPoints best_;
  double last_gain_at_;
  int iterations_ = 0;
  int idle_ = 0;
};

}  // namespace mhmc
