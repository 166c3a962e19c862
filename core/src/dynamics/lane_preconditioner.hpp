// An F for each lane of a block.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "mhmc/points.hpp"
#include "mhmc/preconditioner.hpp"

namespace mhmc {

class LanePreconditioner {
 public:
  LanePreconditioner(const Preconditioner& f, std::size_t dimension, std::size_t groups);

  void set(std::size_t lane, const Preconditioner& f);
  bool is_dense() const { return dense_; }

  const Lanes* diagonal(std::size_t group) const { return diagonal_[group]; }
  /// Row by row, if F is dense.
  const Lanes* entries(std::size_t group) const { return entries_[group]; }
  /// Whether the F of some lane is not diagonal, and none has an entry above the diagonal.
  bool is_triangular(std::size_t group) const { return group_shapes_[group] == Shape::kLower; }
  /// out += F x
  void add_product(std::size_t group, const Lanes* x, Lanes* out) const;
  /// out = F' x
  void transposed_product(std::size_t group, const Lanes* x, Lanes* out) const;

 private:
  enum class Shape : std::uint8_t { kDiagonal, kLower, kFull };

  std::size_t dimension_;
  bool dense_;
  Points diagonal_;
  Points entries_;
  /// The shape of each lane's F. The products skip what is 0 in a whole group, which changes no
  /// bit.
  std::vector<Shape> shapes_;
  std::vector<Shape> group_shapes_;
};

}  // namespace mhmc
