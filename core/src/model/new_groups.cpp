#include "model/new_groups.hpp"

#include <algorithm>
#include <set>

#include "model/terms.hpp"
#include "syntax/text.hpp"

namespace mhmc::formula {

/// The groups that an index names, spelt as the fit spells them.
Grouping NewGroups::groups_in(SyntaxId brackets, const Grouping& fitted) {
  const std::vector<SyntaxId>& operands = posterior_.tree.nodes[brackets].operands;
  const Place place = scope_.model.place_of(brackets);
  const std::vector<const Datum*> data = data_under(scope_, operands[1]);
  const auto given = std::find_if(data.begin(), data.end(),
                                  [&](const Datum* datum) { return scope_.is_new(*datum); });
  const Value index = given == data.end()
                          ? posterior_.scope.model.values[operands[1]]
                          : scope_.lower(scope_.model, operands[0] + 1, operands[1]);
  Grouping groups = group_by(index, scope_.graph, place);
  const Index places = places_of(groups.labels, index, fitted.labels, scope_.graph, place);
  Labels labels;
  for (std::size_t k = 0; k < places.size(); ++k) {
    if (places[k] < fitted.labels.size()) {
      groups.labels[k] = fitted.labels[places[k]];
    } else {
      labels.push_back(groups.labels[k]);
    }
  }
  if (!labels.empty()) unseen[*given] = labels;
  return groups;
}

/// The groups of the column that makes the vector, and then any others that it is indexed by.
std::shared_ptr<const Grouping> NewGroups::regroup(SyntaxId declaration, const Grouping& fitted) {
  Grouping groups = groups_in(declaration, fitted);
  const Index places = places_among(fitted.labels, groups.labels);
  // Groups that never repeat are the rows of their table, and so must follow a new table.
  if (fitted.repeats() && std::count(places.begin(), places.end(), fitted.labels.size()) == 0) {
    groups = fitted;
  }
  const std::size_t declared = groups.labels.size();
  std::set<std::string> listed(groups.labels.begin(), groups.labels.end());
  const Lowered& model = posterior_.scope.model;
  for (SyntaxId id = 0; id < model.tree.nodes.size(); ++id) {
    const Syntax& node = model.tree.nodes[id];
    if (node.form != Form::kIndex || scope_.model.is_given[id]) continue;
    const auto& indexed = model.values[node.operands[0]].groups;
    if (!indexed || indexed->index != fitted.index) continue;
    for (const std::string& label : groups_in(id, fitted).labels) {
      if (listed.insert(label).second) groups.labels.push_back(label);
    }
  }
  const bool is_table = fitted.repeats() || groups.rows.size() == declared;
  if (!is_table || groups.labels.size() > declared) {
    groups.order = Grouping::Order::kNone;
  } else if (groups.labels != fitted.labels) {
    groups.order = Grouping::Order::kNewData;
  }
  return std::make_shared<Grouping>(std::move(groups));
}

/// Argument `k` of a vector's prior, for the groups with these labels.
NodeId NewGroups::argument_for(const Labels& labels, SyntaxId tilde, std::size_t k,
                               const Grouping& fitted) {
  const Syntax& statement = posterior_.tree.nodes[tilde];
  const Place place{posterior_.tree.text, statement.spans[k]};
  Graph& graph = scope_.graph;
  Value value = scope_.model.values[statement.operands[k]];
  require_numbers(value, place);
  if (graph[value.node].length == 0) return value.node;
  const bool is_new = value.groups || scope_.is_new(value);
  if (!value.groups && is_new) {
    const auto groups = std::make_shared<Grouping>(groups_in(statement.operands[0], fitted));
    const Value vector{.node = graph.coordinate(0, groups->labels.size()), .groups = groups};
    value = {.node = collapse_to_groups(value, vector, graph, place).node, .groups = groups};
  }
  const Index places = is_new ? places_among(value.groups->labels, labels) : Index{};
  for (std::size_t n = 0; n < labels.size(); ++n) {
    if (is_new && places[n] < value.groups->labels.size()) continue;
    place.fail(
        "the new group \"%s\" draws its effect from this prior, which has no value for it. Give "
        "the new data the columns that are used here, beside that of %s.",
        excerpt_of(labels[n]).c_str(), excerpt_of(fitted.index).c_str());
  }
  return graph.gather(value.node, places);
}

Value NewGroups::remake(const Name& parameter, const Value& fitted) {
  if (!fitted.groups) return fitted;
  const Syntax& tilde = posterior_.tree.nodes[parameter.statement];
  std::shared_ptr<const Grouping>& groups = groupings_[fitted.groups->index];
  if (!groups) groups = regroup(tilde.operands[0], *fitted.groups);
  if (groups->order == Grouping::Order::kFitted) return fitted;

  const Node coordinates = scope_.graph[fitted.node];
  Vector vector{dimension, places_among(fitted.groups->labels, groups->labels), tilde.distribution};
  dimension += groups->labels.size();
  Labels labels;
  for (std::size_t k = 0; k < groups->labels.size(); ++k) {
    const bool is_seen = vector.origins[k] < coordinates.length;
    vector.origins[k] = is_seen ? coordinates.a + vector.origins[k] : kUnseen;
    if (!is_seen) labels.push_back(groups->labels[k]);
  }
  if (!labels.empty()) {
    const bool is_flat = tilde.distribution->simulator == nullptr;
    if (is_flat || posterior_.has_prior_term(fitted.node)) {
      fail_at(posterior_.tree.text, tilde.spans[0],
              is_flat ? "the new group \"%2\" cannot draw its effect from a flat prior, which is "
                        "improper. Give %1 a prior such as normal(m, tau)."
                      : "the new group \"%2\" cannot draw its effect, since a term with no \"~\" "
                        "may be part of the prior of %1. Write that prior with \"~\" alone.",
              labels[0]);
    }
    scope_.lower(scope_.model, tilde.operands[0] + 1, parameter.statement - 1);
    scope_.checked_operands(scope_.model, parameter.statement);
    for (std::size_t k = 1; k < tilde.operands.size(); ++k) {
      vector.arguments.push_back(argument_for(labels, parameter.statement, k, *fitted.groups));
    }
  }
  vectors.push_back(vector);
  return {.node = scope_.graph.coordinate(vector.first, groups->labels.size()), .groups = groups};
}

}  // namespace mhmc::formula
