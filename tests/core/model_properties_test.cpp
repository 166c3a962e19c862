// Random models, against the same density written out row by row as a plain formula.
#include <array>
#include <cstdio>

#include "mhmc/random.hpp"
#include "support/catch2.hpp"
#include "support/models.hpp"
#include "syntax/functions.hpp"

namespace mhmc::test {
namespace {

constexpr std::size_t kGroups = 3;

/// An expression as a model writes it, and as a plain formula writes each of its rows.
struct Twin {
  std::string text;
  /// One, for a number.
  Words rows;
};

std::string literal(double x) {
  std::array<char, 32> text{};
  std::snprintf(text.data(), text.size(), "(%.17g)", x);
  return text.data();
}

std::string joined(const Words& words, const std::string& between) {
  std::string text;
  for (const std::string& word : words) text.append(text.empty() ? "" : between).append(word);
  return text;
}

/// Puts the operands in the places of $0, $1, ...
std::string filled(const std::string& pattern, const Words& operands) {
  std::string text;
  for (std::size_t at = 0; at < pattern.size(); ++at) {
    text += pattern[at] == '$' ? operands[pattern[++at] - '0'] : pattern.substr(at, 1);
  }
  return text;
}

/// The parameters are m, s, b[1:2] and a[g], which the plain formula calls b1, b2 and a1 to a3.
class Generator {
 public:
  Generator(std::uint64_t seed, std::size_t rows) : random_(seed), rows_(rows) {
    Words cells;
    for (std::size_t row = 0; row < rows; ++row) {
      groups_.push_back(row < kGroups ? row : below(kGroups));
      cells.push_back("g" + std::to_string(groups_.back() + 1));
    }
    data.push_back(labels("g", cells));
    data.push_back(matrix("X", 2, random_vector(2 * rows, random_)));
    observe({"m", {"m"}}, "normal", "1, 2");
    observe({"s", {"s"}}, "gamma", "2, 3");
    observe({"b[1:2]", {"b1", "b2"}}, "student_t", "3, m, 2");
    observe({"a[g]", {"a1", "a2", "a3"}}, "normal", "m, s");
    for (std::size_t count = 1 + below(2); count > 0; --count) add_statement();
  }

  /// With the priors first, since they give the parameters their order.
  std::string shuffled_model() {
    Words statements = statements_;
    for (std::size_t k = statements.size() - 1; k > 4; --k) {
      std::swap(statements[k], statements[4 + below(k - 3)]);
    }
    return joined(statements, below(2) == 0 ? "; " : "\n");
  }

  std::string plain_formula() const { return parts_ + joined(terms_, " + "); }

  Data data;

 private:
  std::size_t below(std::size_t count) { return random_.bits() % count; }
  std::string one_of(const Words& words) { return words[below(words.size())]; }

  template <class Row>
  Twin by_row(const std::string& text, Row row_text) {
    Twin twin{text, {}};
    for (std::size_t row = 0; row < rows_; ++row) twin.rows.push_back(row_text(row));
    return twin;
  }

  template <class Draw>
  Twin column(Draw draw) {
    Datum& datum = data.emplace_back(Datum{"c" + std::to_string(data.size()), Vector(rows_)});
    return by_row(datum.name, [&](std::size_t row) { return literal(datum.values[row] = draw()); });
  }

  static Twin apply(const std::string& pattern, const std::vector<Twin>& operands) {
    Words texts;
    std::size_t rows = 1;
    for (const Twin& operand : operands) {
      texts.push_back(operand.text);
      rows = std::max(rows, operand.rows.size());
    }
    Twin twin{filled(pattern, texts), {}};
    for (std::size_t row = 0; row < rows; ++row) {
      texts.clear();
      for (const Twin& operand : operands) texts.push_back(operand.rows[row % operand.rows.size()]);
      twin.rows.push_back(filled(pattern, texts));
    }
    return twin;
  }

  Twin leaf() {
    const auto group = [&](std::size_t row) { return std::to_string(groups_[row] + 1); };
    const Vector x = data[1].values;
    switch (below(9)) {
      case 0:
        return apply(one_of({"m", "s", "0", "1", "2.5"}), {});
      case 1:
        return below(2) == 0 ? Twin{"b[2]", {"b2"}} : Twin{"a[g3]", {"a3"}};
      case 2:
        return by_row("a[g]", [&](std::size_t row) { return "a" + group(row); });
      case 3:
        return by_row("(m + s*a)[g]", [&](std::size_t row) { return "(m+s*a" + group(row) + ")"; });
      case 4:
        return by_row("(g != \"g2\")", [&](std::size_t row) { return literal(groups_[row] != 1); });
      case 5:
        return by_row("dot(X, b)", [&](std::size_t row) {
          return filled("($0*b1+$1*b2)", {literal(x[2 * row]), literal(x[2 * row + 1])});
        });
      case 6:
        return {"dot(a, a)", {"(a1^2+a2^2+a3^2)"}};
      case 7:
        return parts_made_.empty() ? leaf() : parts_made_[below(parts_made_.size())];
      default:
        return column([&] { return random_.normal(); });
    }
  }

  /// Gives a name to each row of the plain formula, which keeps it short.
  Twin named(Twin twin) {
    for (std::string& row : twin.rows) {
      const std::string name = "p" + std::to_string(++names_);
      parts_ += filled("$0 = $1;", {name, row});
      row = name;
    }
    return twin;
  }

  Twin reduced(const Twin& operand) {
    const auto count = static_cast<double>(operand.rows.size());
    const Twin total = named({"sum(" + operand.text + ")", {joined(operand.rows, "+")}});
    if (below(3) == 0) return apply("($0/" + literal(count) + ")", {total});
    Twin mean = named({"mean(" + operand.text + ")", {total.rows[0] + "/" + literal(count)}});
    if (below(2) == 0) return mean;
    // A column is added, since an sd of 0 has no slope.
    const Twin varied = named(apply("$0+$1", {operand, column([&] { return random_.normal(); })}));
    const Twin centre = named({"", {"(" + joined(varied.rows, "+") + ")/" + literal(rows_)}});
    const std::string squares = joined(apply("($0-$1)^2", {varied, centre}).rows, "+");
    return named(
        {"sd(" + varied.text + ")", {"sqrt((" + squares + ")/" + literal(rows_ - 1) + ")"}});
  }

  Twin expression(int depth) {
    if (depth == 0) return leaf();
    Twin a = expression(depth - 1);
    switch (below(8)) {
      case 0:
        return reduced(a);
      case 1: {
        Twin part = named(a);
        part.text = "part" + std::to_string(parts_made_.size());
        statements_.push_back(part.text + one_of({" = ", " <- "}) + a.text);
        return parts_made_.emplace_back(part);
      }
      case 2: {
        const Twin index = column([&] { return 1.0 + below(a.rows.size()); });
        const Vector places = data.back().values;
        if (a.rows.size() == 1) return a;
        return by_row(filled("($0)[$1]", {a.text, index.text}),
                      [&](std::size_t row) { return a.rows[places[row] - 1]; });
      }
      case 3:
        return apply(one_of({"(-$0)", "sin($0)", "tanh($0)^2", "$0^0", "softplus($0)"}), {a});
      default:
        return apply(one_of({"($0 + $1)", "($0 - $1)", "($0*$1/3)", "($0/(2 + sin($1)))",
                             "logsumexp($0, $1)", "max($0, $1 + 0.37)", "((2 + sin($0))^cos($1))"}),
                     {a, expression(depth - 1)});
    }
  }

  void observe(const Twin& left, const std::string& name, const std::string& pattern,
               const std::vector<Twin>& operands = {}) {
    const Twin arguments = apply(pattern, operands);
    statements_.push_back(filled("$0 ~ $1($2)", {left.text, name, arguments.text}));
    terms_.push_back(joined(apply(name + "_lpdf($0 | $1)", {left, arguments}).rows, " + "));
  }

  void add_statement() {
    const Twin real = expression(3);
    const std::vector<Twin> both{real, apply("1.5 + sin($0)", {expression(2)})};
    const auto whole = [&](std::size_t count) {
      return column([&] { return 1.0 * below(count); });
    };
    const Twin share = column([&] { return random_.uniform(); });
    switch (below(7)) {
      case 0:
        return observe(apply("log($0)", {share}),
                       one_of({"normal", "cauchy", "logistic", "double_exponential"}), "$0, $1",
                       both);
      case 1:
        return observe(share, one_of({"gamma", "inv_gamma", "weibull", "beta", "lognormal"}),
                       "2 + tanh($0), $1", both);
      case 2:
        return observe(share, "student_t", "$1, $0, s", both);
      case 3:
        return observe(whole(2), "bernoulli", one_of({"inv_logit($0)", "($1)/3"}), both);
      case 4:
        return observe(whole(6), "binomial_logit", "5, $0", both);
      case 5:
        return observe(whole(9), "neg_binomial_2", one_of({"exp($0), $1", "$1, s"}), both);
      default:
        statements_.push_back("target += sum(" + real.text + ")");
        terms_.push_back(joined(real.rows, " + "));
    }
  }

  Random random_;
  std::size_t rows_;
  std::vector<std::size_t> groups_;
  Words statements_;
  std::vector<Twin> parts_made_;
  std::string parts_;
  Words terms_;
  std::size_t names_ = 0;
};

TEST_CASE("a random model is the density that its rows add up to", "[model]") {
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    // Every remainder of a group of lanes, and now and then more rows than a loop takes at once.
    Generator generator(seed, seed % 50 == 0 ? 257 + seed / 50 : 4 + seed % 9);
    const std::string text = generator.shuffled_model();
    CAPTURE(seed, text);
    const Formula rows = model(text, generator.data);
    const Formula plain =
        compile_formula({generator.plain_formula(), {"m", "s", "b1", "b2", "a1", "a2", "a3"}});
    Random random(seed, 1);
    Vector point = scaled(0.7, random_vector(7, random));
    point[1] = 0.5 + random.uniform();
    const Vector results = value_and_gradient(rows, point);
    REQUIRE(std::isfinite(results[0]));
    CHECK(mismatch(results, value_and_gradient(plain, point)) < 1e-11);

    const Vector direction = random_vector(7, random);
    const auto height = [&](double step) {
      return log_densities(*rows.target, add(point, step, direction))[0];
    };
    const double slope = dot(Vector(results.begin() + 1, results.end()), direction);
    CHECK(std::abs((height(1e-6) - height(-1e-6)) / 2e-6 - slope) <
          1e-6 * (1 + std::abs(slope) + std::abs(results[0])));
  }
}

/// An expression of a, theta1, a constant k and a part r, in any of the ways to write each thing.
std::string any_expression(Random& random, int depth) {
  const auto one_of = [&](const Words& words) { return words[random.bits() % words.size()]; };
  if (depth == 0) {
    return one_of({"a", "theta1", "θ₁", "theta_1", "k", "r", "pi", "π", "Math.PI", "np.pi", "2",
                   ".5", "1.5e-1", "2a", "πa", "a²"});
  }
  const Words operands{any_expression(random, depth - 1), any_expression(random, depth - 1)};
  const formula::Function& function =
      formula::functions()[random.bits() % formula::functions().size()];
  if (function.is_public() && random.uniform() < 0.5) {
    Words names;
    for (std::string_view rest = function.names; !rest.empty();)
      names.emplace_back(formula::take_word(rest));
    if (function.arity == formula::Arity::kThree)
      return one_of(names) + filled("($0, $1, $0)", operands);
    return one_of(names) +
           filled(function.arity == formula::Arity::kOne ? "($0)" : "($0, $1)", operands);
  }
  return filled(
      one_of({"$0 + $1", "$0 − $1", "$0*$1", "$0 × $1", "($0) .* $1", "($0)/($1)", "($0)($1)",
              "k($0 + 1)", "-$0", "($0)^2", "($0)**-1", "√($0)", "e^($0)", "e ^ ($0)", "e**($0)",
              "(e)^($0)", "Math.E ** ($0)", "normal_lpdf($0 | $1, 2)"}),
      operands);
}

TEST_CASE("a formula and a model read one expression alike", "[model]") {
  int finite = 0;
  for (std::uint64_t seed = 0; seed < 1000; ++seed) {
    Random random(seed);
    const std::string text =
        "r = k*a; " + any_expression(random, 1 + static_cast<int>(seed % 3)) + " - a^2 - theta1^2";
    CAPTURE(seed, text);
    const Vector point{0.1 + random.uniform(), 0.1 + random.uniform()};
    const Vector plain =
        value_and_gradient(compile_formula({text, {"a", "theta1"}, {{"k", 0.7}}}), point);
    // A model refuses a constant that is undefined, such as acos(2), where a formula has no
    // density.
    if (!std::all_of(plain.begin(), plain.end(), [](double x) { return std::isfinite(x); }))
      continue;
    const Formula as_model =
        compile_formula({"a ~ flat(); theta1 ~ flat(); " + text, {}, {{"k", 0.7}}});
    CHECK(mismatch(value_and_gradient(as_model, point), plain) < 1e-12);
    ++finite;
  }
  CHECK(finite > 800);
}

TEST_CASE("a damaged model compiles, or is refused with a place inside it", "[model]") {
  const Words marks{"~", "[", "]", "(", ")", ":",   ",", ";", "\n", "|", "\"", "`",   "<-", "==",
                    "=", "-", "g", "X", "a", "1:2", "0", " ", "#",  "'", "b",  "sum", "[g]"};
  int compiled = 0;
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    Generator generator(seed, 5);
    Random random(seed, 1);
    for (int trial = 0; trial < 20; ++trial) {
      std::string text = generator.shuffled_model();
      const std::size_t at = random.bits() % text.size();
      const std::size_t length = random.bits() % 3;
      text.replace(at, length, marks[random.bits() % marks.size()]);
      CAPTURE(text);
      try {
        const Formula formula = model(text, generator.data);
        value_and_gradient(formula, Vector(formula.target->dimension(), 0.5));
        ++compiled;
      } catch (const FormulaError& error) {
        CHECK(error.start() < error.end());
        CHECK(error.end() <= text.size());
      }
    }
  }
  CHECK(compiled > 20);
}

}  // namespace
}  // namespace mhmc::test
