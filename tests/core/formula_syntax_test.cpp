// What formulas mean, however they are typed.
#include <array>
#include <cstdio>
#include <cstdlib>
#include <string>
#include <utility>

#include "mhmc/formula.hpp"
#include "support/algebra.hpp"
#include "support/catch2.hpp"

namespace mhmc::test {
namespace {

using Names = std::vector<std::string>;

/// The value and then the gradient, at one point.
Vector results_of(const std::string& text, const Names& variables) {
  const auto [value, gradient] =
      evaluate(*compile_formula({text, variables}).target, Vector{-0.7, 1.3});
  return {value, gradient[0], gradient[1]};
}

void check_same(const std::vector<std::pair<std::string, std::string>>& spellings,
                const Names& variables = {"x", "y"}) {
  for (const auto& [typed, plain] : spellings) {
    CAPTURE(typed, plain);
    CHECK(mismatch(results_of(typed, variables), results_of(plain, variables)) < 1e-15);
  }
}

double constant_of(const std::string& text) { return results_of(text, {"x", "y"})[0]; }

Names names_of(const std::string& text) { return compile_formula({text}).target->names(); }

TEST_CASE("operators bind as in mathematics", "[formula]") {
  CHECK(constant_of("2^3^2") == 512);
  CHECK(constant_of("-2^2") == -4);
  CHECK(constant_of("2^-2*4") == 1);
  CHECK(constant_of("1 - 2 - 3") == -4);
  CHECK(constant_of("8 / 4 / 2") == 1);
  CHECK(constant_of("1 + 2 * 3 - -1") == 8);
  CHECK(constant_of("(-2)^3") == -8);
  check_same({{"-x^2", "-(x*x)"}, {"x^-3", "1/(x*x*x)"}, {"e^x", "exp(x)"}, {"y^0.5", "sqrt(y)"}});
}

TEST_CASE("factors side by side are a product", "[formula]") {
  check_same({{"2x", "2*x"},
              {"2(x+1)", "2*(x+1)"},
              {"(x+1)(x-1)", "(x+1)*(x-1)"},
              {"x(1-x)", "x*(1-x)"},
              {"-2 x y", "-2*x*y"},
              {"2x^2y", "2*(x^2)*y"},
              {"3x²y", "3*(x^2)*y"},
              {"2exp(x)", "2*exp(x)"},
              {"2e^x", "2*exp(x)"},
              {"2e1x", "20*x"},
              {"2πx", "2*pi*x"},
              {"sin(x)cos(y)", "sin(x)*cos(y)"}});
}

TEST_CASE("other spellings mean the same as the plain one", "[formula]") {
  check_same({{"x**2", "x^2"},
              {"x² + y³ + y¹⁰ + y⁻⁴", "x^2 + y^3 + y^10 + y^-4"},
              {"−x – y", "-x - y"},
              {"2×x + 3·y + x⋅y ÷ 4", "2*x + 3*y + x*y/4"},
              {"（ｘ＋１）＊２", "(x+1)*2"},
              {"𝑥 + 𝜋 𝑦", "x + pi*y"},
              {"√(y)", "sqrt(y)"},
              {"ln(y)", "log(y)"},
              {"Math.exp(x) * Math.PI + Math.E", "exp(x) * pi + e"},
              {"np.exp(x) + np.arctan2(x, y) + np.pi", "exp(x) + atan2(x, y) + pi"},
              {"scipy.special.gammaln(y)", "lgamma(y)"},
              {"1E-3*x + .5 + 5. + 1e+2 + 1e−1", "0.001*x + 0.5 + 5 + 100 + 0.1"},
              {"\uFEFFx\u00A0+\u202Fy\u200B\t", "x + y"}});
  check_same({{"θ * σ₁", "theta * sigma1"}, {"ϑ + sigma_1", "theta + sigma1"}}, {"θ", "sigma1"});
  check_same({{"größe * 高さ", "高さ größe"}}, {"größe", "高さ"});
}

TEST_CASE("named parts are separated by semicolons or lines", "[formula]") {
  const std::string plain = "-(x + y)^2";
  check_same({{"r = x + y; -r^2", plain},
              {";r = x + y;; -r^2;", plain},
              {"r = x + y\n-r^2", plain},
              {"\r\nr = x + y\r\n\r\n-r^2\r\n", plain},
              {"r = x +\n y\n-r^2", plain},
              {"r = x\n + y\n-r^2", plain},
              {"r = x\n - -y\ns = r\n * r\n-s", plain},
              {"r = (x\n - -y)\n-(r\n * r)", plain},
              {"r = x + y # the sum; 50% of it\n// (\n-r^2 // done", plain},
              {"/** y ~ x */ r = x /* + 1 */ + y /*\n*/ -r^2;// x ~ y", plain},
              {"r = x + y; logp = -r^2", plain},
              {"r = x\n(r + y)^2 * -1", plain},
              {"-x^2\n-y^2", "-x^2 - y^2"},
              {"m = x^2\n-m\n-y^2", "-x^2 - y^2"},
              {"e = 2; max = 3; e * max(x, max)", "6"}});
}

TEST_CASE("code pasted from another language means what it did there", "[formula]") {
  for (const char* pasted : {"f(x,y) = -x^2 - y/2",
                             "log p(x, y) = -x^2 - y/2",
                             "r = x^2\nf(x, y) = -r - y/2",
                             "return -x**2 - y/2",
                             "r = x^2\nreturn(-r - y/2);",
                             "target += -x^2 - y/2;",
                             "target += -x^2;\ntarget -= y/2;",
                             "target += -x^2\n  - y/2;",
                             "lp = 0\nlp -= x^2\nlp += -y/2\nreturn lp",
                             "-x.^2 - y./2",
                             "-x .* x - y ./ 2.",
                             "r <- x^2; h<-y/2\n-r - h",
                             "const r = x*x; real h = y/2; -r - h",
                             "def logp(x, y):\n    r = x**2\n    return -r - y/2",
                             "lambda x, y: -x**2 - y/2",
                             "f = lambda x, y: -x**2 - y/2",
                             "const f = (x, y) => -(x**2) - y/2;",
                             "(x, y) -> -x^2 - y/2",
                             "function f(x, y) {\n  return -x*x - y/2;\n}",
                             "function(x, y)\n{\n  r <- x^2\n  return(-r - y/2)\n}",
                             "(x, y) => { return -x*x - y/2 }",
                             "f = @(x, y) -x.^2 - y/2",
                             "f <- function(x, y) -x^2 - y/2"}) {
    check_same({{pasted, "-x^2 - y/2"}});
    CHECK(names_of(pasted) == Names{"x", "y"});
  }
  CHECK(names_of("r = a^2; f(σ, a) = -r - σ") == Names{"σ", "a"});
  CHECK(names_of("t => -t^2") == Names{"t"});
  CHECK(compile_formula({"f(t, s) = -t^2/s", {}, {{"s", 2}}}).target->names() == Names{"t"});
}

TEST_CASE("a name with a value is no keyword, and no function unless reserved", "[formula]") {
  check_same({{"gamma = 2; gamma(x + 1)^2", "2*(x + 1)^2"},
              {"γ = 2; gamma(y)", "2*y"},
              {"gamma = gamma(y); gamma(x)", "exp(lgamma(y))*x"},
              {"erf = 3; erf(x) + erfc(0)", "3x + 1"},
              {"return = 2; return -x", "2 - x"},
              {"real = 2; real x", "2x"},
              {"gamma = 2; lfactorial(y) gamma", "2 lgamma(y + 1)"}});
  check_same(
      {{"beta(1 - function)", "beta*(1 - function)"}, {"function(beta) - 1", "function*beta - 1"}},
      {"beta", "function"});
  CHECK(evaluate(*compile_formula({"Phi(x)", {}, {{"Φ", 3}}}).target, Vector{2}).log_density == 6);
}

TEST_CASE("the coordinates run up to the last one used", "[formula]") {
  CHECK(names_of("-x^2") == Names{"x"});
  CHECK(names_of("0*x + 0*y") == Names{"x", "y"});
  CHECK(names_of("z") == Names{"x", "y", "z"});
  CHECK(names_of("x₁ + x_3") == Names{"x1", "x2", "x3"});
  CHECK(names_of("z = x - 1; -z^2") == Names{"x"});
  CHECK(names_of("x10000").size() == kMaxDimension);
  CHECK(compile_formula({"0.5", {"θ", "b"}}).target->names() == Names{"θ", "b"});
}

TEST_CASE("constants give values and replace plain numbers", "[formula]") {
  const Formula formula =
      compile_formula({"a = 2; b = -3; c = 2*a; (a + b + c + σ) x", {}, {{"sigma", 5}, {"a", 10}}});
  CHECK(evaluate(*formula.target, Vector{1}).log_density == 32);
  std::vector<std::pair<std::string, double>> listed;
  for (const auto& [name, value] : formula.constants) listed.emplace_back(name, value);
  CHECK(listed == decltype(listed){{"sigma", 5}, {"a", 10}, {"b", -3}});
}

TEST_CASE("numbers are correctly rounded", "[formula]") {
  const std::string tie = "9007199254740993.";
  Names numbers{"0",
                "000.000e9",
                "1e23",
                "8.5e-324",
                "2.4703282292062327e-324",
                "2.4703282292062328e-324",
                "1e-400",
                "2.2250738585072011e-308",
                "1.7976931348623158e308",
                tie,
                "9007199254740995",
                tie + std::string(900, '0') + "1",
                "0." + std::string(2000, '0') + "1e2001",
                std::string(1000, '9') + "e-1322"};
  Random random(1, 0);
  for (int i = 0; i < 500; ++i) {
    std::array<char, 64> text{};
    const int exponent = static_cast<int>((2 * random.uniform() - 1) * (i % 2 == 0 ? 307 : 20));
    std::snprintf(text.data(), text.size(), "%.*fe%d", i % 25, 9 * random.uniform(), exponent);
    numbers.emplace_back(text.data());
  }
  for (const std::string& number : numbers) {
    CAPTURE(number);
    CHECK(constant_of(number) == std::strtod(number.c_str(), nullptr));
  }
}

}  // namespace
}  // namespace mhmc::test
