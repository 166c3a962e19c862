// Follows the ridges that correlations make, by L-BFGS (Nocedal and Wright 2006, Algorithm 7.4).
// It works in units of the stencil's scales, and leaves those as they are.
#pragma once

#include <vector>

#include "warmup/climb/stencil.hpp"

namespace mhmc {

class Lbfgs {
 public:
  explicit Lbfgs(const Stencil& start);

  /// One evaluation. True once there is nothing more to gain.
  bool step(Stencil& stencil);

 private:
  using Vector = std::vector<double>;
  /// A move, how much the slope fell over it, and their product.
  struct Secant {
    Vector move;
    Vector fall;
    double curvature;
  };

  void begin_line(const Stencil& stencil);

  Stencil trial_;
  std::vector<Secant> history_;
  Vector slope_;
  Vector direction_;
  /// The length being tried, between one that was too short and one that was too long.
  double length_ = 0;
  double too_short_ = 0;
  double too_long_ = 0;
  int evaluations_ = 0;
  int idle_ = 0;
};

}  // namespace mhmc
