// The lane functions against the standard library.
#include "mhmc/lane_math.hpp"

#include <numbers>

#include "support/algebra.hpp"
#include "support/catch2.hpp"

namespace mhmc::test {
namespace {

using Wide = long double;

double ulp(double x) { return std::nextafter(std::abs(x), kInfinity) - std::abs(x); }

/// The largest `error(x, function(x))` over `transform(u)`, for u uniform from `low` to `high`.
template <class Function, class Error>
double worst(double low, double high, double (*transform)(double), Function function, Error error) {
  Random random(1);
  double result = 0;
  for (int round = 0; round < 10'000; ++round) {
    Lanes x = 0;
    for (std::size_t lane = 0; lane < kLaneCount; ++lane) {
      x[lane] = transform(low + (high - low) * random.uniform());
    }
    const Lanes y = function(x);
    for (std::size_t lane = 0; lane < kLaneCount; ++lane) {
      const double gap = error(x[lane], y[lane]);
      if (std::isnan(gap)) return kInfinity;
      result = std::max(result, gap);
    }
  }
  return result;
}

double worst_ulps(double low, double high, double (*transform)(double), Lanes (*function)(Lanes),
                  Wide (*exact)(Wide)) {
  return worst(low, high, transform, function, [&](double x, double y) {
    const Wide expected = exact(x);
    return static_cast<double>(std::abs(y - expected) / ulp(static_cast<double>(expected)));
  });
}

double linear(double u) { return u; }
double power_of_ten(double u) { return std::pow(10, u); }
double minus_power_of_ten(double u) { return -std::pow(10, u); }

TEST_CASE("exp is within 3 ulp", "[math]") {
  CHECK(worst_ulps(-1, 1, linear, exp, expl) <= 3);
  CHECK(worst_ulps(-708, 709.78, linear, exp, expl) <= 3);
  CHECK(worst_ulps(-300, 0, minus_power_of_ten, exp, expl) <= 3);
}

TEST_CASE("exp at special values", "[math]") {
  CHECK(exp(Lanes(0))[0] == 1);
  CHECK(std::isnan(exp(Lanes(kNan))[0]));
  for (const double x : {709.79, 710.0, 1e5, 1e300, kInfinity}) {
    CAPTURE(x);
    CHECK(exp(Lanes(x))[0] == kInfinity);
    CHECK(exp(Lanes(-x))[0] == 0);
  }
}

TEST_CASE("log is within 2 ulp, for subnormal numbers too", "[math]") {
  CHECK(worst_ulps(0.5, 2, linear, log, logl) <= 2);
  CHECK(worst_ulps(1 - 1e-9, 1 + 1e-9, linear, log, logl) <= 2);
  CHECK(worst_ulps(-323, 308.25, power_of_ten, log, logl) <= 2);
}

TEST_CASE("log at special values", "[math]") {
  CHECK(log(Lanes(1))[0] == 0);
  CHECK(log(Lanes(0))[0] == -kInfinity);
  CHECK(log(Lanes(-0.0))[0] == -kInfinity);
  CHECK(log(Lanes(kInfinity))[0] == kInfinity);
  for (const double x : {-1e-320, -1.0, -kInfinity, kNan}) CHECK(std::isnan(log(Lanes(x))[0]));
}

TEST_CASE("log1p keeps its digits near 0", "[math]") {
  CHECK(worst_ulps(-300, 300, power_of_ten, log1p, log1pl) <= 3);
  CHECK(worst_ulps(-20, 0, minus_power_of_ten, log1p, log1pl) <= 3);
  CHECK(worst_ulps(-1, 2, linear, log1p, log1pl) <= 3);
  CHECK(log1p(Lanes(0))[0] == 0);
  CHECK(log1p(Lanes(-1))[0] == -kInfinity);
  CHECK(log1p(Lanes(kInfinity))[0] == kInfinity);
  for (const double x : {-1.5, -kInfinity, kNan}) CHECK(std::isnan(log1p(Lanes(x))[0]));
}

Lanes sine(Lanes x) { return sin_cos(x).sin; }
Lanes cosine(Lanes x) { return sin_cos(x).cos; }

TEST_CASE("sin_cos errs by about one ulp of the angle", "[math]") {
  const auto sine_error = [](double x, double y) { return std::abs(y - std::sin(x)) / ulp(x); };
  const auto cosine_error = [](double x, double y) {
    return std::abs(y - std::cos(x)) / ulp(std::max(1.0, std::abs(x)));
  };
  for (const auto transform : {power_of_ten, minus_power_of_ten}) {
    CHECK(worst(-20, 14, transform, sine, sine_error) <= 2);
    CHECK(worst(-20, 14, transform, cosine, cosine_error) <= 2);
  }
  CHECK(worst(-7, 7, linear, sine, sine_error) <= 2);
  CHECK(worst(-7, 7, linear, cosine, cosine_error) <= 2);
}

TEST_CASE("sin_cos stays on the unit circle at any finite angle", "[math]") {
  const auto radius = [](Lanes x) { return square(sine(x)) + square(cosine(x)); };
  CHECK(worst(-5, 308, power_of_ten, radius, [](double, double y) { return std::abs(y - 1); }) <
        1e-15);
  CHECK(sine(0)[0] == 0);
  CHECK(cosine(0)[0] == 1);
  CHECK(cosine(std::numbers::pi)[0] == -1);
  for (const double x : {kInfinity, -kInfinity, kNan}) {
    CHECK(std::isnan(sine(x)[0]));
    CHECK(std::isnan(cosine(x)[0]));
  }
}

TEST_CASE("a lane's result does not depend on its place or its neighbours", "[math]") {
  using Function = Lanes (*)(Lanes);
  for (const Function function : std::initializer_list<Function>{exp, log, log1p, sine, cosine}) {
    for (const double neighbour : {kNan, -kInfinity, 0.0, -3.0, 1e300}) {
      for (std::size_t lane = 0; lane < kLaneCount; ++lane) {
        Lanes x = neighbour;
        x[lane] = 0.7;
        CHECK(function(x)[lane] == function(0.7)[0]);
      }
    }
  }
}

}  // namespace
}  // namespace mhmc::test
