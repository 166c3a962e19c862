// Single paths whose shape is known.
#include "mhmc/trajectory.hpp"

#include "support/algebra.hpp"
#include "support/catch2.hpp"
#include "support/errors.hpp"
#include "support/targets.hpp"

namespace mhmc::test {
namespace {

TEST_CASE("without a field the integrator is the plain leapfrog", "[trajectory]") {
  constexpr std::size_t kSteps = 20;
  for (const auto& [name, target] : built_in_targets()) {
    INFO(name);
    const std::size_t d = target->dimension();
    const double step = name == "fitzhugh-nagumo" ? 0.001 : 0.02;
    Random random(1);
    Vector x(d);
    REQUIRE(target->start(random, x));
    Vector p = random_vector(d, random);
    const Path path = trajectory(*target, {{target->field(0)}, step, kSteps}, x, p);
    REQUIRE(path.energies.size() == kSteps + 1);
    for (std::size_t row = 0; row <= kSteps; ++row) {
      CHECK(mismatch(row_of(path.positions, row, d), x) < 1e-12);
      CHECK(mismatch(row_of(path.momenta, row, d), p) < 1e-12);
      CHECK(mismatch({path.energies[row]}, {dot(p, p) / 2 - evaluate(*target, x).log_density}) <
            1e-12);
      p = add(p, step / 2, evaluate(*target, x).gradient);
      x = add(x, step, p);
      p = add(p, step / 2, evaluate(*target, x).gradient);
    }
  }
}

TEST_CASE("a sign of -1 gives the path of the negated field", "[trajectory]") {
  const TargetPointer target = gaussian(3);
  const auto varying = [&](double g, const std::vector<std::string>& texts) {
    return Dynamics{target->field(g), {}, {}, VaryingField::from_formulas(*target, texts)};
  };
  const auto arc = [&](const Dynamics& dynamics, int sign) {
    return trajectory(*target, {dynamics, 0.1, 9, 3, sign}, Vector{1, 0.5, -1}, Vector{0.3, 1, 2})
        .arc;
  };
  for (const auto& [field, negated] : std::vector<std::pair<Dynamics, Dynamics>>{
           {{target->field(2)}, {target->field(-2)}},
           {{target->field(2), {}, target->field(0.2)},
            {target->field(-2), {}, target->field(-0.2)}},
           {varying(1, {"r_1 = 2*x\n-r1 + 1"}), varying(1, {"2*x - 1"})},
           {varying(0, {"y", "1", "-x"}), varying(0, {"-y", "-1", "x"})}}) {
    CHECK(mismatch(arc(field, -1), arc(negated, 1)) < 1e-13);
    CHECK(mismatch(arc(field, -1), arc(field, 1)) > 0.01);
  }
  check_invalid("sign is 0", [&] { arc({target->field(2)}, 0); });
}

TEST_CASE("a free particle and its arc follow the Larmor circle, clockwise", "[trajectory]") {
  constexpr std::size_t kSteps = 11;
  constexpr std::size_t kParts = 5;
  constexpr double kSpeed = 1.5;
  // In three dimensions it also drifts along the field, on a helix.
  for (const std::size_t d : {2, 3}) {
    for (const double g : {0.7, -2.0, 40.0}) {
      for (const double step : {0.1, 3.0}) {
        CAPTURE(d, g, step);
        const Flat target(d);
        const auto cut = [&](const Vector& point) { return row_of(point, 0, d); };
        const Path path = trajectory(target, {{target.field(g)}, step, kSteps, kParts}, Vector(d),
                                     cut({kSpeed, 0, 0.5}));
        REQUIRE(path.arc.size() == (kSteps * kParts + 1) * d);
        const double radius = kSpeed / g;
        for (std::size_t row = 0; row <= kSteps * kParts; ++row) {
          const double time = step * static_cast<double>(row) / kParts;
          const double sin = std::sin(g * time);
          const double cos = std::cos(g * time);
          const Vector point = row_of(path.arc, row, d);
          CHECK(mismatch(point, cut({radius * sin, radius * (cos - 1), 0.5 * time})) < 1e-11);
          if (row % kParts != 0) continue;
          CHECK(row_of(path.positions, row / kParts, d) == point);
          CHECK(mismatch(row_of(path.momenta, row / kParts, d),
                         cut({kSpeed * cos, -kSpeed * sin, 0.5})) < 1e-11);
        }
      }
    }
  }
}

TEST_CASE("a tiny field bends a path by the right tiny amount", "[trajectory]") {
  for (const std::size_t d : {2, 3}) {
    for (const double g : {1e-7, 1e-12, 1e-200}) {
      CAPTURE(d, g);
      const Flat target(d);
      const Path path =
          trajectory(target, {{target.field(g)}, 0.5, 4}, Vector(d), row_of({1, 0, 0}, 0, d));
      // y = -g t^2 / 2 at t = 2.
      CHECK(mismatch({path.positions.at(4 * d + 1) / g}, {-2}) < 1e-12);
    }
  }
}

TEST_CASE("under a force, the arc is the drift that follows the first half kick", "[trajectory]") {
  constexpr double kStep = 0.4;
  const TargetPointer target = banana(1, 0.5);
  const Dynamics dynamics{target->field(1.3)};
  const Path path = trajectory(*target, {dynamics, kStep, 6, 4}, Vector{1, -1}, Vector{0.3, 0.8});
  for (std::size_t row = 0; row < 6; ++row) {
    const Vector x = row_of(path.positions, row, 2);
    const Vector p = add(row_of(path.momenta, row, 2), kStep / 2, evaluate(*target, x).gradient);
    const Path drift = trajectory(Flat(2), {dynamics, kStep / 4, 4}, x, p);
    CHECK(mismatch(copy_of({&path.arc.at(row * 8), 10}), drift.positions) < 1e-13);
  }
}

TEST_CASE("a path of no steps is its start", "[trajectory]") {
  const Path path = trajectory(*gaussian(), {{}, 0.1, 0, 8}, Vector{1, 2}, Vector{3, 4});
  CHECK(path.positions == Vector{1, 2});
  CHECK(path.arc == Vector{1, 2});
  CHECK(path.energies == Vector{15});
  CHECK_FALSE(path.divergent);
}

TEST_CASE("a path that overflows ends at its last finite point, and is divergent", "[trajectory]") {
  const TargetPointer target = banana();
  const Path path =
      trajectory(*target, {{target->field(0.1)}, 50, 100, 3}, Vector{1, 2}, Vector{1, 1});
  CHECK(path.divergent);
  const std::size_t rows = path.energies.size();
  CHECK(rows < 101);
  CHECK(path.positions.size() == 2 * rows);
  CHECK(path.arc.size() == 2 * (3 * (rows - 1) + 1));
  for (const Vector* values : {&path.positions, &path.momenta, &path.arc}) {
    for (const double value : *values) CHECK(std::isfinite(value));
  }
  for (const double energy : path.energies) CHECK_FALSE(std::isnan(energy));
}

TEST_CASE("a path that ends where the density is undefined is divergent", "[trajectory]") {
  const Path path = trajectory(HalfPlane(), {{}, 1, 1}, Vector{1, 0}, Vector{-3, 0});
  CHECK(path.divergent);
  CHECK(path.energies.back() == kInfinity);
}

}  // namespace
}  // namespace mhmc::test
