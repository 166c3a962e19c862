// A block of points, one in each lane.
#pragma once

#include <cstddef>
#include <limits>
#include <vector>

#include "mhmc/lanes.hpp"

namespace mhmc {

/// Lanes are numbered through the groups: lane 5 is the second of group 1.
/// An unused lane holds a NaN, which tells a costly target that it can skip that lane.
class Points {
 public:
  Points(std::size_t dimension, std::size_t groups,
         double value = std::numeric_limits<double>::quiet_NaN());

  std::size_t dimension() const { return dimension_; }
  std::size_t groups() const { return groups_; }

  /// Leaves the values undefined, and allocates only to grow past any earlier size.
  void reshape(std::size_t dimension, std::size_t groups);

  /// The `dimension()` coordinates of a group.
  Lanes* operator[](std::size_t group) { return values_.data() + group * dimension_; }
  const Lanes* operator[](std::size_t group) const { return values_.data() + group * dimension_; }

  double at(std::size_t lane, std::size_t coordinate) const {
    return (*this)[lane / kLaneCount][coordinate][lane % kLaneCount];
  }
  double& at(std::size_t lane, std::size_t coordinate) {
    return (*this)[lane / kLaneCount][coordinate][lane % kLaneCount];
  }

  void read(std::size_t lane, double* point) const;
  void write(std::size_t lane, const double* point);
  bool is_finite(std::size_t lane) const;

  /// Marks the lanes of `group` where `when` is set as unused.
  void vacate(std::size_t group, Mask when) {
    Lanes& first = (*this)[group][0];
    first = select(when, std::numeric_limits<double>::quiet_NaN(), first);
  }

  /// Assigns a block of the same shape. For so few bytes, a loop beats WebAssembly's memmove.
  void copy(const Points& other);
  /// Takes the points of `other` in the lanes of `group` where `when` is set.
  void take(std::size_t group, Mask when, const Points& other);

 private:
  std::size_t dimension_;
  std::size_t groups_;
  std::vector<Lanes> values_;
};

/// One number for each lane of a block.
class LaneValues {
 public:
  explicit LaneValues(std::size_t groups, double value = 0) : values_(groups, Lanes(value)) {}

  void reshape(std::size_t groups) { values_.resize(groups); }

  Lanes& operator[](std::size_t group) { return values_[group]; }
  Lanes operator[](std::size_t group) const { return values_[group]; }
  double& at(std::size_t lane) { return values_[lane / kLaneCount][lane % kLaneCount]; }
  double at(std::size_t lane) const { return values_[lane / kLaneCount][lane % kLaneCount]; }

 private:
  std::vector<Lanes> values_;
};

}  // namespace mhmc
