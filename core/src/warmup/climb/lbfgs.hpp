// Follows the ridges that correlations make, by L-BFGS (Nocedal and Wright 2006, Algorithm 7.4).
// It works in units of the sigma points' scales, and leaves those as they are.
#pragma once

#include <vector>

#include "warmup/climb/sigma_points.hpp"

namespace mhmc {

class Lbfgs {
 public:
  explicit Lbfgs(const SigmaPoints& start);

  /// One evaluation. True once there is nothing more to gain.
  bool step(SigmaPoints& points);

 private:
  using Vector = std::vector<double>;
  /// A move, how much the gradient fell over it, and their product.
  struct Secant {
    Vector move;
    Vector gradient_change;
    double curvature;
  };

  void begin_line(const SigmaPoints& points);

  SigmaPoints trial_;
  std::vector<Secant> history_;
  Vector gradient_;
  Vector direction_;
  /// The length being tried, between one that was too short and one that was too long.
  double length_ = 0;
  double too_short_ = 0;
  double too_long_ = 0;
  int evaluations_ = 0;
  int idle_ = 0;
};

}  // namespace mhmc
