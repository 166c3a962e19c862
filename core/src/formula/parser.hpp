// Reads a formula into a graph.
#pragma once

#include <string_view>

#include "formula/graph.hpp"
#include "formula/scope.hpp"

namespace mhmc::formula {

/// Returns the value of the last statement.
NodeId parse(std::string_view text, Graph& graph, Scope& scope);

/// What a, b and f mean in a function's rule.
struct RuleArguments {
  NodeId a;
  NodeId b;
  NodeId f;
};

NodeId expand_rule(const char* rule, Graph& graph, const RuleArguments& arguments);

}  // namespace mhmc::formula
