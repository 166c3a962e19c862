// Logarithms that keep their precision where their argument would overflow, underflow or round
// to 1. They look at the graph, so it does not matter which parts of the argument have names.
#pragma once

#include "graph/graph.hpp"

namespace mhmc::formula {

NodeId logarithm_of(Graph& graph, NodeId a);
NodeId log1p_of(Graph& graph, NodeId a);

/// a / b. If that is exp(u) / (1 + exp(u)), which overflows, it becomes 1 / (1 + exp(-u)).
NodeId quotient_of(Graph& graph, NodeId a, NodeId b);

/// c sigmoid(-u) for a node that is c / (1 + exp(u)), and otherwise the node itself.
NodeId as_sigmoid(Graph& graph, NodeId id);

}  // namespace mhmc::formula
