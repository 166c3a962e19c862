// The built-in targets agree with themselves: gradients, exact draws, moments and marginals.
#include "support/targets.hpp"

#include "mhmc/starting_point.hpp"
#include "support/statistics.hpp"

namespace mhmc::test {
namespace {

FitzHughNagumoData observing(bool voltage, bool recovery) {
  FitzHughNagumoData data = fitzhugh_nagumo_data();
  if (!voltage) data.voltage.clear();
  if (!recovery) data.recovery.clear();
  return data;
}

/// The defaults, and each option away from its default.
std::map<std::string, TargetPointer> all_targets() {
  auto targets = built_in_targets();
  targets["gaussian in 1-D"] = gaussian(1);
  targets["anisotropic in 3-D"] = anisotropic({0.01, 1, 30});
  targets["mixture, close"] = mixture({0.5, 1.2});
  targets["banana, tight"] = banana(1, -0.5);
  targets["fitzhugh-nagumo, V"] = fitzhugh_nagumo(observing(true, false), 0.5);
  targets["fitzhugh-nagumo, R"] = fitzhugh_nagumo(observing(false, true));
  targets["fitzhugh-nagumo, uneven"] = fitzhugh_nagumo({{0.5, 0.5, 4}, {0, 0.2, 1}, {1, 1, 0}});
  return targets;
}

Draws exact_draws(const Target& target, std::size_t chains, std::size_t count) {
  Draws draws;
  draws.resize(chains, count, target.dimension());
  Random random(1);
  Vector point(target.dimension());
  for (std::size_t n = 0; n < chains * count; ++n) {
    if (!target.exact_draw(random, point)) FAIL("The target has no exact draws.");
    for (std::size_t i = 0; i < point.size(); ++i)
      draws.positions[i * chains * count + n] = point[i];
  }
  return draws;
}

double log_marginal(const Target& target, const std::vector<std::size_t>& coordinates,
                    const Vector& values) {
  return target.log_marginal(coordinates, values).value_or(kNan);
}

/// The integral over the line, by the trapezoid rule in u, where x = scale sinh(u).
template <class Function>
double integrate(double scale, Function function) {
  constexpr double kSpacing = 0.02;
  double sum = 0;
  for (int k = -750; k <= 750; ++k) {
    sum += function(scale * std::sinh(k * kSpacing)) * scale * std::cosh(k * kSpacing);
  }
  return sum * kSpacing;
}

TEST_CASE("gradients match finite differences", "[targets]") {
  for (const auto& [name, target] : all_targets()) {
    INFO(name);
    Random random(1);
    const std::size_t d = target->dimension();
    for (int round = 0; round < 5; ++round) {
      // The last round is near the origin, where the mixture's two parts meet.
      const bool central = round == 4 && target->moments();
      const Vector x = add(central ? Vector(d) : find_start(*target, random).position, 0.05,
                           random_vector(d, random));
      Vector slopes(d);
      for (std::size_t i = 0; i < d; ++i) {
        Vector nudge(d);
        nudge[i] = 1e-6;
        slopes[i] = (evaluate(*target, add(x, 1, nudge)).log_density -
                     evaluate(*target, add(x, -1, nudge)).log_density) /
                    2e-6;
      }
      CHECK(mismatch(evaluate(*target, x).gradient, slopes) < 1e-6);
    }
  }
}

TEST_CASE("a batch of log densities equals the points one by one", "[targets]") {
  for (const auto& [name, target] : all_targets()) {
    INFO(name);
    Random random(2);
    Vector rows;
    Vector expected;
    for (int n = 0; n < 19; ++n) {
      const Vector x = add(find_start(*target, random).position, 0.01,
                           random_vector(target->dimension(), random));
      rows.insert(rows.end(), x.begin(), x.end());
      expected.push_back(evaluate(*target, x).log_density);
    }
    CHECK(log_densities(*target, rows) == expected);
    CHECK(log_densities(*target, {}).empty());
  }
}

TEST_CASE("an undefined log density is reported as minus infinity", "[targets]") {
  CHECK(evaluate(HalfPlane(), Vector{-1, 0}).log_density == -kInfinity);
  CHECK(evaluate(*fitzhugh_nagumo(), Vector{0.2, 0.2, 0}).log_density == -kInfinity);
  CHECK(log_densities(HalfPlane(), Vector{-1, 0, 1, 0}) == Vector{-kInfinity, -1});
}

TEST_CASE("the two FitzHugh-Nagumo series add up, over one prior", "[targets]") {
  const Vector x{0.21, 0.18, 2.9};
  const auto likelihood = [&](bool voltage, bool recovery, double noise) {
    return evaluate(*fitzhugh_nagumo(observing(voltage, recovery), noise), x).log_density +
           dot(x, x) / 2;
  };
  const double both = likelihood(true, true, 0.1);
  CHECK(mismatch({likelihood(true, false, 0.1) + likelihood(false, true, 0.1)}, {both}) < 1e-12);
  CHECK(mismatch({4 * likelihood(true, true, 0.2)}, {both}) < 1e-12);
}

TEST_CASE("exact draws have the exact moments", "[targets][slow]") {
  for (const auto& [name, target] : all_targets()) {
    // The funnel's tails are too heavy for sample moments.
    if (name == "funnel" || name.starts_with("fitzhugh-nagumo")) continue;
    INFO(name);
    check_moments(exact_draws(*target, 64, 1000), *target, 0.02);
  }
}

TEST_CASE("the funnel's exact draws are normal once standardised", "[targets]") {
  Draws draws = exact_draws(*funnel(), 64, 100);
  const std::size_t size = draws.chains * draws.count;
  double* v = &draws.positions[10 * size];
  for (std::size_t at = 0; at < 10 * size; ++at) draws.positions[at] *= std::exp(v[at % size] / 2);
  for (std::size_t at = 0; at < size; ++at) v[at] /= 3;
  check_moments(draws, *gaussian(11));
}

TEST_CASE("a marginal integrates to 1, and has the exact variance", "[targets]") {
  for (const auto& entry : all_targets()) {
    const Target& target = *entry.second;
    const std::optional<Moments> moments = target.moments();
    CHECK(moments.has_value() != entry.first.starts_with("fitzhugh-nagumo"));
    if (!moments) continue;
    for (const std::size_t i : {std::size_t{0}, target.dimension() - 1}) {
      CAPTURE(entry.first, i);
      const double variance = moments->covariance(i, i);
      const auto moment_of = [&](int power) {
        return integrate(0.001 * std::sqrt(variance), [&](double x) {
          return std::pow(x, power) * std::exp(log_marginal(target, {i}, {x}));
        });
      };
      // The funnel's x has a spike at 0, and variance from beyond any grid.
      const double slack = entry.first == "funnel" && i == 0 ? 1000 : 1;
      CHECK(std::abs(moment_of(0) - 1) < 1e-6 * slack);
      CHECK(std::abs(moment_of(2) / variance - 1) < 1e-5 * slack);
    }
  }
}

TEST_CASE("a pair's marginal integrates to that of one coordinate, in either order", "[targets]") {
  for (const auto& entry : all_targets()) {
    const Target& target = *entry.second;
    if (!target.moments() || target.dimension() == 1) continue;
    for (const std::size_t j : {std::size_t{1}, target.dimension() - 1}) {
      CAPTURE(entry.first, j);
      const double total = integrate(0.1, [&](double x) {
        return std::exp(log_marginal(target, {0, j}, {x, 0.7}));
      });
      CHECK(std::abs(std::log(total) - log_marginal(target, {j}, {0.7})) < 1e-6);
      CHECK(mismatch({log_marginal(target, {j, 0}, {0.7, -0.2})},
                     {log_marginal(target, {0, j}, {-0.2, 0.7})}) < 1e-14);
    }
  }
}

TEST_CASE("in the plane, the marginal of both coordinates is the density", "[targets]") {
  for (const auto& [name, target] : all_targets()) {
    if (target->dimension() != 2) continue;
    INFO(name);
    const Vector a{0.3, -1.1};
    const Vector b{-2.4, 0.9};
    CHECK(mismatch({log_marginal(*target, {0, 1}, a) - log_marginal(*target, {0, 1}, b)},
                   {evaluate(*target, a).log_density - evaluate(*target, b).log_density}) < 1e-12);
  }
}

TEST_CASE("a start is searched for where the target has none", "[targets]") {
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    Random random(seed);
    CHECK(find_start(HalfPlane(), random).position[0] > 0);
  }
}

}  // namespace
}  // namespace mhmc::test
