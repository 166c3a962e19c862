// Turns a syntax tree into operations of a graph.
#pragma once

#include "formula/graph.hpp"
#include "formula/scope.hpp"
#include "formula/syntax.hpp"

namespace mhmc::formula {

/// Returns the value of the last statement.
NodeId lower(const Tree& tree, Graph& graph, Scope& scope);

/// What a, b and f mean in a function's rule.
struct RuleArguments {
  NodeId a;
  NodeId b;
  NodeId f;
};

NodeId expand_rule(const char* rule, Graph& graph, const RuleArguments& arguments);

}  // namespace mhmc::formula
