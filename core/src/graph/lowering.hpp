// Turns a syntax tree into operations of a graph.
#pragma once

#include "graph/graph.hpp"
#include "syntax/distributions.hpp"
#include "syntax/tree.hpp"

namespace mhmc::formula {

/// The value of a node that is no name and no statement, from the `values` of the nodes before it.
NodeId lower_operation(const Tree& tree, const Syntax& node, const std::vector<NodeId>& values,
                       Graph& graph);

/// The nodes that the letters of a rule stand for. A rule is a formula in one of the compiler's own
/// tables, such as a function's derivative or a distribution's log density.
struct RuleArguments {
  /// The arguments of the function or distribution.
  NodeId a = 0;
  NodeId b = 0;
  NodeId c = 0;
  /// The function's own value.
  NodeId f = 0;
  /// The value that the distribution is evaluated at.
  NodeId y = 0;
};

NodeId expand_rule(const char* rule, Graph& graph, const RuleArguments& arguments);

/// `values` are y and then the arguments.
NodeId is_within(const Domain& domain, Graph& graph, std::span<const NodeId> values);
/// The result is minus infinity outside the support. That test is left out if the caller knows that
/// y is `within` it.
NodeId log_density(const Distribution& distribution, Graph& graph, std::span<const NodeId> values,
                   bool within = false);

}  // namespace mhmc::formula
