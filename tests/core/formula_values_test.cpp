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
      {"cbrt(x)", [](double x, double) { return std::cbrt(x); }},
      {"floor(x)", [](double x, double) { return std::floor(x); }},
      {"ceil(x)", [](double x, double) { return std::ceil(x); }},
      {"asinh(x)", [](double x, double) { return std::asinh(x); }},
      {"acosh(x)", [](double x, double) { return std::acosh(x); }},
      {"atanh(x)", [](double x, double) { return std::atanh(x); }},
      {"erf(x)", [](double x, double) { return std::erf(x); }},
      {"erfc(x)", [](double x, double) { return std::erfc(x); }},
      {"log1m(x)", [](double x, double) { return std::log1p(-x); }},
      {"exp2(x)", [](double x, double) { return std::exp2(x); }, 3e-13},
      {"coth(x)", [](double x, double) { return 1 / std::tanh(x); }},
      {"sech(x)", [](double x, double) { return 1 / std::cosh(x); }},
      {"csch(x)", [](double x, double) { return 1 / std::sinh(x); }},
      {"log_sigmoid(x)", [](double x, double) { return -log_sum_exp(-x, 0); }},
      {"fmax(x, y) - fmin(x, 1) + sgn(0)",
       [](double x, double y) { return std::fmax(x, y) - std::fmin(x, 1); }},
  };
}

std::vector<Reference> references_for_moderate_arguments() {
  return {
      {"sin(x)", [](double x, double) { return std::sin(x); }},
      {"cos(x)", [](double x, double) { return std::cos(x); }},
      {"tan(x)", [](double x, double) { return std::tan(x); }},
      {"cot(x)", [](double x, double) { return 1 / std::tan(x); }},
      {"sec(x)", [](double x, double) { return 1 / std::cos(x); }},
      {"csc(x)", [](double x, double) { return 1 / std::sin(x); }},
      {"gamma(x)", [](double x, double) { return std::tgamma(x); }, 3e-14},
      {"factorial(x)", [](double x, double) { return std::tgamma(x + 1); }, 3e-14},
      {"Phi(x)", [](double x, double) { return std::erfc(-x * std::sqrt(0.5)) / 2; }},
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

TEST_CASE("special functions and their slopes match mpmath far into the tails", "[formula]") {
  struct Case {
    std::string text;
    double x;
    double value;
    double slope;
  };
  // From mpmath 1.3 at 80 digits.
  for (const auto& [text, x, value, slope] : std::vector<Case>{
           {"digamma(x)", 0.01, -100.56088545786868, 10001.621213528313},
           {"digamma(x)", 3.5, 1.103156640645243, 0.3303577561002349},
           {"digamma(x)", 1000000.0, 13.815510057964191, 1.0000005000001667e-06},
           {"digamma(x)", -2.3, 3.3173231575618227, 14.725912160961292},
           {"gamma(x)", 170.5, 5.56209241456e+305, 2.8565793548542186e+306},
           {"gamma(x)", -20.25, -8.569032663885128e-19, -5.2907226818965996e-18},
           {"log(gamma(x))", 500, 2605.115850361734, 6.213607765088992},
           {"log(gamma(x))", -1.5, 0.860047015376481, 0.7031566406452432},
           {"loggamma(x)", 100000.0, 1051287.7089736569, 11.512920464961896},
           {"log(factorial(x))", 300, 1414.905849945068, 5.70544821539797},
           {"lfactorial(x)", 4, 3.1780538303479458, 1.5061176684318005},
           {"lbeta(x, 2.5)", 0.3, 0.8637780733032479, -4.34307121104955},
           {"beta(x, 2.5)", 4, 0.027705627705627706, -0.014872205353229645},
           {"log(beta(x, x))", 900, -1249.8004713771973, -1.38685007099641},
           {"lchoose(10, x)", 3, 4.787491742782046, 0.7595238095238095},
           {"erfc(x)", 0.5, 0.4795001221869535, -0.8787825789354448},
           {"erfc(x)", 6.25, 9.672204131876253e-19, -1.2241280792599525e-17},
           {"erfc(x)", 26, 5.663192408856143e-296, -2.9470349932662697e-294},
           {"log(erfc(x))", 40, -1604.2615566532736, -80.02498439935778},
           {"log_Phi(x)", -1000000000.0, -5e+17, 1000000000.0},
           {"log_Phi(x)", -5, -15.064998393988725, 5.186503967125842},
           {"log_Phi(x)", -0.3, -0.9621028181688507, 0.9981659688584833},
           {"log_Phi(x)", 0.7, -0.2770239422771313, 0.41192475041929066},
           {"log_Phi(x)", 9, -1.1285884059538405e-19, 1.0279773571668915e-18},
           {"log(Phi(x))", -50, -1254.8313611394199, 50.019984031905636},
           {"log1m_exp(x)", -1e-12, -27.631021115929048, -999999999999.5},
           {"log1m_exp(x)", -0.7, -0.6863410028083852, -0.9864338636344634},
           {"log1m_exp(x)", -40, -4.248354255291589e-18, -4.248354255291589e-18},
           {"asinh(x)", -1000000000000.0, -28.324168296488494, 1e-12},
           {"acosh(x)", 1.0000000009313226, 4.315837287180596e-05, 23170.475000525992},
       }) {
    const Vector results = results_at(*in_plane(text), x, 0);
    CAPTURE(text, x, results[0] / value - 1, results[1] / slope - 1);
    const double error = text.starts_with("gamma") ? 3e-13 : 2e-14;
    CHECK(is_close(results[0], value, error, 0));
    CHECK(is_close(results[1], slope, error, 0));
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
                           "min(log(x), 1)", "logsumexp(0, log(x))", "hypot(1, log(x))", "x^1.5",
                           "gamma(x)", "log(gamma(x/2))", "beta(x/2, 2)"}) {
    CAPTURE(text);
    CHECK(std::isnan(results_at(*in_plane(text), -1, 0)[0]));
  }
}

TEST_CASE("a formula gives the same bits in any lane, whatever is asked for", "[formula]") {
  const TargetPointer target = in_plane(
      "r = hypot(x, y); lgamma(x) - r^y + x^3 / r + logsumexp(x y, sin(r), 2) + gamma(y) erfc(x)");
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
