// Follows a straight ridge that is too narrow for the climb, such as the powers of an uncentred
// column make, by Newton's method. The Hessian there gives a first dense F.
//
// Each iteration takes the Hessian by differences along the columns of F, and corrects F by it. So
// no matrix that it decomposes is ill conditioned, however narrow the ridge.
#pragma once

#include <cstddef>
#include <vector>

#include "warmup/climb/climb.hpp"

namespace mhmc {

class RidgeClimb {
 public:
  /// Above this, the Hessians cost too much.
  static constexpr std::size_t kMaxDimension = 32;

  RidgeClimb(const Target& target, const Summit& summit);

  /// One iteration. True once it has ended.
  bool step();

  /// False if there is no narrow ridge, or it bends or never ends.
  bool has_found_top() const { return has_found_top_; }
  /// Whether the summit that it began at was outside the bulk.
  bool has_risen_far() const { return rise_ > 2 + static_cast<double>(centre_.size()); }
  /// Lower triangular, and F F' is the inverse Hessian.
  const Matrix& factor() const { return factor_; }
  const std::vector<double>& centre() const { return centre_; }

 private:
  /// F' times the gradient in a lane.
  std::vector<double> whitened(const Points& gradients, std::size_t lane) const;
  /// Minus F' H F, which is the identity once F is right.
  Matrix curvature() const;
  /// Returns the gain in log density.
  double take_newton_step();

  const Target& target_;
  std::vector<double> centre_;
  Matrix factor_;
  int iterations_ = 0;
  /// The product of the most that each iteration has stretched F.
  double stretch_ = 1;
  double rise_ = 0;
  bool has_found_top_ = false;
};

}  // namespace mhmc
