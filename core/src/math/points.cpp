#include "mhmc/points.hpp"

#include <cmath>

namespace mhmc {

Points::Points(std::size_t dimension, std::size_t groups, double value)
    : dimension_(dimension), groups_(groups), values_(dimension * groups, Lanes(value)) {}

void Points::reshape(std::size_t dimension, std::size_t groups) {
  dimension_ = dimension;
  groups_ = groups;
  if (values_.size() < dimension * groups) values_.resize(dimension * groups);
}

void Points::read(std::size_t lane, double* point) const {
  for (std::size_t i = 0; i < dimension_; ++i) {
    point[i] = at(lane, i);
  }
}

void Points::write(std::size_t lane, const double* point) {
  for (std::size_t i = 0; i < dimension_; ++i) {
    at(lane, i) = point[i];
  }
}

bool Points::is_finite(std::size_t lane) const {
  for (std::size_t i = 0; i < dimension_; ++i) {
    if (!std::isfinite(at(lane, i))) {
      return false;
    }
  }
  return true;
}

void Points::copy(const Points& other) {
  const Lanes* from = other.values_.data();
  Lanes* to = values_.data();
  for (std::size_t k = 0, count = dimension_ * groups_; k < count; ++k) {
    to[k] = {from[k].low, from[k].high};
  }
}

void Points::take(std::size_t group, Mask when, const Points& other) {
  Lanes* mine = (*this)[group];
  const Lanes* theirs = other[group];
  for (std::size_t i = 0, count = dimension_; i < count; ++i) {
    mine[i] = select(when, theirs[i], mine[i]);
  }
}

}  // namespace mhmc
