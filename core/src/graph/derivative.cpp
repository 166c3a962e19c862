#include "graph/derivative.hpp"

#include <cmath>

#include "graph/lowering.hpp"
#include "graph/odds.hpp"

namespace mhmc::formula {
namespace {

/// A node as `scale * rest`.
struct Scaled {
  double scale;
  NodeId rest;
};

Scaled split(const Graph& graph, NodeId id) {
  const Node& node = graph[id];
  Scaled scaled{1, id};
  if (graph.is_constant(id)) {
    scaled = {node.value, Graph::kOne};
  } else if (node.operation == Operation::kMultiply && graph.is_constant(node.a)) {
    scaled = {graph[node.a].value, node.b};
  }
  // An extreme scale stays where it is, since moving it could overflow.
  const double size = std::abs(scaled.scale);
  return size > 1e-30 && size < 1e30 ? scaled : Scaled{1, id};
}

/// One step of the chain rule. Constant factors move to the front, where they fold into one. Zero
/// times infinity is zero here, so that sqrt(max(x, 0)) is flat below zero.
NodeId chain(Graph& graph, NodeId adjoint, NodeId derivative) {
  const Scaled a = split(graph, adjoint);
  const Scaled b = split(graph, derivative);
  const NodeId rest = graph.absorbing_multiply(a.rest, b.rest);
  return rest == Graph::kZero ? rest : graph.multiply(graph.constant(a.scale * b.scale), rest);
}

/// The derivative of a node in one of its operands.
NodeId derivative_of(Graph& graph, NodeId id, bool in_a) {
  const Node node = graph[id];
  if (node.operation == Operation::kAdd || node.operation == Operation::kSum) return Graph::kOne;
  if (node.operation == Operation::kMultiply || node.operation == Operation::kAbsorbingMultiply)
    return in_a ? node.b : node.a;
  if (node.operation == Operation::kDivide) {
    return in_a ? graph.divide(Graph::kOne, node.b) : graph.negate(graph.divide(id, node.b));
  }
  if (node.length > 0 && node.function == find_function("logsumexp")) {
    // The sigmoids of a - b and of b - a, from the one exp that the value needs too.
    const char* share =
        in_a ? "_larger(b,_unless_negative(a,c))/(b+c)" : "_larger(b,_unless_negative(-a,c))/(b+c)";
    const NodeId gap = expand_rule("_gap(a,b)", graph, {node.a, node.b});
    const Odds odds = odds_of(graph, gap);
    return graph.bounded(expand_rule(share, graph, {gap, odds.smaller, odds.larger}));
  }
  const char* rule = in_a ? node.function->derivative_in_a : node.function->derivative_in_b;
  return expand_rule(rule, graph, {.a = node.a, .b = node.b, .f = id});
}

}  // namespace

std::vector<NodeId> adjoints_of(Graph& graph, NodeId result) {
  // The derivative of the result in each node. It is complete once all later nodes are visited.
  std::vector<NodeId> adjoints(result + 1, Graph::kZero);
  const auto propagate = [&](NodeId id, NodeId operand, bool in_a, double times) {
    if (graph[operand].is_data) return;
    NodeId term = adjoints[id];
    if (graph[id].operation == Operation::kGather) {
      term = graph.scatter(term, id);
    } else {
      term =
          chain(graph, term, chain(graph, graph.constant(times), derivative_of(graph, id, in_a)));
    }
    if (graph[operand].length == 0 && graph[id].length > 0)
      term = graph.sum(term, graph[id].length);
    NodeId& total = adjoints[operand];
    total = total == Graph::kZero ? term : graph.add(total, term);
  };

  adjoints[result] = Graph::kOne;
  for (NodeId id = result; id > Graph::kOne; --id) {
    const Node node = graph[id];
    if (adjoints[id] == Graph::kZero || node.is_data || node.operation == Operation::kCoordinate)
      continue;
    const bool is_square = node.operation == Operation::kMultiply && node.a == node.b;
    const bool is_unary = node.operation == Operation::kSum ||
                          node.operation == Operation::kGather ||
                          (node.function != nullptr && node.function->unary != nullptr);
    propagate(id, node.a, true, is_square ? 2 : 1);
    if (!is_square && !is_unary) propagate(id, node.b, false, 1);
  }
  return adjoints;
}

std::vector<NodeId> differentiate(Graph& graph, NodeId result, std::size_t dimension) {
  std::vector<NodeId> gradient(dimension, Graph::kZero);
  const std::vector<NodeId> adjoints = adjoints_of(graph, result);
  for (NodeId id = 0; id < adjoints.size(); ++id) {
    if (graph[id].operation == Operation::kCoordinate) gradient[graph[id].a] = adjoints[id];
  }
  return gradient;
}

}  // namespace mhmc::formula
