// One update of a number by slice sampling with doubling (Neal 2003, figures 4 to 6).
//
// It asks for one log density at a time, so that the slices of several chains can share a call.
#pragma once

#include <cstdint>

#include "mhmc/random.hpp"

namespace mhmc {

class Slice {
 public:
  void begin(double x, double log_density, double width, Random& random);
  /// Takes the log density at `point()`, and chooses the next one.
  void tell(double log_density, Random& random);

  bool is_done() const { return stage_ == Stage::kDone; }
  /// Where the log density is wanted; once done, the new value.
  double point() const;
  double log_density() const { return candidate_.log_density; }

 private:
  enum class Stage : std::uint8_t { kDoubling, kShrinking, kRetracing, kDone };
  struct Point {
    double x = 0;
    double log_density = 0;
    bool known = false;
  };
  struct Interval {
    Point left;
    Point right;
  };

  bool is_inside(const Point& point) const { return point.known && point.log_density > level_; }
  bool is_outside(const Interval& ends) const {
    return !is_inside(ends.left) && !is_inside(ends.right);
  }
  /// Whether enough is known for `is_outside`. If not, an end is asked for.
  bool has_ends(Interval& interval);
  void double_interval(Random& random);
  void draw_candidate(Random& random);
  void reject_candidate(Random& random);
  void retrace(Random& random);

  Stage stage_ = Stage::kDone;
  Point start_;
  Point candidate_;
  Point* asked_ = nullptr;
  double level_ = 0;
  double width_ = 0;
  int doublings_ = 0;
  /// The interval as doubling left it, as rejections have shrunk it, and as retracing halves it.
  Interval doubled_;
  Interval shrunk_;
  Interval retraced_;
  int halvings_ = 0;
  bool parted_ = false;
};

}  // namespace mhmc
