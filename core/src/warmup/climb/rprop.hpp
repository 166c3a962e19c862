// Moves each coordinate by the sign of its slope alone (Riedmiller and Braun 1993), and fits each
// scale. Steps double until the sign flips and then halve, so neither the distance to the bulk nor
// a mix of scales matters, and nor does a wall as steep as exp(x).
#pragma once

#include <cstddef>
#include <vector>

#include "warmup/climb/stencil.hpp"

namespace mhmc {

class Rprop {
 public:
  explicit Rprop(const Stencil& start);

  /// One evaluation. True once there is nothing more to gain; `stencil` is then the best one seen.
  bool step(Stencil& stencil);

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

  bool propose_move(const Stencil& stencil, std::size_t i);
  bool propose_scale(const Stencil& stencil, std::size_t i);
  void back_off(const Stencil& stencil);

  std::vector<Axis> axes_;
  Stencil trial_;
  Stencil best_;
  double milestone_;
  int iterations_ = 0;
  int idle_ = 0;
};

}  // namespace mhmc
