#include "model/suspects.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <string>
#include <utility>

#include "syntax/spelling.hpp"
#include "syntax/text.hpp"

namespace mhmc::formula {
namespace {

/// Shorter names often differ by their case on purpose, as an intercept a and a column A do.
constexpr std::size_t kShortestWord = 4;

/// As "ctrl" is for "control": some of its letters in their order, beginning with the first.
bool abbreviates(const std::string& part, const std::string& whole) {
  constexpr std::size_t kFewestLetters = 3;
  std::size_t matched = 0;
  for (const char letter : whole)
    matched += matched < part.size() && part[matched] == letter ? 1 : 0;
  return matched == part.size() && matched >= kFewestLetters && part[0] == whole[0];
}

struct Review {
  /// Nodes of the tree, each with a flag that says how it was reached.
  using Steps = std::vector<std::pair<SyntaxId, bool>>;

  /// Goes down the tree and into its parts. `visit(id, flag)` gives the steps to take next.
  template <class Visit>
  void walk(Steps pending, Visit visit) {
    std::set<Steps::value_type> seen;
    while (!pending.empty()) {
      const auto [id, flag] = pending.back();
      pending.pop_back();
      if (!seen.emplace(id, flag).second) continue;
      const Name* name = is_name(nodes[id]) ? scope.find(nodes[id].place) : nullptr;
      if (name != nullptr && name->role == Role::kPart) {
        pending.emplace_back(nodes[name->statement].operands[0], flag);
      } else {
        for (const auto& step : visit(id, flag)) pending.push_back(step);
      }
    }
  }

  const Node& node_of(SyntaxId id) const { return scope.graph[scope.model.nodes[id]]; }
  void warn(std::string_view place, const char* pattern, std::string_view second = {}) {
    warn_at(formula.warnings, kSuspectStatement, scope.model.tree.text, place, pattern, second);
  }

  /// The expressions that are added to the log density, as the first steps of a walk.
  Steps terms() const {
    Steps steps;
    for (const Syntax& node : nodes) {
      if (node.form == Form::kTerm) steps.emplace_back(node.operands[0], false);
    }
    return steps;
  }

  void unbounded_arguments();
  std::string_view likely_column(const Name& parameter) const;
  void misspelt_columns();
  std::map<std::string_view, bool> columns_without_coefficients();
  void shadowed_parameters();
  bool repeats_for_each_group(SyntaxId density);
  void repeated_priors();
  Steps added_densities();
  void columns_observed_twice();
  void added_probabilities();
  void empty_indicators();
  void merged_groups();

  ModelScope& scope;
  Formula& formula;
  const std::vector<Syntax>& nodes = scope.model.tree.nodes;
};

/// A parameter can leave the domain of an argument, as an sd with "s ~ cauchy(0, 5)" can. In Stan
/// its declaration would bound it.
void Review::unbounded_arguments() {
  for (const Syntax& node : nodes) {
    if (node.form != Form::kTilde && node.form != Form::kDensity) continue;
    for (std::size_t k = 1; k < node.operands.size(); ++k) {
      const Domain& domain = *node.distribution->arguments[k - 1].domain;
      Node argument = node_of(node.operands[k]);
      if (argument.operation == Operation::kGather) argument = scope.graph[argument.a];
      if (argument.operation != Operation::kCoordinate ||
          (formula.lower[argument.a] >= domain.lower && formula.upper[argument.a] <= domain.upper))
        continue;
      warn(node.spans[k], domain.upper == 1
                              ? "\"%1\" must be from 0 to 1 here, but its prior lets it leave. "
                                "Give it one such as beta or uniform(0, 1)."
                              : "\"%1\" must be positive here, but its prior lets it be negative. "
                                "Give it one such as half_normal, half_cauchy or exponential.");
    }
  }
}

/// The column that a parameter's name resembles. A loose likeness counts if nothing uses the
/// parameter.
std::string_view Review::likely_column(const Name& parameter) const {
  const std::string_view similar = scope.similar_datum(parameter.spelling);
  if (!similar.empty() || parameter.is_used) return similar;
  const std::string own = letters_of(parameter.spelling);
  for (const Datum* datum : scope.data()) {
    const std::string other = letters_of(datum->name);
    if (abbreviates(own, other) || abbreviates(other, own)) return datum->name;
  }
  return {};
}

/// A misspelt column on the left of "~" makes a parameter, and its data go unobserved.
void Review::misspelt_columns() {
  const std::vector<const Datum*> used = scope.used_data();
  for (const Name& name : scope.names()) {
    if (name.role != Role::kCoordinate) continue;
    const std::string_view column = likely_column(name);
    const auto observes = [&](const Observation& each) { return each.texts[0] == column; };
    if (column.empty() ||
        std::any_of(formula.observations.begin(), formula.observations.end(), observes))
      continue;
    const bool is_idle = std::count(used.begin(), used.end(), scope.find_datum(column)) == 0;
    const bool has_same_letters = letters_of(column) == letters_of(name.spelling);
    if (name.is_used ? is_idle && has_same_letters && column.size() >= kShortestWord
                     : is_idle || has_same_letters) {
      warn(name.spelling,
           "\"%1\" is not in the data, so it is a parameter. If you meant the column, write `%2`. "
           "If not, give the parameter a name less like it.",
           column);
    }
  }
}

/// The columns that enter a distribution's arguments with no parameter to scale them, and whether
/// each is multiplied by other columns there.
std::map<std::string_view, bool> Review::columns_without_coefficients() {
  Steps arguments;
  for (const Syntax& node : nodes) {
    if (node.form != Form::kTilde && node.form != Form::kDensity) continue;
    for (std::size_t k = 1; k < node.operands.size(); ++k)
      arguments.emplace_back(node.operands[k], false);
  }
  std::map<std::string_view, bool> columns;
  walk(arguments, [&](SyntaxId id, bool is_factor) {
    const Syntax& node = nodes[id];
    if (is_name(node)) columns[node.place] |= is_factor;
    const bool scales = node.form == Form::kMultiply || node.form == Form::kDivide;
    Steps steps;
    if (node.form == Form::kReduction || (scales && !node_of(id).is_data)) return steps;
    const auto is_column = [&](SyntaxId operand) { return node_of(operand).length > 0; };
    is_factor =
        is_factor || (scales && std::all_of(node.operands.begin(), node.operands.end(), is_column));
    for (const SyntaxId operand : node.operands) steps.emplace_back(operand, is_factor);
    return steps;
  });
  return columns;
}

/// A column that has a parameter's name turns its prior into an observation. A model may also
/// observe a predictor on purpose, but then the predictor has a coefficient or an unknown mean.
void Review::shadowed_parameters() {
  const std::map<std::string_view, bool> bare = columns_without_coefficients();
  for (const Syntax& tilde : nodes) {
    if (tilde.form != Form::kTilde || !node_of(tilde.operands[0]).is_data) continue;
    const auto is_data = [&](SyntaxId id) { return node_of(id).is_data; };
    if (std::all_of(tilde.operands.begin(), tilde.operands.end(), is_data)) {
      warn(
          tilde.spans[0],
          "\"%1\" is data and so are the arguments, so this statement has no effect. If one of its "
          "names is to be a parameter, give that a name that no column or part has.");
      continue;
    }
    const Syntax& left = nodes[tilde.operands[0]];
    const bool is_indexed = left.form == Form::kIndex;
    const Syntax& name = is_indexed ? nodes[left.operands[0]] : left;
    const auto use = bare.find(name.place);
    const auto has_rows = [&](SyntaxId id) { return node_of(id).length > 0; };
    if (!is_name(name) || use == bare.end() || tilde.distribution->support->is_discrete ||
        std::any_of(tilde.operands.begin() + 1, tilde.operands.end(), has_rows)) {
      continue;
    }
    const bool is_grouped = is_indexed && !scope.model.values[left.operands[1]].sources.empty();
    const bool has_unknown_mean = tilde.operands.size() > 2 && !is_data(tilde.operands[1]);
    if (use->second || is_grouped || !has_unknown_mean) {
      warn(name.place,
           "\"%1\" is in the data, so this statement observes it, and the other statements use the "
           "data's values. If it is a prior, give the parameter a name that the data do not have.");
    }
  }
}

/// As normal_lpdf(a[group] | 0, tau) does, which has the same term in each row of a group.
bool Review::repeats_for_each_group(SyntaxId density) {
  const Node left = node_of(nodes[density].operands[0]);
  if (left.operation != Operation::kGather || left.length <= scope.graph[left.a].length)
    return false;
  const Index partners =
      first_rows_of(scope.graph.columns.indices[left.index], scope.graph[left.a].length);
  return !differing_row(scope.graph, scope.model.nodes[density], partners);
}

/// A prior that is added to a vector is added to each of its rows, and their sum counts it as
/// often.
void Review::repeated_priors() {
  walk(terms(), [&](SyntaxId id, bool is_spread) {
    const Syntax& node = nodes[id];
    if (node.form == Form::kDensity && node.of_cdf == nullptr &&
        !node_of(node.operands[0]).is_data) {
      if (is_spread) {
        warn(node.spans[0],
             "the density of \"%1\" is added to each row, so it counts once for each. Move it "
             "outside the sum( ) over rows.");
      } else if (repeats_for_each_group(id)) {
        warn(node.spans[0],
             "the density of \"%1\" counts once for each row of a group. To count it once for each "
             "group, leave out the index.");
      }
    }
    const bool adds = node.form == Form::kAdd || node.form == Form::kSubtract ||
                      (node.form == Form::kCall && node.function->is("logsumexp"));
    const bool sums = node.form == Form::kReduction && node.place == "sum";
    Steps steps;
    for (const SyntaxId operand : node.operands) {
      // A factor on the density itself may be 1/n, which shares it out over the rows.
      const bool weighs =
          node.form == Form::kMultiply && !is_spread && nodes[operand].form != Form::kDensity;
      if (!adds && !sums && !weighs && node.form != Form::kNegate) continue;
      const bool spreads = adds && node_of(id).length > 1 && node_of(operand).length == 0;
      steps.emplace_back(operand, is_spread || spreads);
    }
    return steps;
  });
}

/// The densities and distribution functions in the terms, and whether each is within a function
/// such as log. One that is subtracted corrects another, and is left out.
Review::Steps Review::added_densities() {
  Steps densities;
  walk(terms(), [&](SyntaxId id, bool is_within) {
    const Syntax& node = nodes[id];
    Steps steps;
    if (node.form == Form::kDensity) {
      densities.emplace_back(id, is_within);
    } else if (node.form == Form::kSubtract) {
      steps.emplace_back(node.operands[0], is_within);
    } else if (node.form != Form::kNegate) {
      const bool is_linear =
          node.form == Form::kAdd || node.form == Form::kMultiply || node.form == Form::kReduction;
      for (const SyntaxId operand : node.operands)
        steps.emplace_back(operand, is_within || !is_linear);
    }
    return steps;
  });
  return densities;
}

/// A likelihood for censored rows or a mixture replaces the "~", and is easily written beside it.
void Review::columns_observed_twice() {
  std::set<std::string_view> observed;
  const auto check = [&](const Syntax& node) {
    const SyntaxId left = node.operands[0];
    if (!is_name(nodes[left]) || !node_of(left).is_data || node_of(left).length == 0) return;
    if (observed.erase(nodes[left].place) > 0) {
      warn(node.spans[0],
           "\"%1\" is observed here and by another statement's \"~\", so its rows count twice. "
           "Keep one likelihood for it.");
    } else if (node.form == Form::kTilde) {
      observed.insert(nodes[left].place);
    }
  };
  for (const Syntax& node : nodes) {
    if (node.form == Form::kTilde) check(node);
  }
  for (const auto& density : added_densities()) check(nodes[density.first]);
}

/// A term such as normal_cdf(y | m, s) lacks its logarithm.
void Review::added_probabilities() {
  for (const auto& [id, is_within] : added_densities()) {
    if (is_within || !nodes[id].place.ends_with("_cdf")) continue;
    warn(nodes[id].place,
         "%1 is a probability, but it is added to the log density. Write _lcdf for its logarithm, "
         "or _lccdf for that of the upper tail.");
  }
}

/// In b*(sex == 0), where the column holds 1 and 2, the data say nothing of b.
void Review::empty_indicators() {
  for (const Syntax& product : nodes) {
    for (std::size_t k = 0; product.form == Form::kMultiply && k < 2; ++k) {
      const Syntax& test = nodes[product.operands[k]];
      const Node indicator = node_of(product.operands[k]);
      if (test.form != Form::kCall || !has_word("_== _!=", test.function->names) ||
          !indicator.is_data || indicator.length < 2 ||
          node_of(product.operands[1 - k]).operation != Operation::kCoordinate) {
        continue;
      }
      const NodeId count = scope.graph.sum(scope.model.nodes[product.operands[k]], 1);
      if (scope.graph[count].value != (test.function->is("_==") ? 0 : indicator.length)) continue;
      warn(test.place,
           "the two sides are equal in no row, so the coefficient tells no rows apart. Check how "
           "the "
           "column is coded.");
    }
  }
}

/// R writes crossed groups as s*c and nested ones as s/c. Here that is arithmetic, and 1*2 is 2*1.
void Review::merged_groups() {
  for (const Syntax& tilde : nodes) {
    if (tilde.form != Form::kTilde || nodes[tilde.operands[0]].form != Form::kIndex) continue;
    const Syntax& index = nodes[nodes[tilde.operands[0]].operands[1]];
    const auto& groups = scope.model.values[tilde.operands[0]].groups;
    if (!groups || (index.form != Form::kMultiply && index.form != Form::kDivide)) continue;
    const auto is_column = [&](SyntaxId id) {
      return is_name(nodes[id]) && node_of(id).length > 0;
    };
    // A group 0 gathers rows on purpose, as the controls in treated*dose.
    if (!std::all_of(index.operands.begin(), index.operands.end(), is_column) ||
        groups->labels[0] == "0" ||
        !differing_row(scope.graph, scope.model.nodes[index.operands[0]],
                       first_rows_of(groups->rows, groups->labels.size()))) {
      continue;
    }
    warn(groups->index,
         "%1 is arithmetic, and puts different pairs in one group. For nested or crossed groups, "
         "give the data a column that joins both labels, such as \"A/1\", and index by it.");
  }
}

}  // namespace

void warn_of_suspects(ModelScope& scope, Formula& formula) {
  Review review{scope, formula};
  review.misspelt_columns();
  review.shadowed_parameters();
  review.repeated_priors();
  review.columns_observed_twice();
  review.added_probabilities();
  review.empty_indicators();
  review.merged_groups();
  review.unbounded_arguments();
}

}  // namespace mhmc::formula
