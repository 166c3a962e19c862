// A faulty model is an error that points at the place, and bad data name the column and the row.
#include <numeric>

#include "support/errors.hpp"
#include "support/models.hpp"

namespace mhmc::test {
namespace {

Data columns() {
  return {{"y", {1.5, -2, 0, 4}},
          {"x", {1, 2, 0, 3}},
          {"k", {0, 1, 1, 5}},
          {"id", {7, 7, 9, 9}},
          {"three", {1, 2, 3}},
          {"holes", {1, 2, kNan, 4}},
          {"vast", {1, kInfinity, 3, 4}},
          {"Height (cm)", {150, 160, 170, 180}},
          {"weight", {50, 60, 70, 80}},
          {"none", {}},
          {"ragged", {1, 2, 3}, Datum::Shape::kMatrix, 2},
          {.name = "broken", .values = {}, .fault = "is a function."},
          labels("sex", {"male", "male", "female", "male"}),
          {"typed", {1, 1, 0, 1}, Datum::Shape::kColumn, 1, {"12kg", "3"}},
          {"cells", {1, 1, 1, 0}, Datum::Shape::kMatrix, 2, {"n/k", "3"}},
          matrix("X", 2, {1, 2, 3, 4, 5, 6, 7, 8})};
}

/// The place is marked in the text, as «this». The parameters m and s are there for all.
struct Marked {
  std::string marked;
  std::string words;
};

void check_marked(const std::vector<Marked>& faults) {
  for (const Marked& fault : faults) {
    CAPTURE(fault.marked);
    std::string text = fault.marked + "\nm ~ normal(0, 1); s ~ exponential(1)";
    const std::size_t start = text.find("«");
    const std::size_t end = text.erase(start, 2).find("»");
    text.erase(end, 2);
    check_error(ErrorCode::kInvalidFormula, fault.words, [&] {
      try {
        model(text, columns());
      } catch (const FormulaError& error) {
        CHECK(text.substr(error.start(), error.end() - error.start()) ==
              text.substr(start, end - start));
        CHECK(error.start() == start);
        throw;
      }
    });
  }
}

TEST_CASE("a name with no value suggests a column or a prior", "[model]") {
  check_marked({{"y ~ normal(«mu», s)", "\"mu ~ normal(0, 1)\""},
                {"y ~ normal(m, «t»)", "\"t ~ exponential(1)\""},
                {"y ~ normal(«a»[id], s)", "\"a[group] ~ normal(0, 1)\""},
                {"«Y» ~ poisson(s)", "Did you mean `y`?"},
                {"y ~ normal(m*«wieght», s)", "Did you mean weight?"},
                {"y ~ normal(m*«height», s)", "Did you mean `Height (cm)`?"},
                {"«wieght» ~ normal(m, s)", "Did you mean `weight`?"},
                {"«z» ~ normal(m*x, s)", "not in the data"},
                {"«z» ~ poisson(s)", "cannot be discrete"},
                {"y ~ normal(m + «e», s)", "not defined"},
                {"y ~ normal(e ^ m + «e», s)", "Did you mean exp(1)?"},
                {"y ~ normal(«mx», s)", "Did you mean m*x?"},
                {"y ~ normal(m*(sex == «male»), s)", "Put it in quotes"},
                {"y ~ normal(«Mean»(x), s)", "Did you mean mean?"},
                {"y ~ normal(«ifelse»(x > 1, m, 0), s)", "not a known function"}});
}

TEST_CASE("a statement that cannot stand is pointed at", "[model]") {
  check_marked({{"a ~ flat(); «a» ~ normal(0, 1)", "already"},
                {"a = 1; «a» = x", "set twice"},
                {"a = b; b = «a»", "depends on itself"},
                {"x = «x» - 1", "depends on itself"},
                {"a = 1; «a» += 2", "no order"},
                {"«m + s» ~ normal(0, 1)", "Jacobian"},
                {"«m*x»", "sum( )"},
                {"«log(0)»", "no finite log density"},
                {"k > 0 ~ «bernoulli»(0)", "no finite log density"},
                {"y ~ «normal»(m)", "write normal(mean, sd)"},
                {"y ~ «norml»(m, s)", "normal(mean, sd)"},
                {"y ~ «dirichlet»(m)", "Use one of normal, std_normal, student_t"},
                {"y ~ normal(m, s) «+» 1", "cannot follow a distribution"},
                {"a ~ «uniform»(0, s)", "cannot depend on other parameters"},
                {"a ~ «uniform»(2, 1)", "less than the upper"},
                {"a ~ normal(0, «-1»)", "must be above 0"},
                {"a = (sex «=» 'male')", "=="},
                {"a = 0 < m «<» 1", "do not chain"},
                {"gamma ~ flat(); y ~ normal(«gamma»(x + 1), s)", "gamma*(...)"},
                {"a = sex == «\"»male", "never closed"}});
}

TEST_CASE("faults of vectors and indices are pointed at", "[model]") {
  check_marked({{"y ~ normal(x «+» three, s)", "lengths differ: 4 and 3"},
                {"a[id] ~ flat(); y ~ «normal»(a, s)", "Index that one by [id]"},
                {"a[id] ~ flat(); b[sex] ~ flat(); c = a «+» b", "different groups"},
                {"a[id] ~ normal(«m*x», s)", "rows 1 and 2"},
                {"a[id] ~ flat(); c = a«[8]»", "no group \"8\""},
                {"a[id] ~ flat(); c = a«[1:2]»", "no group \"1\""},
                {"a«[»sex:id] ~ flat()", "joins both labels"},
                {"a«[»k:id] ~ flat()", "joins both labels"},
                {"b[1:2] ~ normal(«x», s)", "a[group] ~"},
                {"b«[1]» ~ flat()", "made whole"},
                {"b«[0]» ~ flat()", "made whole"},
                {"b«[»0:2] ~ flat()", "from 1"},
                {"b[1:2] ~ flat(); c = b«[3]»", "from 1 to 2"},
                {"b[1:2] ~ flat(); c = b«[x]»", "0 in row 3 of \"x\""},
                {"b[1:2] ~ flat(); c = b«[m]»", "an index must be"},
                {"c = m«[1]»", "takes no index"},
                {"c = X«[»1, 2]", "one index"},
                {"b[1:2] ~ flat(); y ~ normal(«X»*b, s)", "dot(X, b)"},
                {"b[1:3] ~ flat(); c = «dot»(X, b)", "2 columns"},
                {"y ~ normal(«dot»(x, m), s)", "two vectors"},
                {"c = «sd»(m)", "two or more"},
                {"c = «max(y)»", "row by row"}});
}

TEST_CASE("the habits of BUGS, Stan, rethinking and brms get advice", "[model]") {
  check_marked({{"y ~ «dnorm»(m, s)", "normal(mean, sd)"},
                {"y ~ «N»(m, s^2)", "a variance, an sd or a precision"},
                {"a ~ «dgamma»(0.001, 0.001)", "gamma(shape, rate)"},
                {"k ~ «dbin»(s, 5)", "binomial(trials, chance)"},
                {"model «{» y ~ normal(m, s) }", "no blocks"},
                {"«for» (i in 1:4) y[i] ~ normal(m, s)", "no loops"},
                {"y[«i»] ~ normal(m, s)", "leave out [i]"},
                {"«mu[i]» <- m*x[i]", "Write \"mu = ...\""},
                {"b[1:2] ~ normal(0, 1); «b[1]» <- 0", "set whole"},
                {"«logit(p)» <- m*x", "p = inv_logit(...)"},
                {"«log(rate)» = m*x", "exp(...)"},
                {"«real»<lower=0> tau;", "no declarations"},
                {"«vector»[4] mu = m*x;", "no declarations"},
                {"a ~ normal(0, 1) «T»[0, ]", "half_normal"},
                {"y ~ normal(m, s) «T»[0, ]", "normal_lccdf(L | m, s)"},
                {"«simplex»[3] w;", "no simplex type"},
                {"sum(«poisson_lcdf»(k | s))", "an _lccdf for normal,"},
                {"«if» (x > 0) y ~ normal(m, s)", "by a comparison"},
                {"y ~ normal(x > 0 «?» m : 0, s)", "by a comparison"},
                {"«m > 0»", "sets no bound"},
                {"«target» += normal_lpdf(y | m, s)", "Keep priors out of those sums"},
                {"a = «normal»(0, 1)", "belongs after \"~\""},
                {"a = «dnorm»(y, m, s)", "normal_lpdf(x | mean, sd)"},
                {"y ~ normal(m, s)«,»", "not a comma"},
                {"y ~ normal(«mean» = m, sd = s)", "names an argument"},
                {"d«$»y ~ normal(m, s)", "name alone"},
                {"y ~ «x» + (1 | id)", "as in y ~ normal(a + b*x, sigma)"}});
}

TEST_CASE("bad data name the column and the row", "[model]") {
  check_marked({{"«holes» ~ normal(m, s)", "\"holes\" has a missing value in row 3"},
                {"a[«holes»] ~ flat()", "\"holes\" has a missing value in row 3"},
                {"y ~ normal(m*«vast», s)", "\"vast\" has an infinite value in row 2"},
                {"«typed» ~ normal(m, s)", "\"typed\" has the text \"12kg\" in row 3"},
                {"c = dot(«cells», m)", "\"cells\" has the text \"n/k\" in row 2"},
                {"«y» ~ exponential(s)", "-2 in row 2 of \"y\", but must be 0 or more"},
                {"«x» ~ lognormal(m, s)", "0 in row 3 of \"x\""},
                {"«y» ~ poisson(s)", "1.5 in row 1 of \"y\""},
                {"«k» ~ bernoulli_logit(m)", "5 in row 4 of \"k\""},
                {"«k» ~ binomial_logit(4, m)", "5 in row 4 of \"k\""},
                {"«log(y)» ~ normal(m, s)", "undefined in row 2 of \"y\""},
                {"y ~ normal(m, «x»)", "0 in row 3 of \"x\""},
                {"y ~ normal(m*«log»(x), s)", "-inf in row 3 of \"x\""},
                {"y ~ normal(m, «s*x»)", "0 in row 3 of \"x\""},
                {"y ~ normal(m, s/«sqrt»(x))", "0 in row 3 of \"x\""},
                {"b[1:3] ~ flat(); c = b«[typed]»", "\"12kg\" in row 3 of \"typed\" is no number"},
                {"sum(poisson_lpmf(«y» | s))", "1.5 in row 1 of \"y\""},
                {"each = gamma_lpdf(«x» | s, 1); target += 2*sum(each)", "0 in row 3 of \"x\""},
                {"c = sex == \"«Male»\"", "no row has the label"},
                {"c = id «==» '7'", "without quotes"},
                {"«none» ~ normal(m, s)", "no rows"},
                {"c = «ragged»", "do not fit its shape"},
                {"c = «broken»", "\"broken\" is a function."}});
}

TEST_CASE("a row that no parameters make possible is named", "[model]") {
  const std::string row = "no finite log density in row 3 of \"k\", \"x\"";
  check_marked(
      {{"k ~ «poisson»(s*x)", row},
       {"k ~ «poisson»(x*exp(m))", row},
       {"k ~ «neg_binomial_2»(s*x, 2)", row},
       {"k ~ «binomial»(5, x*Phi(m)/3)", row},
       {"k > 0 ~ «bernoulli»(1 - exp(-s*x))", row},
       {"k > 0 ~ «bernoulli»(inv_cloglog(m)*x/3)", row},
       {"«sum»(poisson_lpmf(k | s*x))", row},
       {"target += «sum»(k*log(s*x) - s*x)", row},
       {"«sum»(k*lognormal_lpdf(x | m, s))", row},
       {"-«sum»(2*k*log(s*x))", row},
       {"a = m*log(three - 1); y ~ «normal»(a[1 + (x < 1) + (x < 3)], s)", "density in row 4"},
       {"«sum»(k*weibull_lcdf(x | 2, s))", row},
       {"«sum»(logsumexp(poisson_lpmf(k | s*x), poisson_lpmf(k | 2*s*x)))", row},
       {"k ~ poisson_log(m + «log»(x))", "-inf in row 3 of \"x\""},
       {"k ~ neg_binomial_2_log(m + «log»(x), s)", "-inf in row 3 of \"x\""},
       {"y ~ normal(m + «sqrt»(y), s)", "undefined in row 2 of \"y\""}});
}

TEST_CASE("a flat parameter that nothing informs is called improper", "[model]") {
  const auto check_improper = [](const std::string& name, const std::string& text) {
    check_error(ErrorCode::kImproperDensity, "improper: " + name + " has a flat prior",
                [&] { model(text, columns()); });
  };
  check_improper("b", "a ~ flat(); b ~ flat(); y ~ normal(a, 1)");
  check_improper("s", "a ~ flat(); s ~ half_flat(); unused = 2s; y ~ normal(a, 1)");
  check_improper("b[2]", "b[1:3] ~ flat(); y ~ normal(b[1] + b[3]*x, 1)");
  check_improper("b[4]", "b[1:4] ~ flat(); y ~ normal(b[1 + (x > 0) + (x > 2)], 1)");
  CHECK_NOTHROW(model("a ~ flat(); b ~ uniform(0, 1); y ~ normal(a, 1)", columns()));
}

TEST_CASE("a model that observes none of its data says so", "[model]") {
  for (const std::string text :
       {"z ~ normal(m, 1)", "lp = sum(normal_lpdf(y | m, 1))", "a[id] ~ normal(m, 1)"}) {
    const Formula formula = model("m ~ normal(0, 1);" + text, columns());
    REQUIRE(formula.warnings.size() == 1);
    CHECK(formula.warnings[0].code == "unused-data");
  }
  CHECK(model("m ~ flat(); sum(normal_lpdf(y | m, 1))", columns()).warnings.empty());
  CHECK(model("m ~ normal(0, 1)").warnings.empty());
}

TEST_CASE("a statement that cannot mean what it says is warned of", "[model]") {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"m ~ flat(); y ~ normal(m*x, 1); x ~ normal(0, 5)", "\"x\" is data"},
      {"s ~ cauchy(0, 5); y ~ normal(0, s)", "\"s\" must be positive"},
      {"t ~ normal(0, 1); a[id] ~ normal(0, t); y ~ normal(a[id], 1)", "\"t\" must be positive"},
      {"s[id] ~ normal(1, 1); y ~ normal(0, s[id])", "\"s[id]\" must be positive"},
      {"s ~ normal(1, 1); sum(normal_lpdf(y | 0, s))", "\"s\" must be positive"},
      {"p ~ exponential(1); x > 0 ~ bernoulli(p)", "\"p\" must be from 0 to 1"}};
  for (const auto& [text, words] : cases) {
    INFO(text);
    const Formula formula = model(text, columns());
    REQUIRE(formula.warnings.size() == 1);
    CHECK(formula.warnings[0].code == "suspect-statement");
    CHECK(formula.warnings[0].message.find(words) != std::string::npos);
  }
  for (const char* text :
       {"s ~ uniform(0, 9); y ~ normal(0, s)", "s ~ flat(); y ~ normal(0, exp(s))",
        "p ~ flat(); x > 0 ~ bernoulli(inv_logit(p))", "r ~ flat(); id ~ poisson(exp(r))"}) {
    CHECK(model(text, columns()).warnings.empty());
  }
}

TEST_CASE("settings that a model has no use for are refused", "[model]") {
  check_invalid("no \"~\"", [] { model("-x^2 # y ~ x", columns()); });
  check_invalid("variables", [] { compile_formula({"a ~ normal(0, 1)", {"a"}}); });
  check_invalid("does not use", [] { compile_formula({"a ~ normal(0, 1)", {}, {{"b", 1}}}); });
  check_error(ErrorCode::kInvalidFormula, "no parameter",
              [] { model("y ~ normal(0, 1)", columns()); });
}

TEST_CASE("the limits of a model are stated", "[model]") {
  Vector many(kMaxDataRows + 1);
  std::iota(many.begin(), many.end(), 0);
  check_over_limit([&] { model("m ~ flat(); y ~ normal(m, 1)", {{"y", many}}); });
  many.resize(kMaxDimension + 1);
  check_over_limit([&] { model("a[id] ~ normal(0, 1)", {{"id", many}}); });
  std::string terms = "m ~ flat(); y ~ normal(m";
  for (int term = 0; term < 5000; ++term) terms += "+x";
  check_over_limit([&] { model(terms + ", 1)", columns()); });
  check_over_limit([] { model("a[1:20000] ~ normal(0, 1)"); });
  check_over_limit([] { model("a[1:6000] ~ normal(0, 1); b[1:6000] ~ normal(0, 1)"); });
}

}  // namespace
}  // namespace mhmc::test
