#include "model/posterior.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "graph/comments.hpp"
#include "graph/lowering.hpp"
#include "model/statements.hpp"
#include "model/suspects.hpp"
#include "syntax/spelling.hpp"
#include "syntax/text.hpp"
#include "validation.hpp"

namespace mhmc::formula {
namespace {

bool is_flat(const Syntax& tilde) { return tilde.distribution->simulator == nullptr; }

/// Marks the nodes that `result` depends on. The walk stops at gathers from a parameter, of which
/// the caller checks each element.
std::vector<bool> dependencies_of(const Graph& graph, NodeId result) {
  std::vector<bool> reached(result + 1);
  reached[result] = true;
  for (NodeId id = result; id > Graph::kOne; --id) {
    const Node& node = graph[id];
    if (!reached[id] || !has_operands(node.operation) || node.is_data) continue;
    if (node.operation != Operation::kGather || graph[node.a].operation != Operation::kCoordinate) {
      reached[node.a] = reached[node.b] = true;
    }
  }
  return reached;
}

/// Marks the coordinates that `result` depends on.
std::vector<bool> coordinates_of(const Graph& graph, NodeId result, std::size_t dimension) {
  std::vector<bool> informed(dimension);
  const std::vector<bool> reached = dependencies_of(graph, result);
  for (NodeId id = 0; id < reached.size(); ++id) {
    const Node& node = graph[id];
    if (reached[id] && node.operation == Operation::kCoordinate) {
      std::fill_n(informed.begin() + node.a, std::max(node.length, 1U), true);
    } else if (reached[id] && node.operation == Operation::kGather &&
               graph[node.a].operation == Operation::kCoordinate) {
      for (const std::uint32_t place : graph.columns.indices[node.index])
        informed[graph[node.a].a + place] = true;
    }
  }
  return informed;
}

}  // namespace

Posterior::Posterior(const FormulaSettings& settings)
    : tree(parse_model(source_of(settings))),
      scope(tree, settings, graph),
      is_prior_(settings.prior) {
  if (!settings.variables.empty()) {
    fail_option({"variables"}, " is given, but a model names its own parameters. Remove it.");
  }
  for (SyntaxId id = 0; id < tree.nodes.size(); ++id) {
    if (is_statement(tree.nodes[id])) statements_.push_back({first_node_of(tree, id), id});
  }
  name_parts(settings);
  for (Statement& statement : statements_) name_parameter(statement);
  for (const Statement& statement : statements_) size_parameter(statement);
  formula.lower.resize(names.size());
  formula.upper.resize(names.size());
  for (Statement& statement : statements_) {
    const NodeId term = term_of(statement);
    if (graph.is_constant(term) && !std::isfinite(graph[term].value)) {
      scope.model.place_of(statement.last).fail("this has no finite log density.");
    }
    if (term != Graph::kZero) log_density = graph.add(log_density, term);
  }
  require_data_in_support();
  if (names.empty()) {
    fail_at(tree.text, tree.text,
            "there is no parameter. Give one a prior, as in \"mu ~ normal(0, 1)\".");
  }
  formula.constants = scope.constants();
  for (const Datum* datum : scope.used_data()) formula.used_data.push_back(datum->name);
  formula.warnings = scope.alignment.warnings();
  report_unused(settings);
  warn_of_suspects(scope, formula);
  warn_of_comments(tree.text, tokenize(tree.text, true), true, scope, formula.warnings);
  require_proper();
}

bool Posterior::has_prior_term(NodeId parameter) const {
  const std::uint32_t first = graph[parameter].a;
  const std::uint32_t count = std::max(graph[parameter].length, 1U);
  return std::any_of(terms.begin(), terms.end(), [&](const Term& term) {
    if (term.kind == TermKind::kLikelihood) return false;
    const std::vector<bool> informed = coordinates_of(graph, term.node, names.size());
    return std::count(informed.begin() + first, informed.begin() + first + count, true) > 0;
  });
}

bool Posterior::leaves_out(SyntaxId id) const {
  return std::partition_point(statements_.begin(), statements_.end(),
                              [&](const Statement& each) { return each.last < id; })
      ->is_left_out;
}

void Posterior::name_parts(const FormulaSettings& settings) {
  for (const Constant& constant : settings.constants) {
    if (scope.find_datum(constant.name) == nullptr) continue;
    fail_option({"constants", constant.name},
                " has \"%1\", a name that is already taken. Give each name once.");
  }
  for (const auto& [first, last, parameter, is_left_out] : statements_) {
    const Syntax& node = tree.nodes[last];
    if (node.form != Form::kPart && node.form != Form::kNumberPart) continue;
    Name* known = scope.find(node.place);
    if (known == nullptr && node.form == Form::kPart) {
      scope.add({.spelling = node.place, .role = Role::kPart, .statement = last});
    } else if (known == nullptr) {
      scope.add(
          {node.place, Role::kNumberPart, scope.lower(scope.model, first, last - 1).node, last});
    } else if (known->role == Role::kGivenConstant && node.form == Form::kNumberPart) {
      known->role = Role::kNumberPart;
    } else {
      fail_at(tree.text, node.place, "\"%1\" is set twice. Give each name one value.");
    }
  }
}

void Posterior::name_parameter(Statement& statement) {
  const Syntax& tilde = tree.nodes[statement.last];
  if (tilde.form != Form::kTilde) return;
  const Syntax& left = tree.nodes[tilde.operands[0]];
  const Syntax& name = left.form == Form::kIndex ? tree.nodes[left.operands[0]] : left;
  if (name.form != Form::kName || scope.find_datum(name.place) != nullptr) return;
  const Name* known = scope.find(name.place);
  if (known == nullptr) {
    statement.parameter = &scope.add(
        {.spelling = name.place, .role = Role::kCoordinate, .statement = statement.last});
  } else if (known->role == Role::kCoordinate) {
    if (left.form == Form::kName) scope.refuse_misspelt_datum({tree.text, name.place});
    fail_at(tree.text, name.place,
            "\"%1\" has a \"~\" already. Give a parameter one, and a vector one for all its "
            "elements, as in b[1:2] ~ ...");
  }
}

void Posterior::size_parameter(const Statement& statement) {
  if (statement.parameter == nullptr) return;
  const SyntaxId left = tree.nodes[statement.last].operands[0];
  const std::string name(statement.parameter->spelling);
  const std::size_t first = names.size();
  Value value;
  if (tree.nodes[left].form == Form::kName) {
    names.push_back(name);
    value.node = graph.coordinate(first);
  } else {
    const Place place = scope.model.place_of(left);
    const Value& index = scope.lower(scope.model, statement.first + 1, left - 1);
    const bool is_range = index.kind == Value::Kind::kRange;
    Grouping groups = group_by(index, graph, place);
    for (const Datum* source : index.sources) formula.grouping_data.push_back(source->name);
    const bool is_scalar = index.kind == Value::Kind::kText ||
                           (index.kind == Value::Kind::kNumbers && graph[index.node].length == 0);
    if (is_scalar || (is_range && groups.labels[0] != "1")) {
      fail_at(tree.text, place.span,
              "a vector is made whole. Write %2[1:4] for four, or %2[group] for one to each group.",
              name);
    }
    for (const std::string& label : groups.labels) {
      names.emplace_back(name).append("[").append(label) += ']';
    }
    value.node = graph.coordinate(first, groups.labels.size());
    scope.alignment.declare(groups);
    if (!is_range) value.groups = std::make_shared<Grouping>(std::move(groups));
  }
  require_count("The number of parameters", names.size(), kMaxDimension);
  scope.set_value(*statement.parameter, value);
}

NodeId Posterior::term_of(Statement& statement) {
  const Syntax& node = tree.nodes[statement.last];
  const Place place = scope.model.place_of(statement.last);
  if (node.form == Form::kTilde)
    return statement.parameter != nullptr ? prior(statement) : likelihood(statement);
  if (node.form != Form::kTerm) {
    // A part that nothing uses is still checked.
    scope.value_of(*scope.find(node.place), place);
    return Graph::kZero;
  }
  const Value& value = scope.lower(scope.model, statement.first, statement.last - 1);
  require_numbers(value, place);
  if (graph[value.node].length > 1) {
    place.fail(
        "this gives %u numbers, and the log density is one. Put sum( ) round each term that has "
        "rows. Keep priors out of those sums, or they would count once for each row.",
        graph[value.node].length);
  }
  const Term term{statement.last, kind_of_term(scope, statement.last), graph.sum(value.node, 1)};
  terms.push_back(term);
  if (is_prior_ && term.kind == TermKind::kUnclear) {
    fail_at(tree.text, place.span,
            "prior is true, but nothing says whether \"%1\" is part of the prior or of the "
            "likelihood. Write a likelihood with \"~\" or as one sum( ) of the data's _lpdf, and "
            "each prior as a statement of its own.");
  }
  statement.is_left_out = is_prior_ && term.kind == TermKind::kLikelihood;
  return statement.is_left_out ? Graph::kZero : term.node;
}

NodeId Posterior::prior(const Statement& statement) {
  const Syntax& tilde = tree.nodes[statement.last];
  const Distribution& distribution = *tilde.distribution;
  const Value parameter = scope.value_of(*statement.parameter, {});
  const Node coordinates = graph[parameter.node];
  const std::string_view name = tree.nodes[statement.first].place;
  const Domain& support = *distribution.support;
  const auto refuse = [&](const char* advice) {
    scope.refuse_misspelt_datum({tree.text, name});
    fail_at(tree.text, name, advice);
  };
  if (support.is_discrete)
    refuse(
        "\"%1\" is not in the data, and a parameter cannot be discrete. Give the data a column of "
        "that name.");

  scope.model.values[tilde.operands[0]] = parameter;
  scope.model.nodes[tilde.operands[0]] = parameter.node;
  if (!is_flat(tilde)) scope.lower(scope.model, tilde.operands[0] + 1, statement.last - 1);
  for (std::size_t k = 1; k < tilde.operands.size(); ++k) {
    Value& argument = scope.model.values[tilde.operands[k]];
    argument = collapse_to_groups(argument, parameter, graph, {tree.text, tilde.spans[k]});
    scope.model.nodes[tilde.operands[k]] = argument.node;
    if (coordinates.length == 0 && graph[argument.node].length > 1) {
      refuse(
          "\"%1\" is not in the data, so it is one parameter, but its distribution has many rows. "
          "Give the data that column, or make a vector, as in %1[group] or %1[1:4].");
    }
  }
  scope.broadcast_operands(scope.model, statement.last, tilde.operands);
  const std::vector<NodeId> operands = scope.checked_operands(scope.model, statement.last);
  priors.push_back({&distribution, operands});

  std::vector<double> lower{support.lower};
  std::vector<double> upper{support.upper};
  if (&support == &kBetweenArguments) {
    if (!graph[operands[1]].is_data || !graph[operands[2]].is_data) {
      fail_at(tree.text, tilde.place,
              "a parameter's bounds cannot depend on other parameters. Scale a uniform(0, 1) in a "
              "part instead.");
    }
    lower = values_of(graph, operands[1]);
    upper = values_of(graph, operands[2]);
  }
  const std::size_t count = std::max(coordinates.length, 1U);
  for (std::size_t k = 0; k < count; ++k) {
    formula.lower[coordinates.a + k] = lower[k % lower.size()];
    formula.upper[coordinates.a + k] = upper[k % upper.size()];
    if (!(lower[k % lower.size()] < upper[k % upper.size()])) {
      fail_at(tree.text, tilde.place, "the lower bound must be less than the upper.");
    }
  }
  if (is_flat(tilde)) return Graph::kZero;
  const NodeId densities = formula::log_density(distribution, graph, operands, true);
  require_possible(densities, statement.last);
  return graph.sum(densities, count);
}

NodeId Posterior::likelihood(Statement& statement) {
  const Syntax& tilde = tree.nodes[statement.last];
  const Place left{tree.text, tilde.spans[0]};
  scope.lower(scope.model, statement.first, statement.last - 1);
  scope.broadcast_operands(scope.model, statement.last, tilde.operands);
  const std::vector<NodeId> operands = scope.checked_operands(scope.model, statement.last);
  if (!graph[operands[0]].is_data) {
    left.fail(
        "the left of \"~\" must be data or a new parameter, and this depends on parameters. To add "
        "its log density with no Jacobian, write sum(%s_lp%cf(... | ...)).",
        tilde.distribution->name, tilde.distribution->support->is_discrete ? 'm' : 'd');
  }
  observed.push_back(statement.last);
  Observation& observation = formula.observations.emplace_back();
  observation.distribution = tilde.distribution->name;
  Value arguments;
  std::uint32_t rows = 1;
  for (std::size_t k = 0; k < operands.size(); ++k) {
    observation.texts.emplace_back(tilde.spans[k]);
    if (k > 0) arguments.depend_on(scope.model.values[tilde.operands[k]]);
    rows = std::max(rows, graph[operands[k]].length);
  }
  for (const Datum* source : arguments.sources) observation.predictors.push_back(source->name);
  // The observed values do not matter to the prior, so they may be placeholders.
  statement.is_left_out = is_prior_;
  if (is_prior_) return Graph::kZero;
  require_within(*tilde.distribution->support, scope.model.values[tilde.operands[0]], operands,
                 graph, left);
  likelihoods.push_back({tilde.distribution, operands});
  const NodeId densities = formula::log_density(*tilde.distribution, graph, operands);
  require_possible(densities, statement.last);
  return graph.sum(densities, rows);
}

/// Fails if the data leave one of the `rows`, which the syntax node `id` adds up, with no finite
/// value. The error points at an infinite value in that row if there is one.
void Posterior::require_possible(NodeId rows, SyntaxId id) {
  const std::optional<std::size_t> row = first_impossible_row(graph, rows);
  if (!row) return;
  const std::vector<bool> reached = dependencies_of(graph, rows);
  for (SyntaxId k = 0; k < tree.nodes.size(); ++k) {
    const Value& value = scope.model.values[k];
    const Node node = graph[value.node];
    if (value.node > rows || !reached[value.node] || !node.is_data ||
        node.length != graph[rows].length)
      continue;
    const double x = values_of(graph, value.node)[*row];
    if (std::isfinite(x)) continue;
    scope.model.place_of(k).fail("this is %s%s, which leaves that row no finite log density.%s",
                                 std::isnan(x) ? "undefined"
                                 : x < 0       ? "-inf"
                                               : "inf",
                                 in_row(value, *row, 1).c_str(),
                                 line_of(value, *row, graph[value.node].length).c_str());
  }
  Value all;
  for (const SyntaxId operand : tree.nodes[id].operands) all.depend_on(scope.model.values[operand]);
  scope.model.place_of(id).fail(
      "there is no finite log density%s, whatever the parameters are. Correct that row, or change "
      "the model.%s",
      in_row(all, *row, 1).c_str(), line_of(all, *row, graph[rows].length).c_str());
}

/// Data outside the support of an _lpdf, or in an impossible row of a sum, are bad data, unless a
/// function such as logsumexp stands between it and the log density.
void Posterior::require_data_in_support() {
  std::vector<bool> is_added(graph.size());
  is_added[log_density] = true;
  for (NodeId id = log_density; id > Graph::kOne; --id) {
    const Node& node = graph[id];
    const bool passes = node.operation == Operation::kAdd || node.operation == Operation::kSum ||
                        node.operation == Operation::kMultiply;
    if (is_added[id] && passes) is_added[node.a] = is_added[node.b] = true;
  }
  for (SyntaxId id = 0; id < tree.nodes.size(); ++id) {
    const Syntax& node = tree.nodes[id];
    // A sign in front of a sum merges with its constant factor, and leaves only the rest added.
    const Node& value = graph[scope.model.nodes[id]];
    const bool is_scaled = node.form == Form::kReduction &&
                           value.operation == Operation::kMultiply && graph.is_constant(value.a);
    if (!is_added[is_scaled ? value.b : scope.model.nodes[id]]) continue;
    if (node.form == Form::kReduction && has_word("sum mean", node.place)) {
      require_possible(scope.model.nodes[node.operands[0]], id);
    }
    if (node.form != Form::kDensity || node.of_cdf != nullptr) continue;
    require_within(*node.distribution->support, scope.model.values[node.operands[0]],
                   scope.checked_operands(scope.model, id), graph, {tree.text, node.spans[0]});
  }
}

/// Fails if a parameter is unbounded and the log density does not depend on it.
void Posterior::require_proper() const {
  for (const Statement& statement : statements_) {
    const Syntax& tilde = tree.nodes[statement.last];
    if (!is_prior_ || statement.parameter == nullptr || !is_flat(tilde) ||
        has_prior_term(scope.model.nodes[tilde.operands[0]]))
      continue;
    fail(ErrorCode::kImproperDensity,
         "prior is true, but %s has a flat prior, which is improper without the observations and "
         "so has no draws. Give it a prior such as %s.",
         excerpt_of(tilde.spans[0]).c_str(),
         tilde.distribution->support == &kReal ? "normal(0, 10)" : "half_normal(10)");
  }
  const std::vector<bool> informed = coordinates_of(graph, log_density, names.size());
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (informed[i] || std::isfinite(formula.upper[i])) continue;
    fail(ErrorCode::kImproperDensity,
         "The posterior is improper: %s has a flat prior, and nothing else depends on it. Use it, "
         "remove it, or give it a prior such as normal(0, 1).",
         excerpt_of(names[i]).c_str());
  }
}

void Posterior::report_unused(const FormulaSettings& settings) {
  // A part that nothing uses may be there for derive, but a parameter may be a misspelt column.
  for (const Name& name : scope.names()) {
    if (name.is_used || name.role != Role::kCoordinate || !formula.observations.empty()) continue;
    scope.refuse_misspelt_datum({tree.text, name.spelling});
  }
  const bool observes = !observed.empty() || !terms.empty();
  if (!settings.data.empty() && !(observes && scope.uses_data())) {
    formula.warnings.push_back({"unused-data",
                                "The model observes none of its data, so the draws are from the "
                                "prior. Put a column on the left of a \"~\"."});
  }
}

}  // namespace mhmc::formula
