// The order in which operations enter the graph is the order in which the gradient's terms are
// summed. Changing it changes the last bits, and with them the draws of a seed.
#include "graph/lowering.hpp"

#include <algorithm>
#include <numbers>

#include "graph/logarithm.hpp"
#include "syntax/expression_parser.hpp"
#include "syntax/spelling.hpp"
#include "syntax/text.hpp"

namespace mhmc::formula {
namespace {

NodeId call(const Syntax& node, const std::vector<NodeId>& values, Graph& graph) {
  const Function& function = *node.function;
  const NodeId a = values[node.operands.front()];
  const NodeId last = values[node.operands.back()];
  const NodeId b = node.operands.size() == 3 ? values[node.operands[1]] : last;
  if (function.definition != nullptr) return expand_rule(function.definition, graph, {a, b, last});
  if (function.is("log")) return logarithm_of(graph, a);
  if (function.is("log1p")) return log1p_of(graph, a);
  if (function.is("_times")) return graph.absorbing_multiply(a, b);
  return function.is("pow") ? graph.power(a, b) : graph.call(function, a, b);
}

RuleArguments arguments_of(std::span<const NodeId> values) {
  const auto at = [&](std::size_t k) { return k < values.size() ? values[k] : Graph::kZero; };
  return {.a = at(1), .b = at(2), .c = at(3), .y = at(0)};
}

NodeId density(const Syntax& node, const std::vector<NodeId>& values, Graph& graph) {
  std::vector<NodeId> operands = node.operands;
  for (NodeId& operand : operands) operand = values[operand];
  if (node.of_cdf == nullptr) return log_density(*node.distribution, graph, operands);
  const NodeId cdf = expand_rule(node.distribution->cdf, graph, arguments_of(operands));
  return expand_rule(node.of_cdf, graph, {cdf});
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
      return quotient_of(graph, a, b);
    case Form::kPower:
      // x^2y can be read only one way, but e^2x is usually meant as e^(2x).
      if (!node.ambiguous_exponent.empty() && graph.is_constant(a)) {
        fail_on_ambiguity(tree.text, node.ambiguous_exponent, node.place);
      }
      return graph.power(a, b);
    case Form::kDensity:
      return density(node, values, graph);
    default:
      return call(node, values, graph);
  }
}

NodeId expand_rule(const char* rule, Graph& graph, const RuleArguments& arguments) {
  const auto value_of = [&](std::string_view name) {
    if (name == "a") return arguments.a;
    if (name == "b") return arguments.b;
    if (name == "c") return arguments.c;
    if (name == "f") return arguments.f;
    return name == "y" ? arguments.y : graph.constant(std::numbers::pi);
  };
  const Tree tree = parse_rule(rule);
  std::vector<NodeId> values;
  values.reserve(tree.nodes.size());
  for (const Syntax& node : tree.nodes) {
    values.push_back(is_name(node) ? value_of(node.place)
                                   : lower_operation(tree, node, values, graph));
  }
  return values.back();
}

NodeId is_within(const Domain& domain, Graph& graph, std::span<const NodeId> values) {
  return expand_rule(domain.indicator, graph, arguments_of(values));
}

NodeId log_density(const Distribution& distribution, Graph& graph, std::span<const NodeId> values,
                   bool within) {
  RuleArguments arguments = arguments_of(values);
  const char* rule = distribution.log_density;
  for (const Shortcut& shortcut : shortcuts()) {
    if (distribution.name != shortcut.distribution) continue;
    NodeId& linked = shortcut.argument == 0 ? arguments.a : arguments.b;
    const Node inverse = graph[as_sigmoid(graph, linked)];
    if (inverse.function != find_function(shortcut.inverse_link)) continue;
    linked = inverse.a;
    rule = shortcut.log_density;
    break;
  }
  const NodeId value = expand_rule(rule, graph, arguments);
  if (within) return value;
  const NodeId inside = is_within(*distribution.support, graph, values);
  if (graph[inside].is_data) {
    const std::vector<double> rows = values_of(graph, inside);
    if (std::all_of(rows.begin(), rows.end(), [](double x) { return x == 1; })) return value;
  }
  return graph.call(*find_function("_where"), inside, value);
}

}  // namespace mhmc::formula
