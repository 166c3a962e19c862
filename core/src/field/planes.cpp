#include "field/planes.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <optional>

#include "math/algebra.hpp"
#include "math/dot.hpp"
#include "mhmc/random.hpp"
#include "validation.hpp"

namespace mhmc {
namespace {

using Vector = std::vector<double>;

/// The decomposition costs size^3, and cannot be cut into slices.
constexpr std::size_t kMaxLinkedCoordinates = 128;

/// Coordinates that G links, and G among them: in local indices, and divided by `scale`.
struct Component {
  std::vector<std::size_t> coordinates;
  std::vector<Coupling> couplings;
  double scale = 0;
};

std::vector<Component> linked_components(std::size_t dimension,
                                         std::span<const Coupling> couplings) {
  std::vector<std::size_t> parent(dimension);
  std::iota(parent.begin(), parent.end(), std::size_t{0});
  const auto root = [&](std::size_t i) {
    while (parent[i] != i) {
      i = parent[i] = parent[parent[i]];
    }
    return i;
  };
  for (const Coupling& coupling : couplings) {
    parent[root(coupling.row)] = root(coupling.column);
  }

  std::vector<Component> components(dimension);
  std::vector<std::size_t> local(dimension);
  for (std::size_t i = 0; i < dimension; ++i) {
    auto& coordinates = components[root(i)].coordinates;
    local[i] = coordinates.size();
    coordinates.push_back(i);
  }
  for (const auto& [row, column, strength] : couplings) {
    Component& component = components[root(row)];
    component.couplings.push_back({local[row], local[column], strength});
    component.scale = std::max(component.scale, std::abs(strength));
  }
  for (Component& component : components) {
    for (Coupling& coupling : component.couplings) {
      coupling.strength /= component.scale;
    }
  }
  return components;
}

Vector times(const Component& component, const Vector& x) {
  Vector result(x.size());
  for (const auto& [row, column, strength] : component.couplings) {
    result[row] += strength * x[column];
    result[column] -= strength * x[row];
  }
  return result;
}

/// Scales `x` to length 1 and returns the length that it had.
double normalise(Vector& x) {
  const double length = std::sqrt(dot(x, x));
  for (double& value : x) {
    value /= length;
  }
  return length;
}

Axis to_axis(const Component& component, const Vector& x) {
  Axis axis;
  for (std::size_t i = 0; i < x.size(); ++i) {
    if (x[i] != 0) {
      axis.push_back({component.coordinates[i], x[i]});
    }
  }
  return axis;
}

/// If G has rank 2, any column lies in its plane. The sparsest gives the sparsest axes.
std::optional<Plane> single_plane(const Component& component) {
  const std::size_t size = component.coordinates.size();
  std::vector<std::size_t> entries(size);
  for (const Coupling& coupling : component.couplings) {
    ++entries[coupling.row];
    ++entries[coupling.column];
  }
  Vector probe(size);
  probe[static_cast<std::size_t>(std::min_element(entries.begin(), entries.end()) -
                                 entries.begin())] = 1;
  Vector v = times(component, probe);
  normalise(v);
  Vector u = times(component, v);
  const double rate = normalise(u);

  // The plane is the whole of G if the two agree on a vector in general position.
  Random random(0);
  for (double& value : probe) {
    value = random.uniform() - 0.5;
  }
  Vector residual = times(component, probe);
  const double on_u = dot(u, probe);
  const double on_v = dot(v, probe);
  for (std::size_t i = 0; i < size; ++i) {
    residual[i] -= rate * (u[i] * on_v - v[i] * on_u);
  }
  if (!(normalise(residual) <= 1e-14 * rate * normalise(probe))) {
    return std::nullopt;
  }
  return Plane{rate * component.scale, to_axis(component, u), to_axis(component, v)};
}

/// Takes from `x` its parts along orthonormal `axes`, and normalises what is left. Twice is enough
/// to make Gram-Schmidt exact to rounding.
double orthonormalise(Vector& x, const std::vector<Vector>& axes) {
  for (int pass = 0; pass < 2; ++pass) {
    for (const Vector& axis : axes) {
      const double along = dot(axis, x);
      for (std::size_t i = 0; i < x.size(); ++i) {
        x[i] -= along * axis[i];
      }
    }
  }
  return normalise(x);
}

/// The real Schur form, from the singular vectors: each v spans a plane with u = G v / rate.
void add_general_planes(const Component& component, std::vector<Plane>& planes,
                        const char* option) {
  const std::size_t size = component.coordinates.size();
  if (size > kMaxLinkedCoordinates) {
    refuse_excess(option, "links %zu coordinates, and the limit is %zu unless its rank is 2.", size,
                  kMaxLinkedCoordinates);
  }
  Matrix g = Matrix::zero(size);
  for (const auto& [row, column, strength] : component.couplings) {
    g(row, column) += strength;
    g(column, row) -= strength;
  }
  const auto [rates, vectors] = spectrum(g);
  const double negligible = 4 * std::numeric_limits<double>::epsilon() * static_cast<double>(size);

  std::vector<Vector> axes;
  for (std::size_t k = 0; k < size && rates[k] > negligible * rates[0]; ++k) {
    Vector v(size);
    for (std::size_t i = 0; i < size; ++i) {
      v[i] = vectors(i, k);
    }
    // Each rate comes twice or more, so a vector may lie in planes already found. While a plane of
    // this rate is missing, some vector has at least sqrt(2 / size) of its length outside them.
    if (!(orthonormalise(v, axes) > 1 / std::sqrt(static_cast<double>(size)))) {
      continue;
    }
    axes.push_back(v);
    Vector u = times(component, v);
    const double rate = orthonormalise(u, axes);
    axes.push_back(u);
    planes.push_back({rate * component.scale, to_axis(component, u), to_axis(component, v)});
  }
}

}  // namespace

std::vector<Plane> split_into_planes(std::size_t dimension, std::span<const Coupling> couplings,
                                     const char* option) {
  std::vector<Plane> planes;
  for (const Component& component : linked_components(dimension, couplings)) {
    if (component.couplings.empty()) {
      continue;
    }
    if (std::optional<Plane> plane = single_plane(component)) {
      planes.push_back(std::move(*plane));
    } else {
      add_general_planes(component, planes, option);
    }
  }
  return planes;
}

}  // namespace mhmc
