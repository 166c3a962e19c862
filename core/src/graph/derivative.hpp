// Reverse-mode differentiation, done once: the gradient becomes more nodes of the graph.
#pragma once

#include <cstddef>
#include <vector>

#include "graph/graph.hpp"

namespace mhmc::formula {

/// The derivative of `result` with respect to each node up to it. Where all rows of a vector have
/// the same derivative, it may be given as one scalar.
std::vector<NodeId> adjoints_of(Graph& graph, NodeId result);

/// The derivative of `result` in each coordinate.
std::vector<NodeId> differentiate(Graph& graph, NodeId result, std::size_t dimension);

}  // namespace mhmc::formula
