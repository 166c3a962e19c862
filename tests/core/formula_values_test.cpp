// Values against the standard library, and gradients against finite differences.
#include <cmath>
#include <numbers>
#include <string>

#include "mhmc/formula.hpp"
#include "support/algebra.hpp"
#include "support/allocations.hpp"
#include "support/catch2.hpp"
#include "support/targets.hpp"

namespace mhmc::test {
namespace {

/// Unlike `evaluate`, this takes infinite coordinates and leaves NaN as it is.
Vector results_at(const Target& target, double x, double y) {
  Points position(2, 1);
  Points gradient(2, 1);
  LaneValues value(1);
  position.write(0, Vector{x, y}.data());
  target.evaluate(position, &value, &gradient);
  return {value.at(0), gradient.at(0, 0), gradient.at(0, 1)};
}

bool is_close(double actual, double expected, double relative, double absolute) {
  if (std::isnan(expected)) return std::isnan(actual);
  if (std::isinf(expected)) return actual == expected;
  return std::abs(actual - expected) <= relative * std::abs(expected) + absolute;
}

struct Reference {
  std::string text;
  double (*value)(double x, double y);
  double relative_error = 2e-15;
  /// By default, enough for the results that exp flushes to zero.
  double absolute_error = 1e-307;
};

double log_sum_exp(double x, double y) {
  return x == y ? x + std::numbers::ln2 : std::max(x, y) + std::log1p(std::exp(-std::abs(x - y)));
}

std::vector<Reference> references() {
  return {
      {"x / y - x * y", [](double x, double y) { return x / y - x * y; }, 0, 0},
      {"exp(x)", [](double x, double) { return std::exp(x); }},
      {"expm1(x)", [](double x, double) { return std::expm1(x); }},
      {"log(x)", [](double x, double) { return std::log(x); }},
      {"log1p(x)", [](double x, double) { return std::log1p(x); }},
      {"log2(x)", [](double x, double) { return std::log2(x); }},
      {"log10(x)", [](double x, double) { return std::log10(x); }},
      {"sqrt(x)", [](double x, double) { return std::sqrt(x); }},
      {"square(x)", [](double x, double) { return x * x; }},
      {"abs(x)", [](double x, double) { return std::abs(x); }},
      {"sign(x)", [](double x, double) { return x == 0 ? 0 : std::copysign(1, x); }},
      {"x^7", [](double x, double) { return std::pow(x, 7); }},
      {"abs(x)^y", [](double x, double y) { return std::pow(std::abs(x), y); }, 3e-13},
      {"hypot(x, y)", [](double x, double y) { return std::hypot(x, y); }},
      {"max(x, y, 1)", [](double x, double y) { return std::fmax(std::fmax(x, y), 1); }},
      {"min(x, y)", [](double x, double y) { return std::min(x, y); }},
      {"asin(x)", [](double x, double) { return std::asin(x); }},
      {"acos(x)", [](double x, double) { return std::acos(x); }},
      {"atan(x)", [](double x, double) { return std::atan(x); }},
      {"atan2(x, y)", [](double x, double y) { return std::atan2(x, y); }},
      {"sinh(x)", [](double x, double) { return std::sinh(x); }},
      {"cosh(x)", [](double x, double) { return std::cosh(x); }},
      {"tanh(x)", [](double x, double) { return std::tanh(x); }},
      {"logsumexp(x, y)", log_sum_exp, 2e-15, 3e-16},
      {"logsumexp(x)", [](double x, double) { return x; }},
      {"softplus(x)", [](double x, double) { return log_sum_exp(x, 0); }},
      {"sigmoid(x)", [](double x, double) { return 1 / (1 + std::exp(-x)); }},
      {"logit(x)", [](double x, double) { return std::log(x) - std::log1p(-x); }, 2e-15, 3e-16},
      {"lgamma(x)", [](double x, double) { return std::lgamma(x); }, 2e-15, 1e-14},
  };
}

std::vector<Reference> references_for_moderate_arguments() {
  return {
      {"sin(x)", [](double x, double) { return std::sin(x); }},
      {"cos(x)", [](double x, double) { return std::cos(x); }},
      {"tan(x)", [](double x, double) { return std::tan(x); }},
      {"pow(x, y)", [](double x, double y) { return std::pow(x, y); }, 1e-14},
      {"logsumexp(x, y, 1, x y)",
       [](double x, double y) {
         return std::log(std::exp(x) + std::exp(y) + std::exp(1) + std::exp(x * y));
       }},
  };
}

void check_value(const Reference& reference, const Target& target, double x, double y) {
  const double actual = results_at(target, x, y)[0];
  const double expected = reference.value(x, y);
  CAPTURE(reference.text, x, y, actual, expected, actual - expected);
  CHECK(is_close(actual, expected, reference.relative_error, reference.absolute_error));
}

TEST_CASE("functions and their gradients are right at ordinary points", "[formula]") {
  Random random(1, 0);
  for (const auto& table : {references(), references_for_moderate_arguments()}) {
    for (const Reference& reference : table) {
      const TargetPointer target = in_plane(reference.text);
      for (int trial = 0; trial < 100; ++trial) {
        const double x = random.normal() * (trial % 2 == 0 ? 0.7 : 4);
        const double y = trial % 5 == 0 ? std::round(2 * random.normal()) + 7 : random.normal();
        check_value(reference, *target, x, y);

        const double h = 1e-7;
        const Vector results = results_at(*target, x, y);
        const Vector differences{reference.value(x + h, y) - reference.value(x - h, y),
                                 reference.value(x, y + h) - reference.value(x, y - h)};
        for (std::size_t i = 0; i < 2; ++i) {
          if (!std::isfinite(differences[i])) continue;
          CAPTURE(reference.text, x, y, i, results);
          CHECK(is_close(results[i + 1], differences[i] / (2 * h), 1e-6,
                         1e-7 * (1 + std::abs(results[0]))));
        }
      }
    }
  }
}

TEST_CASE("functions are right at extremes", "[formula]") {
  Vector extremes{0};
  for (const double size : {1e-300, 1e-17, 1e-9, 0.5, 2.0, 40.0, 700.5, 1e4, 1e300, kInfinity}) {
    extremes.insert(extremes.end(), {size, -size});
  }
  for (const Reference& reference : references()) {
    const TargetPointer target = in_plane(reference.text);
    for (const double x : extremes) {
      for (const double y : extremes) check_value(reference, *target, x, y);
    }
    CAPTURE(reference.text);
    CHECK(std::isnan(results_at(*target, kNan, 2)[0]));
  }
}

TEST_CASE("gradients are finite at kinks and in the tails", "[formula]") {
  struct Case {
    std::string text;
    double x;
    Vector expected;
  };
  for (const auto& [text, x, expected] : std::vector<Case>{
           {"x^2", 0, {0, 0, 0}},
           {"x^2", -3, {9, -6, 0}},
           {"abs(x)^1.5", 0, {0, 0, 0}},
           {"x^(y + 2)", 0, {0, 0, 0}},
           {"sqrt(x^2 + y^2)", 0, {0, 0, 0}},
           {"hypot(x, y)", 0, {0, 0, 0}},
           {"max(x, y)", 0, {0, 0.5, 0.5}},
           {"sqrt(max(x, 0))", -1, {0, 0, 0}},
           {"exp(-exp(x))", 800, {0, 0, 0}},
           {"softplus(x)", 800, {800, 1, 0}},
           {"softplus(x)", -800, {0, 0, 0}},
           {"sigmoid(x) + tanh(x)", -800, {-1, 0, 0}},
           {"logsumexp(-x^2, -x^4)", 400, {-160'000, -800, 0}},
           {"logsumexp(log(x), log(x^2), y)", 0, {0, 0, 1}},
           {"(1e-200 x)^2", 1e200, {1, 2e-200, 0}},
           {"0*x + 0*y", 1, {0, 0, 0}},
           {"x", 5, {5, 1, 0}},
           {"exp(x + y)", 0, {1, 1, 1}},
           {"0.5", 1, {0.5, 0, 0}},
       }) {
    CAPTURE(text, x);
    CHECK(results_at(*in_plane(text), x, 0) == expected);
  }
}

TEST_CASE("an undefined term makes the formula undefined", "[formula]") {
  for (const char* text : {"0*log(-1) + x", "0*log(x)", "log(x) - log(x)", "max(1, log(x))",
                           "min(log(x), 1)", "logsumexp(0, log(x))", "hypot(1, log(x))", "x^1.5"}) {
    CAPTURE(text);
    CHECK(std::isnan(results_at(*in_plane(text), -1, 0)[0]));
  }
}

TEST_CASE("a formula gives the same bits in any lane, whatever is asked for", "[formula]") {
  const TargetPointer target =
      in_plane("r = hypot(x, y); lgamma(x) - r^y + x^3 / r + logsumexp(x y, sin(r), 2)");
  const std::size_t groups = 7;
  Random random(2, 0);
  Points positions(2, groups);
  for (std::size_t lane = 0; lane < groups * kLaneCount; ++lane) {
    positions.write(lane, random_vector(2, random).data());
  }
  LaneValues values(groups);
  Points gradients(2, groups);
  const auto evaluate_apart = [&] {
    target->evaluate(positions, &values, nullptr);
    target->evaluate(positions, nullptr, &gradients);
  };
  evaluate_apart();
  CHECK(allocations_in(evaluate_apart) == 0);
  for (std::size_t lane = 0; lane < groups * kLaneCount; ++lane) {
    CHECK(results_at(*target, positions.at(lane, 0), positions.at(lane, 1)) ==
          Vector{values.at(lane), gradients.at(lane, 0), gradients.at(lane, 1)});
  }
}

TEST_CASE("a formula can have the largest dimension", "[formula]") {
  std::string text;
  for (std::size_t i = 1; i <= kMaxDimension; ++i) text += "-x" + std::to_string(i) + "^2/2";
  Random random(3, 0);
  const Vector position = random_vector(kMaxDimension, random);
  const auto [value, gradient] = evaluate(*compile_formula({text}).target, position);
  CHECK(mismatch({value}, {-dot(position, position) / 2}) < 1e-13);
  CHECK(mismatch(gradient, scaled(-1, position)) == 0);
}

}  // namespace
}  // namespace mhmc::test
