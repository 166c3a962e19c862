// The order in which operations enter the graph is the order in which the gradient's terms are
// summed. Changing it changes the last bits, and with them the draws of a seed.
#include "formula/lowering.hpp"

#include "formula/parser.hpp"
#include "formula/spelling.hpp"
#include "formula/text.hpp"

namespace mhmc::formula {
namespace {

class Lowering {
 public:
  /// Names are looked up in `scope`, or without one in `arguments`.
  Lowering(const Tree& tree, Graph& graph, Scope* scope, const RuleArguments& arguments)
      : tree_(tree), graph_(graph), scope_(scope), arguments_(arguments) {}

  NodeId result() {
    for (const Syntax& node : tree_.nodes) values_.push_back(value_of(node));
    return values_.empty() ? Graph::kZero : values_.back();
  }

 private:
  NodeId first(const Syntax& node) const { return values_[node.operands.front()]; }
  NodeId last(const Syntax& node) const { return values_[node.operands.back()]; }

  NodeId value_of(const Syntax& node) {
    switch (node.form) {
      case Form::kNumber:
        return graph_.constant(node.number);
      case Form::kName:
      case Form::kNameBeforeBracket:
        if (scope_ != nullptr) return scope_->value_of(node.place, node.form != Form::kName);
        return node.place == "a" ? arguments_.a : node.place == "b" ? arguments_.b : arguments_.f;
      case Form::kNegate:
        return graph_.negate(first(node));
      case Form::kAdd:
        return graph_.add(first(node), last(node));
      case Form::kSubtract:
        return graph_.add(first(node), graph_.negate(last(node)));
      case Form::kMultiply:
        return graph_.multiply(first(node), last(node));
      case Form::kDivide:
        return graph_.divide(first(node), last(node));
      case Form::kPower:
        // x^2y can be read only one way, but e^2x is usually meant as e^(2x).
        if (!node.crowded.empty() && graph_.is_constant(first(node))) {
          fail_on_ambiguity(tree_.text, node.crowded, node.place);
        }
        return graph_.power(first(node), last(node));
      case Form::kCall:
        return call(node);
      case Form::kPart:
      case Form::kNumberPart:
        return scope_->define_part(node.place, first(node), node.form == Form::kNumberPart);
      case Form::kIncrement:
        return scope_->increment_part(node.place, first(node));
    }
    __builtin_unreachable();
  }

  NodeId call(const Syntax& node) {
    const Function& function = *node.function;
    const NodeId a = first(node);
    const NodeId b = last(node);
    const Syntax& inner = tree_.nodes[node.operands.front()];
    if (inner.form == Form::kCall && inner.function->logarithm != nullptr &&
        has_word(function.names, "log")) {
      return expand_rule(inner.function->logarithm, graph_, {first(inner), last(inner), a});
    }
    if (function.definition != nullptr) return expand_rule(function.definition, graph_, {a, b, a});
    return has_word(function.names, "pow") ? graph_.power(a, b) : graph_.call(function, a, b);
  }

  const Tree& tree_;
  Graph& graph_;
  Scope* scope_;
  RuleArguments arguments_;
  /// One for each node of the tree so far.
  std::vector<NodeId> values_;
};

}  // namespace

NodeId lower(const Tree& tree, Graph& graph, Scope& scope) {
  scope.add_parameters(tree.parameters);
  return Lowering(tree, graph, &scope, {}).result();
}

NodeId expand_rule(const char* rule, Graph& graph, const RuleArguments& arguments) {
  return Lowering(parse_rule(rule), graph, nullptr, arguments).result();
}

}  // namespace mhmc::formula
