// An F for each lane of a block.
#pragma once

#include <cstddef>

#include "mhmc/points.hpp"
#include "mhmc/preconditioner.hpp"

namespace mhmc {

class LanePreconditioner {
 public:
  LanePreconditioner(const Preconditioner& f, std::size_t dimension, std::size_t groups);

  void set(std::size_t lane, const Preconditioner& f);
  bool is_dense() const { return dense_; }

  const Lanes* diagonal(std::size_t group) const { return entries_[group]; }
  /// The diagonal, or all entries row by row if F is dense.
  const Lanes* entries(std::size_t group) const { return entries_[group]; }
  /// out += F x
  void add_product(std::size_t group, const Lanes* x, Lanes* out) const;
  /// out = F' x
  void transposed_product(std::size_t group, const Lanes* x, Lanes* out) const;

 private:
  std::size_t dimension_;
  bool dense_;
  Points entries_;
};

}  // namespace mhmc
