// Draws from a normal with a sparse precision Q, in each lane, and differentiates that draw.
//
// With Q = L L', the point x = Q^-1 r + L'^-1 z is N(Q^-1 r, Q^-1) when z is N(0, I). The vector r
// is kept as one more row of Q, so that factorising also solves for it. Eigen's sparse solvers take
// neither lanes nor adjoints.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "mhmc/lanes.hpp"

namespace mhmc {

class SparseCholesky {
 public:
  using Rows = std::vector<std::uint32_t>;

  /// `columns` has the rows below the diagonal in which Q is not 0. Nothing if factorising would
  /// take more than `most_updates` multiplications.
  static std::optional<SparseCholesky> for_pattern(std::vector<Rows> columns,
                                                   std::size_t most_updates);

  std::size_t size() const { return starts_.size() - 1; }
  std::size_t entries() const { return rows_.size(); }
  std::size_t updates() const { return destinations_.size(); }
  /// The place of Q(i, j) among the entries. Row `size()` is r.
  std::uint32_t entry(std::uint32_t i, std::uint32_t j) const;

  /// Turns the entries of Q into those of L, whose diagonal is stored as its reciprocal.
  void factorise(Lanes* entries) const;
  /// log |dx/dz|
  Lanes log_jacobian(const Lanes* factor) const;
  /// Turns z into x, or x into z. Both need room for `size() + 1` values.
  void to_x(const Lanes* factor, Lanes* values) const;
  void to_z(const Lanes* factor, Lanes* values) const;
  /// For a function f(x) + log |dx/dz|: turns df/dx in `gradient` into the derivative by z, and
  /// writes the derivatives by the entries of Q to `adjoints`.
  void pull_back(const Lanes* factor, const Lanes* x, Lanes* gradient, Lanes* adjoints) const;

 private:
  /// Each column's entries are its diagonal, then its lower rows in order, and last its entry of r.
  std::vector<std::uint32_t> starts_;
  Rows rows_;
  /// The entry that each multiplication of the factorisation is subtracted from.
  std::vector<std::uint32_t> destinations_;
};

}  // namespace mhmc
