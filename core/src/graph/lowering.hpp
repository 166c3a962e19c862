// Turns a syntax tree into operations of a graph.
#pragma once

#include "graph/graph.hpp"
#include "syntax/distributions.hpp"
#include "syntax/tree.hpp"

namespace mhmc::formula {

/// The value of a node that is no name and no statement, from the `values` of the nodes before it.
NodeId lower_operation(const Tree& tree, const Syntax& node, const std::vector<NodeId>& values,
                       Graph& graph);

/// What the letters mean in a rule.
struct RuleArguments {
  NodeId a;
  NodeId b;
  NodeId f = 0;
  NodeId c = 0;
  NodeId y = 0;
};

NodeId expand_rule(const char* rule, Graph& graph, const RuleArguments& arguments);

/// `values` are y and then the arguments.
NodeId is_within(const Domain& domain, Graph& graph, std::span<const NodeId> values);
/// Minus infinity outside the support, unless y is known to be `within` it.
NodeId log_density(const Distribution& distribution, Graph& graph, std::span<const NodeId> values,
                   bool within = false);

}  // namespace mhmc::formula
