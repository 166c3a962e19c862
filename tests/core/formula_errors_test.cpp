// A faulty formula is an error that gives the place, the cause and the mend.
#include <string>

#include "mhmc/formula.hpp"
#include "mhmc/varying_field.hpp"
#include "support/algebra.hpp"
#include "support/errors.hpp"

namespace mhmc::test {
namespace {

struct Fault {
  std::string text;
  std::size_t start;
  std::size_t end;
  std::string words;
};

void check_faults(const std::vector<Fault>& faults) {
  for (const Fault& fault : faults) {
    CAPTURE(fault.text);
    check_error(ErrorCode::kInvalidFormula, fault.words, [&] {
      try {
        compile_formula({fault.text});
      } catch (const FormulaError& error) {
        CHECK(error.start() == fault.start);
        CHECK(error.end() == fault.end);
        throw;
      }
    });
  }
}

std::string repeated(const std::string& text, std::size_t times) {
  std::string result;
  for (std::size_t i = 0; i < times; ++i) result += text;
  return result;
}

TEST_CASE("faults of syntax are pointed at", "[formula]") {
  check_faults({{"", 0, 0, "nothing to compute"},
                {"# x", 0, 3, "nothing to compute"},
                {"0,5*x", 1, 2, "0.5"},
                {"(0,5*x)", 2, 3, "0.5"},
                {"exp(0,5*x)", 0, 10, "0.5"},
                {"exp(-(x+1)^2", 3, 4, "never closed"},
                {"x + 1)", 5, 6, "closes nothing"},
                {"x +", 2, 3, "missing after \"+\""},
                {"x * * y", 4, 5, "missing before \"*\""},
                {"exp()", 4, 5, "missing before \")\""},
                {"1 000 x", 2, 5, "operator is missing"},
                {"1.2.3 x", 3, 5, "operator is missing"},
                {"max(x\n y)", 7, 8, "operator is missing"},
                {"max(x; y)", 5, 6, "commas"},
                {"x^2 = y", 4, 5, "\"=\" belongs"},
                {"x^2; y^2", 0, 3, "not used"},
                {"-x^2//2", 4, 6, "to divide, write one"},
                {"-x^2 /* a * b", 5, 7, "never closed"},
                {"log_mix(x, y)", 0, 13, "three arguments"},
                {"gamma_lccdf(x | 2, 1)", 0, 11, "an _lccdf for normal,"},
                {"-\\frac{x^2}{2}", 1, 2, "LaTeX"},
                {"e^{x}", 2, 3, "LaTeX"},
                {"x[0]", 1, 2, "x1, x2"},
                {"x(1)", 0, 4, "index"},
                {"-|x|", 1, 2, "abs(x)"},
                {"<b>x</b>", 0, 1, "not allowed"},
                {"x % 2", 2, 3, "\"%\" is not allowed"},
                {"1e999 x", 0, 5, "too large"},
                {"pow(x)", 0, 6, "two arguments"},
                {"max(x)", 0, 6, "two or more"}});
}

TEST_CASE("what can be read in two ways is not guessed at", "[formula]") {
  check_faults({{"1/2x", 1, 4, "a/(2x), or a *, as in a/2*x"},
                {"s = 2; -x^2/2s^2", 11, 14, "two ways"},
                {"e^-2x", 1, 5, "two ways"},
                {"m = x^2\n- y\n-m^2", 8, 9, "more of \"m\" or the result"}});
}

TEST_CASE("an unknown name never becomes a coordinate", "[formula]") {
  check_faults({{"-xy", 1, 3, "Did you mean \"x*y\"?"},
                {"xsin(x)", 0, 4, "Did you mean \"x*sin\"?"},
                {"sigma = 2; x/sigam", 13, 18, "Did you mean \"sigma\"?"},
                {"sqr(x)", 0, 3, "Did you mean \"sqrt\"?"},
                {"Exp(x)", 0, 3, "Did you mean \"exp\"?"},
                {"X^2", 0, 1, "Did you mean \"x\"?"},
                {"besselj(x)", 0, 7, "not a known function"},
                {"trigamma(x)", 0, 8, "not a known function"},
                {"sin x", 0, 3, "sin(x)"},
                {"-θ²", 1, 2, "variables"},
                {"a = b; b = x; a", 4, 5, "Set it first"},
                {"x0 + x1", 0, 2, "counted from 1"},
                {"x + x2", 4, 6, "mixes"},
                {"x = x - 1; x", 0, 1, "already a coordinate"},
                {"a = x; a = y; a", 7, 8, "already in use"},
                {"1 + 2", 0, 5, "no coordinate"}});
}

TEST_CASE("a suggestion is never a different function", "[formula]") {
  for (const std::string name : {"sinc", "sind", "erfi", "erfinv", "expi", "expm", "log3", "logp",
                                 "acot", "arccoth", "gammainc", "rgamma", "softmax", "ndtri"}) {
    check_faults({{name + "(x)", 0, name.size(), "not a known function"}});
  }
  check_faults({{"tahn(x)", 0, 4, "mean \"tanh\""},
                {"sigmod(x)", 0, 6, "mean \"sigmoid\""},
                {"log_sumexp(x)", 0, 10, "mean \"logsumexp\""},
                {"sqr(x)", 0, 3, "x^2"},
                {"-gamma*x", 1, 6, "Set it first"}});
}

TEST_CASE("another library's density says what to write", "[formula]") {
  const std::string normal = "normal_lpdf(x | mean, sd)";
  check_faults({{"norm.logpdf(x)", 0, 11, normal},
                {"1 + scipy.stats.norm.logpdf(x, loc=1)", 10, 27, normal},
                {"dnorm(x, log=TRUE)", 0, 5, normal},
                {"normal_lpdf(x | 0)", 0, 11, normal},
                {"log(normpdf(x, 0, 1))", 4, 11, normal},
                {"dist.Normal(0, 1).log_prob(x)", 0, 11, normal},
                {"phi(x)", 0, 3, normal},
                {"logpdf(Normal(0, 1), x)", 0, 6, normal},
                {"dgamma(x, 2)", 0, 6, "gamma_lpdf(x | shape, rate)"},
                {"beta.logpdf(x, 2, 3)", 0, 11, "beta_lpdf(x | a, b)"},
                {"dt(x, 3)", 0, 2, "student_t_lpdf(x | df, centre, scale)"},
                {"dpois(3, x)", 0, 5, "poisson_lpmf(x | rate)"},
                {"norm.cdf(x)", 0, 8, "Phi("},
                {"n(1 - x)", 0, 1, "exp, log"},
                {"pnorm(x, 1, 2)", 0, 14, "pnorm((x - m)/s)"},
                {"tt.exp(x)", 0, 6, "plain names"},
                {"x.real", 1, 2, "not allowed"}});
}

TEST_CASE("pasted code that means something else is refused", "[formula]") {
  check_faults({{"f(x) = x^2; -f(x)", 0, 10, "only the last statement"},
                {"f(x) = -x^2 - y^2", 14, 15, "not defined"},
                {"f(x, x) = x", 5, 6, "once"},
                {"exp(x) = x", 7, 8, "\"=\" belongs"},
                {"x += 1; -x^2", 0, 1, "not a part"},
                {"return x; y", 0, 8, "not used"},
                {"logp: -x^2", 4, 5, "not allowed"},
                {"x@(y) - y^2", 1, 2, "not allowed"},
                {"-x^2 * (x<-1)", 9, 10, "condition"},
                {"function f(x) { return -x*x", 14, 15, "never closed"},
                {"model { target += -x^2; }", 6, 7, "statements alone"},
                {"import numpy as np\n-x**2", 0, 6, "program code"},
                {"function f(x)\n-x^2\nend", 0, 8, "program code"},
                {"log(x, 2)", 0, 9, "log(x)/log(b)"},
                {"log(x, base=2)", 7, 11, "no options"},
                {"lg(x)", 0, 2, "not a known function"},
                {"exp1(x)", 0, 4, "not a known function"},
                {"() => -x^2", 3, 5, "after the coordinates"}});
  check_error(ErrorCode::kInvalidFormula, "not among", [] {
    compile_formula({"f(t) = t", {"a"}});
  });
}

TEST_CASE("of two faults, the one further left is reported", "[formula]") {
  check_faults({{"foo(x, y)", 0, 3, "not a known function"},
                {"sin 2", 0, 3, "is a function"},
                {"x + * q", 4, 5, "missing before"}});
}

TEST_CASE("a field's errors name the field, and advise only what it can take", "[formula]") {
  const auto field = [](const std::string& text) {
    VaryingField::from_formulas(*gaussian(2), {text});
  };
  CHECK_THROWS_WITH(field("k*x"),
                    "field.formula, line 1, column 1: \"k\" is not defined. Set it first, as in "
                    "\"k = 1;\", or use the target's coordinates, such as \"x\".");
  check_error(ErrorCode::kLimitExceeded, "field.formula is nested",
              [&] { field(repeated("-", 300) + "x"); });
}

TEST_CASE("places count lines, and UTF-16 units", "[formula]") {
  check_faults({{"a = 𝑥²\r\n\r\nπ + 😀", 15, 17, "line 3, column 5: \"😀\""},
                {"x + \xE2\x88", 4, 5, "\"\uFFFD\""},
                {std::string("x\0y", 3), 1, 2, "\"\uFFFD\""},
                {repeated("あ", 99), 0, 99, "\"" + repeated("あ", 14) + "...\""}});
}

TEST_CASE("bad variables and constants are refused", "[formula]") {
  check_invalid("variables has \"a b\"", [] { compile_formula({"1", {"a b"}}); });
  check_invalid("variables has \"\"", [] { compile_formula({"1", {""}}); });
  check_invalid("already taken", [] { compile_formula({"1", {"θ", "theta"}}); });
  check_invalid("already taken", [] { compile_formula({"a", {"a"}, {{"a", 1}}}); });
  check_invalid("constants.a", [] { compile_formula({"a x", {}, {{"a", kNan}}}); });
  check_invalid("mean \"sigma\"", [] { compile_formula({"sigma = 1; x", {}, {{"sigam", 2}}}); });
  check_invalid("coordinate \"y\"", [] { compile_formula({"y = 1; x + z"}); });
  check_error(ErrorCode::kInvalidFormula, "also given", [] {
    compile_formula({"a = 2x; a", {}, {{"a", 1}}});
  });
  check_error(ErrorCode::kInvalidFormula, "not defined", [] { compile_formula({"x", {"a"}}); });
}

TEST_CASE("the limits of a formula are stated", "[formula]") {
  for (const std::string& text :
       {repeated("(", 100'000) + "x" + repeated(")", 100'000), repeated("-", 100'000) + "x",
        repeated("x^", 50'000) + "x", repeated("x+", kMaxFormulaBytes) + "x", std::string("x10001"),
        "x" + repeated("9", 30)}) {
    check_over_limit([&] { compile_formula({text}); });
  }
  const std::string deepest =
      repeated("sin(", kMaxFormulaDepth) + "x" + repeated(")", kMaxFormulaDepth);
  CHECK(evaluate(*compile_formula({deepest}).target, Vector{0}).gradient == Vector{1});
}

TEST_CASE("a formula with too many operations is refused", "[formula][slow]") {
  const std::string text = "hypot(x" + repeated(",y", 100'000) + ")";
  CHECK_THROWS_WITH(
      compile_formula({text}),
      "formula is too large: the limit is 500000 operations, its gradient's included.");
}

}  // namespace
}  // namespace mhmc::test
