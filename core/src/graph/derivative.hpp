// Reverse-mode differentiation, done once: the gradient becomes more nodes of the graph.
#pragma once

#include <cstddef>
#include <vector>

#include "graph/graph.hpp"

namespace mhmc::formula {

/// The derivative of `result` in each node up to it. A vector's may be one scalar for all its rows.
std::vector<NodeId> adjoints_of(Graph& graph, NodeId result);

/// The derivative of `result` in each coordinate.
std::vector<NodeId> differentiate(Graph& graph, NodeId result, std::size_t dimension);

}  // namespace mhmc::formula
