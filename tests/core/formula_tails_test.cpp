// Logarithms far into the tails, and terms of minus infinity. The values are mpmath's at 1,500
// digits, from the plain formula and its central differences.
#include <cmath>
#include <string>

#include "support/catch2.hpp"
#include "support/models.hpp"
#include "support/targets.hpp"

namespace mhmc::test {
namespace {

struct TailPoint {
  std::string text;
  double x;
  double value;
  double slope;
};

/// Each as a formula, and as the sum over five equal rows of a model.
void check_points(const std::vector<TailPoint>& points, bool also_as_model) {
  for (const auto& [text, x, value, slope] : points) {
    std::vector<Vector> results{value_and_gradient(compile_formula({text}), {x})};
    if (also_as_model) {
      const std::size_t last = text.rfind(';') + 1;
      const std::string rows =
          "m ~ flat(); x = m + zero;" + text.substr(0, last) + "sum(" + text.substr(last) + ")/5";
      results.push_back(value_and_gradient(model(rows, {{"zero", Vector(5)}}), {x}));
    }
    for (const Vector& result : results) {
      CAPTURE(text, x, results, value, slope);
      // A loop adds its logarithms as a product, whose error is absolute.
      CHECK(std::abs(result[0] - value) <=
            1e-12 * std::abs(value) + (&result == results.data() ? 0 : 1e-15));
      CHECK(std::abs(result[1] - slope) <= 1e-12 * std::abs(slope));
    }
  }
}

TEST_CASE("a logarithm keeps its value and slope in the tails", "[formula][tails]") {
  check_points(
      {
          {"p = Phi(x); log(p)", -50, -1254.8313611394199, 50.019984031905636},
          {"p = Phi(x); log(p)", 9, -1.1285884059538405e-19, 1.0279773571668915e-18},
          {"p = Phi(x); q = 1 - p; log(q)", 50, -1254.8313611394199, -50.019984031905636},
          {"p = Phi(x); q = 1 - p; log(q)", -9, -1.1285884059538405e-19, -1.0279773571668915e-18},
          {"log1m(Phi(x))", 50, -1254.8313611394199, -50.019984031905636},
          {"log(0.5*(1 + erf(x/sqrt(2))))", -50, -1254.8313611394199, 50.019984031905636},
          {"log(1 - tanh(x))", 500, -999.3068528194401, -2.0},
          {"log(Phi(x + 1) - Phi(x))", -50, -1205.3111748916654, 49.02039119883845},
          {"log(Phi(x + 1) - Phi(x))", 0.2, -1.1852471608890294, -0.6440155706616493},
          {"log(Phi(x + 1) - Phi(x))", 12, -75.4106764449893, -12.082210753093126},
          {"log(1/(1 + exp(-x)))", -800, -800.0, 1.0},
          {"log(1/(1 + exp(-x)))", 40, -4.248354255291589e-18, 4.248354255291589e-18},
          {"log(1 - 1/(1 + e^-x))", 800, -800.0, -1.0},
          {"log(exp(x)/(1 + exp(x)))", -800, -800.0, 1.0},
          {"log(exp(x)/(1 + exp(x)))", 40, -4.248354255291589e-18, 4.248354255291589e-18},
          {"log(1 - exp(x)/(exp(x) + 1))", 800, -800.0, -1.0},
          {"3*exp(x)/(1 + exp(x))", 40, 3.0, 1.2745062765874767e-17},
          {"3*exp(x)/(1 + exp(x))", 800, 3.0, 0.0},
          {"logit(sigmoid(x))", 800, 800.0, 1.0},
          {"log(1 + exp(x))", -40, 4.248354255291589e-18, 4.248354255291589e-18},
          {"log(1 + exp(x))", 800, 800.0, 1.0},
          {"log1p(3*exp(x))", -40, 1.2745062765874767e-17, 1.2745062765874767e-17},
          {"log1p(3*exp(x))", 800, 801.0986122886682, 1.0},
          {"log(1 - exp(-x))", 1e-20, -46.051701859880914, 1e+20},
          {"log(1 - exp(-x))", 40, -4.248354255291589e-18, 4.248354255291589e-18},
          {"log((exp(x) - 1)/x)", -3, -1.1496814696108113, 0.2809376368420774},
          {"log((exp(x) - 1)/x)", 800, 793.315388272332, 0.99875},
          {"log(exp(x) + exp(2x))", -800, -800.0, 1.0},
          {"log(exp(x) + exp(2x))", 800, 1600.0, 2.0},
          {"log(exp(x)/(1 + exp(x) + exp(2x)))", 800, -800.0, -1.0},
          {"log(x*exp(-x^2) + (1 - x)*exp(-2x^2))", 40, -1596.311120545886, -79.975},
          {"log(1 - exp(-exp(x)))", -50, -50.0, 1.0},
          {"log(1 - exp(-exp(x)))", 3, -1.8921786966284627e-09, 3.800542511235663e-08},
          {"log1m(inv_cloglog(x))", 8, -2980.9579870417283, -2980.9579870417283},
          {"log(sqrt(Phi(x))*sigmoid(x)^x)", -50, 1872.58431943029, -74.99000798404718},
          {"g = gamma(200); x*log(g) + log(1 - Phi(40))", 2, 911.2588976379611, 857.9336698258575},
      },
      true);
}

TEST_CASE("Stan's functions and distribution functions have their values", "[formula][tails]") {
  check_points(
      {
          {"inv(x) + 2inv_sqrt(x) + 3inv_square(x)", 1.7, 3.160227555549412, -2.0184263826112154},
          {"fma(x, 2, 3) + fdim(x, 1) + lmultiply(0, 0) + lmultiply(2, x)", 1.7, 8.16125650212434,
           4.176470588235294},
          {"pi = 3; pi*pi()*e()^x", 1.7, 51.59073873596154, 51.59073873596154},
          {"inv = 2; inv(x + 1)", 1.7, 5.4, 2.0},
          {"log_mix(0.25, x, 2x)", 1.7, 3.1714303552977445, 1.9426007887142638},
          {"log_mix(0.25, x, 2x)", -900, -901.3862943611199, 1.0},
          {"log_diff_exp(2x, x) + log1m_inv_logit(x)", 1.7, 1.3304850749462886, 1.377981527668362},
          {"Phi_approx(x)", 0.7, 0.7581423949422551, 0.3119588819521153},
          {"std_normal_lupdf(x)", 1.7, -2.3639385332046725, -1.7},
          {"normal_cdf(x | 1, 2)", 1.7, 0.6368306511756191, 0.18762017345846893},
          {"normal_lcdf(x | 1, 2)", -100, -1279.966303604255, 25.25989324055727},
          {"normal_lccdf(x | 1, 2)", 100, -1229.9463189088274, -24.760092781993748},
          {"std_normal_lcdf(x)", -50, -1254.8313611394199, 50.019984031905636},
          {"std_normal_lccdf(x)", 50, -1254.8313611394199, -50.019984031905636},
          {"lognormal_lcdf(x | 1, 0.1)", 0.02, -1211.212123821504, 24570.285712395},
          {"lognormal_lccdf(x | 1, 0.1)", 400, -1250.565570208339, -1.248366590530809},
          {"logistic_lcdf(x | 1, 2)", -2000, -1000.5, 0.5},
          {"logistic_lccdf(x | 1, 2)", 2000, -999.5, -0.5},
          {"cauchy_lcdf(x | 1, 2)", -1e+20, -46.50328456517037, 1e-20},
          {"cauchy_lccdf(x | 1, 2)", 30, -3.8204606913599, -0.03437386845236004},
          {"exponential_lcdf(x | 2)", 1e-20, -45.35855467932097, 1e+20},
          {"exponential_lccdf(x | 2)", 500, -1000.0, -2.0},
          {"weibull_lcdf(x | 3, 2)", 1e-20, -140.23454712132258, 3e+20},
          {"weibull_lccdf(x | 3, 2)", 20, -1000.0, -150.0},
          {"uniform_lcdf(x | 1, 5)", 2, -1.3862943611198906, 1.0},
          {"uniform_lccdf(x | 1, 5)", 2, -0.2876820724517809, -0.3333333333333333},
          {"half_normal_lcdf(x | 2)", 1e-20, -46.97064039308559, 1e+20},
          {"half_normal_lccdf(x | 2)", 100, -1254.13821395886, -25.009992015952818},
          {"half_cauchy_lcdf(x | 2)", 1e-20, -47.196431745730315, 1e+20},
          {"half_cauchy_lccdf(x | 2)", 30, -3.1611115423979204, -0.0332349467829916},
      },
      false);
}

/// A random expression in x and y, of the kinds that a logarithm looks into.
std::string tail_expression(Random& random, int depth) {
  const auto pick = [&](const Words& words) {
    return words[static_cast<std::size_t>(std::abs(random.normal()) * 1e6) % words.size()];
  };
  if (depth == 0) return pick({"x", "y", "1", "0.5", "exp(x)", "Phi(y)", "sigmoid(x)", "exp(-1)"});
  std::string text;
  for (const char letter :
       pick({"(@+@)", "(@-@)", "(@*@)", "(@/@)", "(1-@)", "(1+@)", "(-@)", "sqrt(@)", "(@^y)",
             "expm1(-abs(@))", "(@/(1+exp(y)))", "erf(x)", "tanh(y)"})) {
    text += letter == '@' ? tail_expression(random, depth - 1) : std::string(1, letter);
  }
  return text;
}

TEST_CASE("at ordinary points a logarithm is that of its argument", "[formula][tails]") {
  Random random(4, 0);
  for (int trial = 0; trial < 1500; ++trial) {
    const std::string text = tail_expression(random, 1 + trial % 3);
    const Vector point{random.normal(), random.normal()};
    const auto at = [&](const std::string& formula) { return evaluate(*in_plane(formula), point); };
    const Evaluation inner = at(text);
    for (const double one : {0, 1}) {
      const double argument = one + inner.log_density;
      if (!(std::abs(argument) > 1e-4 && std::abs(argument) < 1e4)) continue;
      const Evaluation outer = at((one == 0 ? "log(" : "log1p(") + text + ")");
      CAPTURE(text, point, one, argument, outer.log_density);
      if (argument < 0) {
        CHECK(outer.log_density == -kInfinity);
        continue;
      }
      CHECK(std::abs(outer.log_density - std::log(argument)) < 1e-9);
      for (std::size_t i = 0; i < 2; ++i) {
        const double slope = inner.gradient[i] / argument;
        if (std::isfinite(slope))
          CHECK(std::abs(outer.gradient[i] - slope) < 1e-7 * (1 + std::abs(slope)));
      }
    }
  }
}

TEST_CASE("a chance keeps its tails, however it is written", "[model][tails]") {
  const Data data{{"y", {0, 1}}, {"x", {1, -1}}, {"g", {1, 2}}};
  for (const auto& [chance, b, value, slope] : std::vector<TailPoint>{
           {"Phi(b*x)", 50, -2509.6627222788397, -100.03996806381127},
           {"1 - Phi(-b*x)", 50, -2509.6627222788397, -100.03996806381127},
           {"1/(1 + exp(-b*x))", 800, -1600.0, -2.0},
           {"exp(b*x)/(1 + exp(b*x))", 800, -1600.0, -2.0},
           {"1 - exp(-exp(b*x))", 5, -153.41652618441313, -149.40979391240168},
       }) {
    for (const char* statement : {"y ~ bernoulli(p)", "y ~ binomial(1, p)", "y ~ bernoulli(p[g])",
                                  "sum(y*log(p) + (1 - y)*log(1 - p))"}) {
      const Vector result =
          value_and_gradient(model("b ~ flat(); p = " + chance + ";" + statement, data), {b});
      CAPTURE(chance, statement, result);
      CHECK(mismatch({result[0] / value, result[1] / slope}, {1, 1}) < 1e-12);
    }
  }
}

TEST_CASE("a row of minus infinity that the model can bear adds nothing", "[model][tails]") {
  const Data all{{"k", {1, 0, 1, 0}}, {"t", {1, 0, 2, 3}}};
  const Data others{{"k", {1, 1, 0}}, {"t", {1, 2, 3}}};
  for (const std::string text :
       {"k ~ poisson(a*t)", "k ~ poisson(t*exp(a))", "k ~ poisson_log(a + log(t))",
        "k ~ poisson(exp(a + a*log(t)))", "k ~ neg_binomial_2(a*t, a)",
        "k ~ neg_binomial_2_log(a + log(t), a)", "k ~ bernoulli(1 - exp(-a*t))",
        "k ~ bernoulli(inv_cloglog(a + log(t)))", "k ~ bernoulli_logit(a*log(t))",
        "k ~ binomial_logit(2, a + log(t))", "k ~ bernoulli(Phi(a + log(t)))",
        "sum(k*log(a*t) - a*t)", "sum(a*k*log(t))", "sum(k*lognormal_lpdf(t | a, a))",
        "sum(weibull_lccdf(t | a, a) + lognormal_lccdf(t | a, a))",
        "sum(logsumexp(a + log(t), 2*a + log(t), 0))"}) {
    const Vector result = value_and_gradient(model("a ~ flat();" + text, all), {0.7});
    const Vector expected = value_and_gradient(model("a ~ flat();" + text, others), {0.7});
    CAPTURE(text, result, expected);
    CHECK(std::abs(result[0] - expected[0]) < 1e-13);
    CHECK(std::abs(result[1] - expected[1]) < 1e-13);
  }
}

TEST_CASE("a column called inv is not taken for the function", "[model][tails]") {
  CHECK_THROWS_AS(model("m ~ flat(); inv ~ normal(inv(1 + m), 1)", {{"inv", {1, 2}}}),
                  FormulaError);
}

TEST_CASE("zero inflation has its value and gradient", "[model][tails]") {
  const double p = 0.3;
  const double r = 2;
  const double zero = p + (1 - p) * std::exp(-r);
  const Vector expected{std::log(zero * (1 - p) * std::exp(-r) * r * r * r / 6),
                        (1 - std::exp(-r)) / zero - 1 / (1 - p), (p - zero) / zero + 3 / r - 1};
  for (const std::string term : {"logsumexp(log(p) + log(y == 0), log1m(p) + poisson_lpmf(y | r))",
                                 "log_mix(p, log(y == 0), poisson_lpmf(y | r))",
                                 "log(p*(y == 0) + (1 - p)*exp(poisson_lpmf(y | r)))"}) {
    const Vector result = value_and_gradient(
        model("p ~ flat(); r ~ flat(); sum(" + term + ")", {{"y", {0, 3}}}), {p, r});
    CAPTURE(term);
    for (std::size_t i = 0; i < 3; ++i) CHECK(std::abs(result[i] - expected[i]) < 1e-14);
  }
}

TEST_CASE("a model takes Stan's std_normal and its comments", "[model][tails]") {
  const Formula formula = model("/* a\n prior */ z ~ std_normal()// one\nw ~ normal(z, 1);// two");
  CHECK(mismatch(value_and_gradient(formula, {1, 3}), {-2.5 - std::log(2 * std::acos(-1)), 1, -2}) <
        1e-15);
}

}  // namespace
}  // namespace mhmc::test
