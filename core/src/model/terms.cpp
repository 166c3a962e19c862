#include "model/terms.hpp"

#include <algorithm>
#include <optional>

namespace mhmc::formula {
namespace {

/// Visits a node, and the operands of each node for which `visit` gives true. A part stands for
/// its definition.
template <class Visit>
void descend(ModelScope& scope, SyntaxId top, Visit visit) {
  const std::vector<Syntax>& nodes = scope.model.tree.nodes;
  std::vector<bool> seen(nodes.size());
  for (std::vector<SyntaxId> pending{top}; !pending.empty();) {
    const SyntaxId id = pending.back();
    pending.pop_back();
    if (seen[id] || scope.model.is_given[id]) continue;
    seen[id] = true;
    const Name* name = is_name(nodes[id]) ? scope.find(nodes[id].place) : nullptr;
    if (name != nullptr && name->role == Role::kPart &&
        scope.datum_named(nodes[id].place) == nullptr) {
      pending.push_back(nodes[name->statement].operands[0]);
    } else if (visit(id)) {
      pending.insert(pending.end(), nodes[id].operands.rbegin(), nodes[id].operands.rend());
    }
  }
}

/// Arithmetic on data may be either: a sum of squares can be a normal likelihood, or a prior that
/// ties neighbours together. So only the density of data is known to be a likelihood.
TermKind kind_of_summand(ModelScope& scope, SyntaxId summand) {
  const auto node_of = [&](SyntaxId id) { return scope.graph[scope.model.nodes[id]]; };
  bool observes = false;
  bool has_prior = false;
  bool has_tail = false;
  bool has_doubt = false;
  descend(scope, summand, [&](SyntaxId id) {
    const Syntax& node = scope.model.tree.nodes[id];
    has_doubt |= is_name(node) && scope.datum_named(node.place) != nullptr;
    if (node.form != Form::kDensity || node_of(id).is_data) return true;
    const Node left = node_of(node.operands[0]);
    const bool names_data = !data_under(scope, node.operands[0]).empty();
    if (left.is_data && names_data && (node.of_cdf == nullptr || left.length > 0)) {
      observes = true;
    } else if (node.of_cdf != nullptr && !names_data) {
      // It truncates a prior or a likelihood, whichever stands beside it.
      has_tail = true;
    } else if (!left.is_data && !names_data && left.length == node_of(id).length) {
      has_prior = true;
    } else {
      has_doubt = true;
    }
    return false;
  });
  if (observes) return has_prior ? TermKind::kUnclear : TermKind::kLikelihood;
  return has_doubt || (has_tail && !has_prior) ? TermKind::kUnclear : TermKind::kPrior;
}

}  // namespace

std::vector<const Datum*> data_under(ModelScope& scope, SyntaxId id) {
  std::vector<const Datum*> data;
  descend(scope, id, [&](SyntaxId each) {
    const Syntax& node = scope.model.tree.nodes[each];
    const Datum* datum = is_name(node) ? scope.datum_named(node.place) : nullptr;
    if (datum != nullptr && std::count(data.begin(), data.end(), datum) == 0) data.push_back(datum);
    return true;
  });
  return data;
}

TermKind kind_of_term(ModelScope& scope, SyntaxId statement) {
  std::optional<TermKind> kind;
  descend(scope, scope.model.tree.nodes[statement].operands[0], [&](SyntaxId id) {
    const Form form = scope.model.tree.nodes[id].form;
    if (form == Form::kAdd || form == Form::kSubtract || form == Form::kNegate) return true;
    if (scope.graph[scope.model.nodes[id]].is_data) return false;
    const TermKind own = kind_of_summand(scope, id);
    kind = kind.value_or(own) == own ? own : TermKind::kUnclear;
    return false;
  });
  return kind.value_or(TermKind::kPrior);
}

}  // namespace mhmc::formula
