// The two blocks of the structure matrix: the planes of G, and F.
#include "mhmc/field.hpp"

#include "mhmc/preconditioner.hpp"
#include "support/algebra.hpp"
#include "support/catch2.hpp"
#include "support/targets.hpp"

namespace mhmc::test {
namespace {

Vector expand(const Axis& axis, std::size_t size) {
  Vector result(size);
  for (const auto& [coordinate, weight] : axis) result.at(coordinate) += weight;
  return result;
}

/// The planes have orthonormal axes and add up to `scale * g`.
void check_planes(const Field& field, const Matrix& g, double scale = 1) {
  Matrix sum = Matrix::zero(g.size);
  std::vector<Vector> axes;
  for (const Plane& plane : field.planes()) {
    const Vector u = axes.emplace_back(expand(plane.u, g.size));
    const Vector v = axes.emplace_back(expand(plane.v, g.size));
    const auto part = [&](std::size_t i, std::size_t j) { return u[i] * v[j] - v[i] * u[j]; };
    sum.values = add(sum.values, plane.rate / scale, tabulate(g.size, part).values);
  }
  CHECK(mismatch(sum.values, g.values) < 1e-12);
  const auto overlap = [&](std::size_t i, std::size_t j) { return dot(axes[i], axes[j]); };
  CHECK(mismatch(tabulate(axes.size(), overlap).values, identity(axes.size()).values) < 1e-13);
}

/// The multiplications that one drift spends on the field.
std::size_t cost(const Field& field) {
  std::size_t entries = 0;
  for (const Plane& plane : field.planes()) entries += plane.u.size() + plane.v.size();
  return entries;
}

Field couple(std::size_t size, const std::vector<Coupling>& couplings) {
  return Field::from_couplings(size, couplings);
}

/// A dense G with these rates: disjoint pairs, seen through random reflections.
Matrix with_rates(std::size_t size, const Vector& rates, Random& random) {
  Matrix g = Matrix::zero(size);
  for (std::size_t k = 0; k < rates.size(); ++k) {
    g(2 * k, 2 * k + 1) = rates[k];
    g(2 * k + 1, 2 * k) = -rates[k];
  }
  for (int round = 0; round < 3; ++round) {
    const Vector n = random_vector(size, random);
    const Matrix mirror = tabulate(size, [&](std::size_t i, std::size_t j) {
      return (i == j ? 1 : 0) - 2 * n[i] * n[j] / dot(n, n);
    });
    g = product(mirror, product(g, mirror));
  }
  return g;
}

TEST_CASE("planes rebuild a dense field at any scale", "[field]") {
  Random random(1);
  for (const std::size_t size : {2, 3, 4, 5, 8, 9, 31}) {
    for (const double scale : {1.0, 1e-9, 1e9, 1e-300, 1e300}) {
      CAPTURE(size, scale);
      const Matrix g = random_antisymmetric(size, random);
      const Field field = Field::from_matrix({size, scaled(scale, g.values)});
      CHECK(field.planes().size() == size / 2);
      CHECK(field.matrix().values == scaled(scale, g.values));
      check_planes(field, g, scale);
    }
  }
}

TEST_CASE("a dense field of rank 2 is one plane", "[field]") {
  Random random(2);
  for (const std::size_t size : {3, 4, 7, 20, 300}) {
    for (const double scale : {1.0, 1e-300, 1e300}) {
      CAPTURE(size, scale);
      const Matrix g = random_rank_two(size, random);
      const Field field = Field::from_matrix({size, scaled(scale, g.values)});
      CHECK(field.planes().size() == 1);
      check_planes(field, g, scale);
    }
  }
}

TEST_CASE("planes rebuild equal, close and far-apart rates beside a null space", "[field]") {
  Random random(3);
  for (const Vector& rates : std::vector<Vector>{
           {1, 1}, {0.7, -0.7, 0.7}, {1, 1 + 1e-10}, {1, 1e-6, 1e-11}, {2, 2, 1, 1}}) {
    for (std::size_t round = 0; round < 40; ++round) {
      const std::size_t size = 2 * rates.size() + round % 4;
      CAPTURE(rates, round);
      const Matrix g = with_rates(size, rates, random);
      const Field field = Field::from_matrix(g);
      CHECK(field.planes().size() == rates.size());
      check_planes(field, g);
    }
  }
}

TEST_CASE("planes rebuild sparse fields of small whole numbers", "[field]") {
  // Their symmetries are what stalls a QR iteration.
  Random random(4);
  for (std::size_t round = 0; round < 500; ++round) {
    const std::size_t size = 3 + round % 8;
    std::vector<Coupling> couplings;
    for (std::size_t n = 0; n < size + round % 7; ++n) {
      const std::size_t row = random.bits() % size;
      couplings.push_back({row, (row + 1 + random.bits() % (size - 1)) % size, 1});
    }
    CAPTURE(round);
    const Field field = couple(size, couplings);
    check_planes(field, field.matrix());
  }
}

TEST_CASE("a zero field has no planes", "[field]") {
  CHECK(Field().planes().empty());
  CHECK(Field::from_matrix(Matrix::zero(5)).planes().empty());
  CHECK(Field::from_vector({0, 0, 0}).planes().empty());
  CHECK(funnel()->field(0).planes().empty());
  CHECK(gaussian(1)->field(0).planes().empty());
}

TEST_CASE("couplings of one pair add up, and may cancel", "[field]") {
  check_planes(couple(2, {{0, 1, 0.5}, {0, 1, 1}, {1, 0, 0.25}}), {2, {0, 1.25, -1.25, 0}});
  CHECK(couple(2, {{0, 1, 0.3}, {1, 0, 0.3}}).planes().empty());
  const Matrix rest = couple(3, {{1, 2, 0.7}}).matrix();
  for (const double strength : {0.3, 1e9}) {
    CAPTURE(strength);
    check_planes(couple(3, {{1, 2, 0.7}, {0, 1, strength}, {0, 1, -strength}}), rest);
  }
}

TEST_CASE("couplings that cancel link nothing", "[field]") {
  std::vector<Coupling> couplings = gaussian(600)->field_pattern(1);
  for (std::size_t i = 1; i + 1 < 600; i += 2) {
    couplings.push_back({i, i + 1, 0.5});
    couplings.push_back({i + 1, i, 0.5});
  }
  CHECK(cost(couple(600, couplings)) == 600);
}

TEST_CASE("a weak pair keeps its digits beside a strong one", "[field]") {
  const Field field = couple(4, {{0, 1, 1e100}, {3, 2, 1e-100}});
  REQUIRE(field.planes().size() == 2);
  CHECK(std::abs(std::abs(field.planes()[0].rate * field.planes()[1].rate) - 1) < 1e-15);
}

TEST_CASE("pairs and fields of rank 2 cost O(d), and untouched coordinates nothing", "[field]") {
  CHECK(cost(gaussian(kMaxDimension)->field(0.3)) == kMaxDimension);
  CHECK(cost(funnel()->field(0.2)) == 11);
  CHECK(cost(multiscale_10d()->field(0.2)) == 10);
  CHECK(cost(couple(kMaxDimension, {{7, 9000, 1}})) == 2);
  CHECK(cost(couple(kMaxDimension, {{5, 70, 1}, {70, 900, 2}, {900, 4000, 3}})) <= 16);

  Random random(5);
  std::vector<Coupling> star;
  for (std::size_t i = 1; i < kMaxDimension; ++i) star.push_back({0, i, random.normal()});
  CHECK(cost(couple(kMaxDimension, star)) == kMaxDimension);
}

TEST_CASE("a vector B gives the Lorentz force p x B", "[field]") {
  check_planes(Field::from_vector({1, 2, 3}), {3, {0, 3, -2, -3, 0, 1, 2, -1, 0}});
}

TEST_CASE("each target has its own field pattern", "[field]") {
  std::map<std::string, std::vector<Coupling>> patterns;
  for (std::size_t i = 0; i < 10; ++i) patterns["funnel"].push_back({10, i, 0.3});
  for (std::size_t k = 0; k < 16; ++k)
    patterns["multiscale-10d"].push_back({k % 2, 2 + k / 2, 0.3});
  for (const auto& [name, target] : built_in_targets()) {
    INFO(name);
    patterns.insert({name, {{0, 1, 0.3}}});
    check_planes(target->field(0.3), couple(target->dimension(), patterns[name]).matrix());
  }
  check_planes(gaussian(5)->field(2), couple(5, {{0, 1, 2}, {2, 3, 2}}).matrix());
}

TEST_CASE("a mass becomes the lower Cholesky factor of its inverse, in any units", "[field]") {
  Random random(6);
  for (const Vector& units : std::vector<Vector>{{1}, {1, 1}, {1, 1, 1, 1, 1}, {1e-9, 1, 1e9}}) {
    CAPTURE(units);
    const std::size_t size = units.size();
    const Matrix root = random_matrix(size, random);
    const Matrix unit_mass{size,
                           add(product(root, transposed(root)).values, 1, identity(size).values)};
    const Matrix mass = tabulate(size, [&](std::size_t i, std::size_t j) {
      return unit_mass(i, j) * (units[i] * units[j]);
    });
    const Matrix f = tabulate(size, Preconditioner::from_mass(mass));
    CHECK(mismatch(product(transposed(f), product(mass, f)).values, identity(size).values) < 1e-12);
    for (std::size_t i = 0; i < size; ++i) {
      CHECK(f(i, i) > 0);
      for (std::size_t j = i + 1; j < size; ++j) CHECK(f(i, j) == 0);
    }
  }
  CHECK(tabulate(2, Preconditioner::from_diagonal_mass({4, 0.25})).values == Vector{0.5, 0, 0, 2});
}

}  // namespace
}  // namespace mhmc::test
