// The order in which operations enter the graph is the order in which the gradient's terms are
// summed. Changing it changes the last bits, and with them the draws of a seed.
#include "formula/lowering.hpp"

#include <array>
#include <numbers>

#include "formula/distributions.hpp"
#include "formula/parser.hpp"
#include "formula/spelling.hpp"
#include "formula/text.hpp"

namespace mhmc::formula {
namespace {

NodeId call(const Tree& tree, const Syntax& node, const std::vector<NodeId>& values, Graph& graph) {
  const Function& function = *node.function;
  const NodeId a = values[node.operands.front()];
  const NodeId b = values[node.operands.back()];
  const Syntax& inner = tree.nodes[node.operands.front()];
  if (inner.form == Form::kCall && inner.function->logarithm != nullptr &&
      has_word(function.names, "log")) {
    return expand_rule(inner.function->logarithm, graph,
                       {values[inner.operands.front()], values[inner.operands.back()], a});
  }
  if (function.definition != nullptr) return expand_rule(function.definition, graph, {a, b, a});
  if (has_word(function.names, "_times")) return graph.absorbing_multiply(a, b);
  return has_word(function.names, "pow") ? graph.power(a, b) : graph.call(function, a, b);
}

NodeId density(const Syntax& node, const std::vector<NodeId>& values, Graph& graph) {
  std::vector<NodeId> operands = node.operands;
  for (NodeId& operand : operands) operand = values[operand];
  return log_density(*node.distribution, graph, operands);
}

bool is_name(const Syntax& node) {
  return node.form == Form::kName || node.form == Form::kNameBeforeBracket;
}

}  // namespace

NodeId lower_operation(const Tree& tree, const Syntax& node, const std::vector<NodeId>& values,
                       Graph& graph) {
  if (node.form == Form::kNumber) return graph.constant(node.number);
  const NodeId a = values[node.operands.front()];
  const NodeId b = values[node.operands.back()];
  switch (node.form) {
    case Form::kNegate:
      return graph.negate(a);
    case Form::kAdd:
      return graph.add(a, b);
    case Form::kSubtract:
      return graph.add(a, graph.negate(b));
    case Form::kMultiply:
      return graph.multiply(a, b);
    case Form::kDivide:
      return graph.divide(a, b);
    case Form::kPower:
      // x^2y can be read only one way, but e^2x is usually meant as e^(2x).
      if (!node.crowded.empty() && graph.is_constant(a)) {
        fail_on_ambiguity(tree.text, node.crowded, node.place);
      }
      return graph.power(a, b);
    case Form::kDensity:
      return density(node, values, graph);
    default:
      return call(tree, node, values, graph);
  }
}

NodeId lower(const Tree& tree, Graph& graph, Scope& scope) {
  scope.add_parameters(tree.parameters);
  std::vector<NodeId> values;
  for (const Syntax& node : tree.nodes) {
    if (is_name(node)) {
      values.push_back(scope.value_of(node.place, node.form != Form::kName));
    } else if (node.form == Form::kIncrement) {
      values.push_back(scope.increment_part(node.place, values[node.operands[0]]));
    } else if (node.form == Form::kPart || node.form == Form::kNumberPart) {
      values.push_back(
          scope.define_part(node.place, values[node.operands[0]], node.form == Form::kNumberPart));
    } else {
      values.push_back(lower_operation(tree, node, values, graph));
    }
  }
  return values.empty() ? Graph::kZero : values.back();
}

NodeId expand_rule(const char* rule, Graph& graph, const RuleArguments& arguments) {
  const auto& [a, b, f, c, y] = arguments;
  const std::array<NodeId, 5> letters{a, b, f, c, y};
  const Tree tree = parse_rule(rule);
  std::vector<NodeId> values;
  values.reserve(tree.nodes.size());
  for (const Syntax& node : tree.nodes) {
    values.push_back(!is_name(node)       ? lower_operation(tree, node, values, graph)
                     : node.place == "pi" ? graph.constant(std::numbers::pi)
                                          : letters[std::string_view("abfcy").find(node.place)]);
  }
  return values.back();
}

}  // namespace mhmc::formula
