// A model that mixes rows with groups, or that probably means something else, is refused or warned
// of. Its look-alikes that are right stay silent.
#include <algorithm>

#include "mhmc/random.hpp"
#include "support/errors.hpp"
#include "support/models.hpp"

namespace mhmc::test {
namespace {

/// Six rows in three groups, and two columns with a value for each group.
Data survey_data(const Data& more = {}) {
  Data data{{"y", {10, 11, 20, 21, 30, 31}},
            {"x", {0.5, 1.5, -1, 2, 0, 3}},
            {"g", {1, 1, 2, 2, 3, 3}},
            {"h", {1, 2, 3, 1, 2, 3}},
            {"u", {4, 4, 5, 5, 7, 7}},
            {"previous", {1, 1, 2, 3, 4, 5}},
            {"mother", {1, 1, 1, 1, 4, 4}},
            {"row", {1, 2, 3, 4, 5, 6}},
            {"shuffled", {3, 1, 2, 6, 5, 4}},
            labels("side", {"West", "West", "East", "East", "North", "North"}),
            labels("sorted", {"A", "A", "B", "B", "C", "C"}),
            {"v", {4, 5, 7}},
            {"place", {1, 1, 2}}};
  data.insert(data.end(), more.begin(), more.end());
  return data;
}

struct Statement {
  std::string text;
  /// In the message.
  std::string words{};
  Data more{};
};

Formula compiled(const Statement& each) {
  return model("m ~ normal(0, 9); k ~ normal(0, 9); t ~ exponential(1)\n" + each.text,
               survey_data(each.more));
}

void check_refused(const std::vector<Statement>& cases) {
  for (const Statement& each : cases) {
    CAPTURE(each.text);
    check_error(ErrorCode::kInvalidFormula, each.words, [&] { compiled(each); });
  }
}

/// A case with no words must have no warning.
void check_warnings(const std::vector<Statement>& cases) {
  for (const Statement& each : cases) {
    const std::vector<FormulaWarning> warnings = compiled(each).warnings;
    const std::string message = warnings.empty() ? "" : warnings[0].message;
    CAPTURE(each.text, each.words, message);
    CHECK(warnings.size() == (each.words.empty() ? 0 : 1));
    CHECK(message.find(each.words) != std::string::npos);
  }
}

TEST_CASE("what runs over rows is not indexed by their groups", "[model]") {
  check_refused({
      {"y ~ normal(a[g], 1); a[g] ~ normal(k*u[g], 1)", "\"u\" has a value for each row"},
      {"y ~ normal(a[g] + k*log(u)[g], 1); a[g] ~ normal(m, t)", "Leave out [g]"},
      {"y ~ normal(a[side], 1); a[side] ~ normal(k*u[side], 1)", "Leave out [side]"},
      {"y ~ normal(a[g], 1); a = m + t*z[g]; z[g] ~ normal(0, 1)", "\"a\" has a value for each"},
      {"y ~ normal(a[g], 1); a = m + t*z[g]; z[1:3] ~ normal(0, 1)", "Leave out [g]"},
      {"y ~ normal(a[side], 1); a = t*z[side]; z[side] ~ normal(0, 1)", "Leave out [side]"},
      {"y ~ normal(k*v[side], 1)", "which group each value of \"v\""},
  });
  check_warnings({
      {"y ~ normal(k*u[g], 1)", "picks rows"},
      {"y ~ normal(a[g], 1); a = z[g] + k*x; z[g] ~ normal(m, t)", "picks rows"},
      {"y ~ normal(a[shuffled], 1); a = t*z[shuffled]; z[shuffled] ~ normal(0, 1)", "picks rows"},
      {"y ~ normal(a[row], 1); a = t*z[row]; z[row] ~ normal(0, 1)"},
      {"y ~ normal(a[shuffled], 1); a = m + t*z; z[shuffled] ~ normal(0, 1)"},
      {"y ~ normal(m + k*y[previous], t)"},
      {"y ~ normal(k*lag + m*lag[previous], t); lag = y[previous]"},
      {"y ~ normal(s[previous] + k*y[previous], t); s[row] ~ normal(0, 1)"},
      {"y ~ normal(a[mother] + k*y[mother], t); a[mother] ~ normal(0, 1)"},
      {"y[2:6] ~ normal(k*y[1:5], t)"},
      {"y ~ normal(a[g], 1); a = m + k*v + t*z; z[1:3] ~ normal(0, 1)"},
      {"y ~ normal(a[g], 1); a[g] ~ normal(b[place], t); b[1:2] ~ normal(m, 1)"},
      {"y ~ normal(k*v[g] + b[place[g]], 1); b[1:2] ~ normal(m, 1)"},
  });
}

TEST_CASE("a column with a value for each group is not matched in the wrong order", "[model]") {
  const std::string by_side = "y ~ normal(a[side], 1); a[side] ~ normal(k*v, 1)";
  const std::string by_number = "y ~ normal(a[g], 1); a[g] ~ normal(k*v, 1)";
  const Datum names = labels("name", {"East", "North", "West"});
  const Datum ids{"id", {2, 3, 1}};
  check_refused({
      {by_side, "as in a[name] ~", {names}},
      {"y ~ normal(a[side], 1); a = k*v + z; z[side] ~ normal(0, t)", "another order", {names}},
      {"a[side] ~ normal(0, 1); v ~ normal(a, t)", "another order", {names}},
  });
  check_warnings({
      {by_side, "first appear"},
      {by_number, "\"id\" has those in another order", {ids}},
      {"y ~ normal(k*v[g], 1)", "\"id\" has those in another order", {ids}},
      {by_side, "", {labels("name", {"West", "East", "North"})}},
      {"y ~ normal(a[sorted], 1); a[sorted] ~ normal(k*v, 1)"},
      {by_number},
      {by_number, "", {{"rank", {2, 3, 1}}, {"id", {1, 2, 3}}}},
      {"y ~ normal(a[g], 1); a[g] ~ normal(k*v + m*id, 1)", "", {ids}},
  });
}

TEST_CASE("with a table of groups, no order of either table changes the density", "[model]") {
  const Words names{"East", "North", "West"};
  const auto density = [&](const std::string& text, Random& random) {
    std::vector<std::size_t> rows{0, 1, 2, 3, 4, 5};
    std::vector<std::size_t> groups{0, 1, 2};
    for (auto* order : {&rows, &groups}) {
      for (std::size_t k = order->size(); k > 1; --k)
        std::swap((*order)[k - 1], (*order)[random.bits() % k]);
    }
    Data data{{"y", {}}, {"u", {}}, {"v", {}}};
    Words sides;
    Words listed;
    for (const std::size_t row : rows) {
      data[0].values.push_back(1.5 * row);
      data[1].values.push_back(1.0 + row % 3);
      sides.push_back(names[row % 3]);
    }
    for (const std::size_t group : groups) {
      data[2].values.push_back(1.0 + group);
      listed.push_back(names[group]);
    }
    data.push_back(labels("side", sides));
    data.push_back(labels("name", listed));
    const Formula formula = model("y ~ normal(a[side], 1);" + text, data);
    CHECK(formula.warnings.empty());
    Vector point;
    for (const std::string& name : formula.target->names()) {
      point.push_back(name == "a[East]" ? 1 : name == "a[North]" ? 4 : 5);
    }
    return value_and_gradient(formula, point)[0];
  };
  // The residuals are -1, -2.5, -2, 3.5, 2 and 2.5 in the rows, and -1, 0 and -1 in the groups.
  const double exact = -(33.75 + 2) / 2 - 9 * 0.9189385332046727;
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    Random random(seed);
    CHECK(std::abs(density("a[name] ~ normal(2v, 1)", random) - exact) < 1e-12);
    CHECK(std::abs(density("a[side] ~ normal(2u, 1)", random) - exact) < 1e-12);
  }
}

TEST_CASE("two groupings of one size are kept apart", "[model]") {
  const std::string both = "a[g] ~ normal(0, 1); b[h] ~ normal(0, 1);";
  check_warnings({
      {both + "y ~ normal(a[g] + b[h], 1); sum(a*b)", "another column"},
      {both + "y ~ normal(a[g] + b[g], 1)", "made with [h], but is indexed by [g]"},
      {"a[g] ~ normal(b, 1); b[h] ~ normal(0, 1); y ~ normal(a[g], 1)", "another column"},
      {"a[g*h] ~ normal(0, 1); y ~ normal(a[g*h], 1)", "joins both labels"},
      {"a[10g + h] ~ normal(0, 1); y ~ normal(a[10g + h], 1)"},
      {both + "y ~ normal(a[g] + b[h], 1)"},
      {both + "y ~ normal(a[g] - b[h], 1); x ~ normal(a[h] - b[g], 1); strength = a + b"},
      {"a[g] ~ normal(0, 1); y ~ normal(a[g] - a[h], 1)"},
      {"a[g] ~ normal(0, 1); b[g] ~ normal(a, 1); y ~ normal((a + b)[g], 1)"},
  });
}

TEST_CASE("a prior that counts once for each row is warned of", "[model]") {
  const std::string rows = "normal_lpdf(y | m, 1)";
  const std::string groups = "a[g] ~ flat(); y ~ normal(a[g], 1);";
  check_warnings({
      {"target += sum(" + rows + " + normal_lpdf(m | 0, 1))", "added to each row"},
      {"p = normal_lpdf(m | 0, 1) + cauchy_lpdf(1 | 0, 1); l = p + " + rows + "; 2*sum(l)",
       "added to each row"},
      {"a[g] ~ flat(); sum(normal_lpdf(y | a[g], 1) + sum(normal_lpdf(a | 0, 1)))",
       "added to each row"},
      {groups + "sum(normal_lpdf(a[g] | m, t))", "each row of a group"},
      {groups + "sum(normal_lpdf(a | m, t))"},
      {groups + "sum(normal_lpdf(a[g] | x, t))"},
      {"sum(" + rows + ") + normal_lpdf(m | 0, 1)"},
      {"sum(" + rows + " + normal_lpdf(m | 0, 1)/6)"},
      {"sum(normal_lpdf(y - m | 0, 1) - log(t))"},
      {"sum(logsumexp(bernoulli_logit_lpmf(1 | k) + " + rows + ", normal_lpdf(y | 0, 9)))"},
  });
}

TEST_CASE("a parameter and a column are not taken for each other", "[model]") {
  const Datum treated{"treated", {1, 2, 3}};
  const Datum b{"b", {0, 1, 0, 1, 1, 2}};
  check_warnings({
      {"y ~ normal(m, 1); Treated ~ normal(m + k, 1)", "write `treated`", {treated}},
      {"y ~ normal(m, 1); traeted ~ normal(m + k, 1)", "write `treated`", {treated}},
      {"y ~ normal(k*Treated, 1); Treated ~ normal(m, t)", "write `treated`", {treated}},
      {"y ~ normal(m, 1); trt ~ normal(m + k, 1)", "write `treated`", {treated}},
      {"y ~ normal(m + trt*x, 1); trt ~ normal(0, 1)", "", {treated}},
      {"treated ~ normal(m, 1); treated2 ~ normal(m, 1)", "", {treated}},
      {"y ~ normal(B, 1); B ~ normal(0, 1)", "", {b}},
      {"y ~ normal(m + b*x, 1); b ~ normal(0, t)", "\"b\" is in the data", {b}},
      {"y ~ normal(mu, 1); mu = m + b*x; b ~ normal(k, t)", "\"b\" is in the data", {b}},
      {"y ~ normal(b + k*x, 1); b ~ normal(0, t)", "\"b\" is in the data", {b}},
      {"y ~ normal(b[1] + b[2]*x, t); b[1:2] ~ normal(0, t)", "\"b\" is in the data", {b}},
      {"y ~ normal(v[g], t); v[g] ~ normal(m, t)", "\"v\" is in the data"},
      {"y ~ normal(m, u); u ~ exponential(t)", "\"u\" is in the data"},
      {"y ~ normal(m + k*x, 1); x ~ normal(0, t)"},
      {"y ~ normal(x + k, 1); x ~ normal(m, t)"},
      {"y ~ poisson(t); g ~ binomial_logit(y, m)"},
  });
}

TEST_CASE("an indicator of a number that no row has is warned of", "[model]") {
  check_warnings({{"y ~ normal(m + k*(g == 0), 1)", "equal in no row"},
                  {"y ~ normal(m + (g != 0)*k, 1)", "equal in no row"},
                  {"y ~ normal(m + k*(g == 1), 1)"},
                  {"sum((y == 0)*log(t) + normal_lpdf(y | m, 1))"}});
}

TEST_CASE("two numbers never share a group's name", "[model]") {
  check_refused(
      {{"a[time] ~ normal(0, 1)",
        "would both name the group",
        {{"time", {1700000000.123451, 1700000000.123454}}}},
       {"a[near] ~ normal(0, 1)", "would both name the group 1.", {{"near", {1, 1 + 2e-15}}}}});
}

}  // namespace
}  // namespace mhmc::test
