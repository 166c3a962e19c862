#include "model/effects.hpp"

#include <algorithm>
#include <optional>
#include <string_view>

namespace mhmc::formula {
namespace {

/// The part of a product that is one number. The graph keeps it in front.
NodeId scalar_factor(const Graph& graph, NodeId id) {
  const Node& node = graph[id];
  if (node.length == 0) return id;
  const bool is_product =
      node.operation == Operation::kMultiply || node.operation == Operation::kAbsorbingMultiply;
  return is_product && graph[node.a].length == 0 ? node.a : Graph::kOne;
}

/// How a model uses a vector of parameters, apart from giving it a prior.
struct Uses {
  bool is_indexed_by_rows = false;
  /// What it is multiplied by, if that is the same everywhere.
  std::optional<NodeId> multiplier;
  /// As in lambda*z, or in discrimination[item]*ability[person].
  bool meets_other_vector = false;
};

class EffectFinder {
 public:
  explicit EffectFinder(Posterior& posterior)
      : posterior_(posterior),
        graph_(posterior.graph),
        scope_(posterior.scope),
        syntax_(posterior.tree.nodes),
        nodes_(scope_.model.nodes),
        dimension_(posterior.names.size()),
        parents_(syntax_.size()),
        holds_vector_(graph_.size()) {
    for (NodeId id = 0; id < graph_.size(); ++id) {
      const Node& node = graph_[id];
      if (node.length == 0 || node.is_data) continue;
      holds_vector_[id] = node.operation == Operation::kCoordinate || holds_vector_[node.a] ||
                          holds_vector_[node.b];
    }
    for (SyntaxId id = 0; id < syntax_.size(); ++id) {
      for (const SyntaxId operand : syntax_[id].operands) parents_[operand] = id;
    }
  }

  GroupEffects find() {
    std::vector<NodeId> noises;
    for (const Syntax& statement : syntax_) {
      if (statement.form != Form::kTilde) continue;
      if (posterior_.leaves_out(statement.operands[0])) continue;
      if (graph_[nodes_[statement.operands[0]]].is_data) {
        noises.push_back(noise_of(statement));
      } else if (!add_prior(statement)) {
        return {};
      }
    }
    if (!noises.empty() && std::equal(noises.begin() + 1, noises.end(), noises.begin())) {
      found_.outputs.push_back({noises[0], 4 * dimension_});
    }
    return std::move(found_);
  }

 private:
  /// The scale of a location-scale distribution, which is its last argument.
  NodeId noise_of(const Syntax& tilde) const {
    const Distribution& distribution = *tilde.distribution;
    const std::size_t arity = distribution.arity();
    const bool has_scale = arity >= 2 && !distribution.support->is_discrete &&
                           distribution.arguments[arity - 2].domain == &kReal &&
                           distribution.arguments[arity - 1].domain == &kPositive;
    return has_scale ? scalar_factor(graph_, nodes_[tilde.operands[arity]]) : Graph::kOne;
  }

  /// Follows one mention of a vector out through its indices, to the top of the product it is in.
  void add_use(SyntaxId id, Uses& uses) const {
    const auto is_first_operand = [&] { return syntax_[parents_[id]].operands[0] == id; };
    while (syntax_[parents_[id]].form == Form::kIndex && is_first_operand()) {
      id = parents_[id];
      uses.is_indexed_by_rows |= graph_[nodes_[id]].length > 1;
    }
    for (;; id = parents_[id]) {
      const Syntax& parent = syntax_[parents_[id]];
      const bool scales = parent.form == Form::kMultiply || parent.form == Form::kNegate ||
                          (parent.form == Form::kDivide && is_first_operand());
      if (!scales) break;
      for (const SyntaxId operand : parent.operands) {
        uses.meets_other_vector |= operand != id && holds_vector_[nodes_[operand]];
      }
    }
    const bool is_vector = graph_[nodes_[id]].length > 0;
    const NodeId factor = is_vector ? scalar_factor(graph_, nodes_[id]) : Graph::kOne;
    uses.multiplier = uses.multiplier.value_or(factor) == factor ? factor : Graph::kOne;
  }

  Uses uses_of(NodeId vector, SyntaxId declaration) const {
    Uses uses;
    for (SyntaxId id = 0; id < syntax_.size(); ++id) {
      const Name* name = is_name(syntax_[id]) ? scope_.find(syntax_[id].place) : nullptr;
      if (name != nullptr && name->role == Role::kCoordinate && nodes_[id] == vector &&
          parents_[id] != declaration && !posterior_.leaves_out(id)) {
        add_use(id, uses);
      }
    }
    return uses;
  }

  /// False if the parameter is a vector whose scale rescaling could not follow.
  bool add_prior(const Syntax& tilde) {
    const NodeId parameter = nodes_[tilde.operands[0]];
    const std::uint32_t first = graph_[parameter].a;
    const std::uint32_t count = graph_[parameter].length;
    const auto write = [&](NodeId node, std::uint32_t vector) {
      found_.outputs.push_back(
          {count > 0 ? graph_.broadcast(node, count) : node, vector * dimension_ + first});
    };
    const std::string_view name = tilde.distribution->name;
    const bool is_normal = name == "normal" || name == "std_normal";
    const NodeId mean = name == "normal" ? nodes_[tilde.operands[1]] : Graph::kZero;
    if (is_normal) {
      write(mean, 1);
      write(name == "normal" ? nodes_[tilde.operands[2]] : Graph::kOne, 2);
    }
    if (count < 2) return true;

    const bool has_hyperparameters =
        std::any_of(tilde.operands.begin() + 1, tilde.operands.end(),
                    [&](SyntaxId argument) { return !graph_[nodes_[argument]].is_data; });
    const Uses uses = uses_of(parameter, tilde.operands[0]);
    if ((has_hyperparameters && !is_normal) || uses.meets_other_vector) return false;
    const NodeId multiplier = uses.multiplier.value_or(Graph::kOne);
    const bool is_non_centred = !graph_[multiplier].is_data && mean == Graph::kZero;
    if (is_non_centred && !is_normal) return false;
    if (is_non_centred) write(multiplier, 3);
    if (has_hyperparameters || is_non_centred || uses.is_indexed_by_rows) {
      found_.vectors.push_back({first, count});
    }
    return true;
  }

  const Posterior& posterior_;
  Graph& graph_;
  ModelScope& scope_;
  const std::vector<Syntax>& syntax_;
  /// The graph's node of each node of the syntax.
  const std::vector<NodeId>& nodes_;
  std::uint32_t dimension_;
  std::vector<SyntaxId> parents_;
  /// Whether a node's rows depend on the elements of a vector of parameters.
  std::vector<bool> holds_vector_;
  GroupEffects found_;
};

}  // namespace

GroupEffects find_group_effects(Posterior& posterior) { return EffectFinder(posterior).find(); }

}  // namespace mhmc::formula
