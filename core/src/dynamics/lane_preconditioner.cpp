#include "dynamics/lane_preconditioner.hpp"

#include <algorithm>

namespace mhmc {

LanePreconditioner::LanePreconditioner(const Preconditioner& f, std::size_t dimension,
                                       std::size_t groups)
    : dimension_(dimension),
      dense_(f.is_dense()),
      diagonal_(dimension, groups),
      entries_(dense_ ? dimension * dimension : 0, groups),
      shapes_(groups * kLaneCount),
      group_shapes_(groups) {
  for (std::size_t lane = 0; lane < groups * kLaneCount; ++lane) {
    set(lane, f);
  }
}

void LanePreconditioner::set(std::size_t lane, const Preconditioner& f) {
  shapes_[lane] = Shape::kDiagonal;
  for (std::size_t i = 0; i < dimension_; ++i) {
    diagonal_.at(lane, i) = f(i, i);
    for (std::size_t j = 0; dense_ && j < dimension_; ++j) {
      entries_.at(lane, i * dimension_ + j) = f(i, j);
      if (i != j && f(i, j) != 0) {
        shapes_[lane] = std::max(shapes_[lane], j < i ? Shape::kLower : Shape::kFull);
      }
    }
  }
  const Shape* first = &shapes_[lane - lane % kLaneCount];
  group_shapes_[lane / kLaneCount] = *std::max_element(first, first + kLaneCount);
}

void LanePreconditioner::add_product(std::size_t group, const Lanes* x, Lanes* out) const {
  const Shape shape = group_shapes_[group];
  const std::size_t d = dimension_;
  for (std::size_t i = 0; i < d; ++i) {
    if (shape == Shape::kDiagonal) {
      out[i] += diagonal_[group][i] * x[i];
      continue;
    }
    const Lanes* row = entries_[group] + i * d;
    const std::size_t end = shape == Shape::kLower ? i + 1 : d;
    Lanes sum = 0;
    for (std::size_t j = 0; j < end; ++j) {
      sum += row[j] * x[j];
    }
    out[i] += sum;
  }
}

void LanePreconditioner::transposed_product(std::size_t group, const Lanes* x, Lanes* out) const {
  const Shape shape = group_shapes_[group];
  const std::size_t d = dimension_;
  for (std::size_t j = 0; j < d; ++j) {
    if (shape == Shape::kDiagonal) {
      out[j] = diagonal_[group][j] * x[j];
      continue;
    }
    const Lanes* f = entries_[group];
    Lanes sum = 0;
    for (std::size_t i = shape == Shape::kLower ? j : 0; i < d; ++i) {
      sum += f[i * d + j] * x[i];
    }
    out[j] = sum;
  }
}

}  // namespace mhmc
