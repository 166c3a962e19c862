// The map from the whole line into the bounds of one coordinate.
#pragma once

#include "mhmc/lanes.hpp"

namespace mhmc {

/// Stan's transforms: exp for one bound, and the logistic function for two.
class Interval {
 public:
  /// x(u), dx/du, log |dx/du| up to a constant, and that logarithm's derivative.
  struct Image {
    Lanes x;
    Lanes slope;
    Lanes log_jacobian;
    Lanes log_jacobian_slope;
  };

  /// If `precise`, or if the ends are so far apart that Stan's arithmetic is of no use, u is
  /// shifted so that x(0) = 0. Near 0, x then keeps all its digits however far away the ends are.
  Interval(double lower, double upper, bool precise);

  double lower() const { return lower_; }
  double upper() const { return upper_; }
  /// Whether x is u itself.
  bool is_identity() const;

  Image image(Lanes u) const;
  double preimage(double x) const;

 private:
  Image image_about_zero(Lanes u) const;

  double lower_;
  double upper_;
  /// The ends that the map approaches. An end beyond any real scale is left open.
  double from_;
  double to_;
  bool about_zero_;
};

}  // namespace mhmc
