// Turns a syntax tree into operations of a graph.
#pragma once

#include "formula/graph.hpp"
#include "formula/scope.hpp"
#include "formula/syntax.hpp"

namespace mhmc::formula {

/// Returns the value of the last statement.
NodeId lower(const Tree& tree, Graph& graph, Scope& scope);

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

}  // namespace mhmc::formula
