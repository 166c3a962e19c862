// Sufficient statistics for a sum of squares, as in a normal likelihood with a linear mean.
#pragma once

#include <optional>

#include "graph/graph.hpp"

namespace mhmc::formula {

/// The sum over rows of `residual` squared, with no loop over those rows. Returns nothing unless
/// the residual is linear in a few columns and in vectors that one index picks from.
std::optional<NodeId> sum_of_squares(Graph& graph, NodeId residual);

}  // namespace mhmc::formula
