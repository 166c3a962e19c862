// The distributions, against fixtures/distributions.json. A row there is the value and arguments,
// the log density, and its slopes in those that are continuous. They are the log of the textbook
// density and its central differences, in mpmath at 1,000 digits, rounded to 15. SciPy agrees on
// each distribution's first row, which pins the meaning of the arguments.
#include <fstream>
#include <map>
#include <nlohmann/json.hpp>

#include "model/prediction.hpp"
#include "support/catch2.hpp"
#include "support/models.hpp"
#include "syntax/distributions.hpp"

namespace mhmc::test {
namespace {

struct Row {
  std::string name;
  Vector values;
  double log_density;
  Vector slopes;

  /// How many of the values are whole numbers, which come first.
  std::size_t fixed() const { return values.size() - slopes.size(); }
  std::string arguments() const { return std::string("a, b, c").substr(0, 3 * values.size() - 5); }
  std::string call() const {
    return name + (fixed() > 0 ? "_lpmf" : "_lpdf") + "(y | " + arguments() + ")";
  }
};

std::string letter(std::size_t k) { return {"yabc"[k]}; }

std::vector<Row> table() {
  const auto json = nlohmann::json::parse(std::ifstream(MHMC_FIXTURES "/distributions.json"));
  std::vector<Row> rows;
  for (const auto& entry : json.items()) {
    for (const auto& row : entry.value()) {
      rows.push_back(
          {entry.key(), row[0].get<Vector>(), row[1].get<double>(), row[2].get<Vector>()});
    }
  }
  return rows;
}

/// The coordinates of `formula` are the row's values from `first` on, and it has `count` such rows.
void check_row(const Row& row, const Formula& formula, std::size_t first, double count = 1) {
  const Vector point = copy_of(std::span(row.values).subspan(first, formula.target->dimension()));
  const Evaluation result = evaluate(*formula.target, point);
  CAPTURE(row.name, row.values, result.log_density, result.gradient);
  CHECK(std::abs(result.log_density / count - row.log_density) <=
        1e-11 * std::max(1.0, std::abs(row.log_density)));
  for (std::size_t i = 0; i < point.size(); ++i) {
    // A slope's terms can be as large as 1 / x, even where they cancel.
    const double expected = row.slopes[first + i - row.fixed()];
    CHECK(std::abs(result.gradient[i] / count - expected) <=
          1e-11 * (std::abs(expected) + 1 / std::max(1.0, std::abs(point[i]))));
  }
}

TEST_CASE("each distribution has its value and gradient as a function", "[model]") {
  for (const Row& row : table()) {
    FormulaSettings settings{row.call()};
    for (std::size_t k = 0; k < row.values.size(); ++k) {
      if (k < row.fixed()) settings.constants.push_back({letter(k), row.values[k]});
      if (k >= row.fixed()) settings.variables.push_back(letter(k));
    }
    check_row(row, compile_formula(settings), row.fixed());
  }
}

TEST_CASE("each distribution has its value and gradient over rows of data", "[model]") {
  constexpr std::size_t kRows = 5;
  for (const Row& row : table()) {
    const std::size_t first = std::max<std::size_t>(row.fixed(), 1);
    Data data;
    std::string priors;
    for (std::size_t k = 0; k < row.values.size(); ++k) {
      if (k < first) data.push_back({letter(k), Vector(kRows, row.values[k])});
      if (k >= first) priors += letter(k) + " ~ flat();";
    }
    for (const std::string& text :
         {"y ~ " + row.name + "(" + row.arguments() + ")", "sum(" + row.call() + ")"}) {
      CAPTURE(text);
      check_row(row, model(priors + text, data), first, kRows);
    }
  }
}

TEST_CASE("each continuous distribution has its value and gradient as a prior", "[model]") {
  for (const Row& row : table()) {
    if (row.fixed() > 0) continue;
    Data data;
    for (std::size_t k = 1; k < row.values.size(); ++k) {
      data.push_back(number(letter(k), row.values[k]));
    }
    check_row(row, model("y ~ " + row.name + "(" + row.arguments() + ")", data), 0);
  }
}

TEST_CASE("an inverse link inside a distribution keeps its far tails", "[model]") {
  for (const Row& row : table()) {
    const std::size_t cut = row.name.rfind("_log");
    if (cut == std::string::npos) continue;
    const std::string link = row.name.ends_with("logit") ? "inv_logit" : "exp";
    const std::string linked = letter(row.fixed());
    std::string arguments = row.arguments();
    arguments.replace(arguments.find(linked), 1,
                      std::string(link).append("(").append(linked).append(")"));
    std::string text = "y ~ " + row.name.substr(0, cut) + "(" + arguments + ")";
    Data data;
    for (std::size_t k = 0; k < row.values.size(); ++k) {
      if (k < row.fixed()) data.push_back({letter(k), {row.values[k]}});
      if (k >= row.fixed()) text += ";" + letter(k) + " ~ flat()";
    }
    check_row(row, model(text, data), row.fixed());
  }
}

TEST_CASE("an argument outside its domain leaves no density", "[model]") {
  for (const Row& row : table()) {
    const formula::Distribution& distribution = *formula::find_distribution(row.name);
    for (std::size_t bad = row.fixed(); bad < row.values.size(); ++bad) {
      const formula::Domain* domain =
          bad == 0 ? distribution.support : distribution.arguments[bad - 1].domain;
      if (domain == &formula::kReal || domain == &formula::kBetweenArguments) continue;
      FormulaSettings settings{row.call(), {letter(bad)}};
      for (std::size_t k = 0; k < row.values.size(); ++k) {
        if (k != bad) settings.constants.push_back({letter(k), row.values[k]});
      }
      const bool is_share = domain->upper == 1;
      const Vector outside{-0.3, -1.5, -2, is_share ? 1.2 : -2500.5};
      CAPTURE(row.name, row.values, bad);
      CHECK(log_densities(*compile_formula(settings).target, outside) == Vector(4, -kInfinity));
    }
  }
}

/// The mean, the median and the mode of a row's distribution, from its density on a grid.
std::map<std::string, double> centres_of(const Row& row) {
  FormulaSettings settings{row.call(), {"y"}};
  for (std::size_t k = 1; k < row.values.size(); ++k)
    settings.constants.push_back({letter(k), row.values[k]});
  // Counts are summed. Otherwise y = tan(t), by the midpoint rule, which reaches the Cauchy's
  // tails.
  const bool is_count = row.fixed() > 0;
  const std::size_t size = is_count ? 200 : 20'000;
  const double step = std::acos(-1) / static_cast<double>(size);
  Vector ys(size);
  for (std::size_t k = 0; k < size; ++k) {
    const auto whole = static_cast<double>(k);
    ys[k] = is_count ? whole : -1 / std::tan((whole + 0.5) * step);
  }
  const Vector heights = log_densities(*compile_formula(settings).target, ys);
  double mass = 0;
  double mean = 0;
  double median = 0;
  for (std::size_t k = 0; k < size; ++k) {
    const double weight = std::exp(heights[k]) * (is_count ? 1 : step * (1 + ys[k] * ys[k]));
    if (mass < 0.5) median = ys[k];
    mass += weight;
    mean += weight * ys[k];
  }
  const double mode = ys[std::max_element(heights.begin(), heights.end()) - heights.begin()];
  return {
      {"mean", mean}, {"rate", mean}, {"probability", mean}, {"median", median}, {"mode", mode}};
}

// The fit view's test takes its distributions from the fixture, so this keeps that test complete.
TEST_CASE("every distribution has a fixture, and the centre that it claims", "[model]") {
  const std::vector<Row> rows = table();
  for (const formula::Distribution& distribution : formula::distributions()) {
    CAPTURE(distribution.name);
    // The flat priors have no arguments and no centre.
    if (distribution.arity() == 0) continue;
    const auto row = std::find_if(rows.begin(), rows.end(),
                                  [&](const Row& each) { return each.name == distribution.name; });
    REQUIRE(row != rows.end());
    FormulaSettings settings{"m ~ normal(0, 1); y ~ " + row->name + "(" + row->arguments() + ")"};
    for (std::size_t k = 0; k < row->values.size(); ++k)
      settings.data.push_back(number(letter(k), row->values[k]));
    const auto prediction = formula::prediction_of(compile_formula(settings).observations[0]);
    const std::string trials = prediction.trials.empty() ? "1" : prediction.trials;
    const double centre =
        values_at(derive(settings, trials + "*(" + prediction.centre + ")"), {0})[0];
    CHECK(std::abs(centre - centres_of(*row).at(prediction.meaning)) < 2e-3);
    CHECK(prediction.is_discrete == (row->fixed() > 0));
  }
}

TEST_CASE("a parameter's bounds follow from its distribution", "[model]") {
  const Formula formula = model(
      "a ~ NORMAL(0, 1); b ~ Student_T(3, 0, 1); c ~ cauchy(0, 1); d ~ double_exponential(0, 1);"
      "e ~ logistic(0, 1); f ~ flat(); g ~ lognormal(f, 1); h ~ exponential(1); i ~ gamma(1, 1);"
      "j ~ inv_gamma(1, 1); k ~ weibull(1, 1); l ~ half_flat(); m ~ HalfNormal(l);"
      "n ~ half_cauchy(1); o ~ beta(1, 1); p[1:2] ~ uniform(low, 7)",
      {{"low", {-2, 3}}});
  Vector lower(6, -kInfinity);
  lower.insert(lower.end(), {0, 0, 0, 0, 0, 0, 0, 0, 0, -2, 3});
  Vector upper(14, kInfinity);
  upper.insert(upper.end(), {1, 7, 7});
  CHECK(formula.lower == lower);
  CHECK(formula.upper == upper);
}

TEST_CASE("a mixture's component adds nothing outside its support", "[model]") {
  const Vector expected{-0.5 - std::log(2 * std::acos(-1)) / 2, 1};
  for (const std::string other : {"lognormal_lpdf(x | 0, 1)", "gamma_lpdf(x, 2, 1)",
                                  "uniform_lpdf(x | 0, 1)", "half_flat_lpdf(x)"}) {
    CAPTURE(other);
    const Formula formula = compile_formula({"logsumexp(normal_lpdf(x | 0, 1), " + other + ")"});
    CHECK(mismatch(value_and_gradient(formula, {-1}), expected) < 1e-15);
  }
  const Formula rows = model(
      "m ~ flat(); sum(logsumexp(normal_lpdf(y | m, 1), lognormal_lpdf(y | m, 1)))", {{"y", {-1}}});
  CHECK(mismatch(value_and_gradient(rows, {0}), {expected[0], -1}) < 1e-15);
}

}  // namespace
}  // namespace mhmc::test
