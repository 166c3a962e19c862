// The magnetic field: an antisymmetric matrix G, held as the planes in which it turns momentum.
#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include "mhmc/matrix.hpp"

namespace mhmc {

/// Adds `strength` to G[row][column] and takes it from G[column][row].
struct Coupling {
  std::size_t row;
  std::size_t column;
  double strength;
};

/// The non-zero entries of a unit vector.
struct AxisEntry {
  std::size_t coordinate;
  double weight;
};
using Axis = std::vector<AxisEntry>;

/// The part rate * (u v' - v u') of G. All the axes of a field are orthonormal.
struct Plane {
  double rate;
  Axis u;
  Axis v;
};

class Field {
 public:
  /// No field, in any dimension: plain HMC.
  Field() = default;

  // Errors name `option`, since the E block takes the same forms as G.
  static Field from_couplings(std::size_t dimension, std::span<const Coupling> couplings,
                              const char* option = "field");
  static Field from_matrix(const Matrix& g, const char* option = "field");
  /// The G of three dimensions for which G p is the Lorentz force p x B.
  static Field from_vector(const std::array<double, 3>& b, const char* option = "field");

  /// 0 for the default field, which fits every target.
  std::size_t dimension() const { return dimension_; }
  const std::vector<Plane>& planes() const { return planes_; }
  /// The non-zero entries of G above its diagonal.
  const std::vector<Coupling>& couplings() const { return couplings_; }
  Matrix matrix() const;

 private:
  std::size_t dimension_ = 0;
  std::vector<Coupling> couplings_;
  std::vector<Plane> planes_;
};

}  // namespace mhmc
