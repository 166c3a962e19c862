// The exponential that the value and the gradient of logsumexp share in a loop over rows.
#pragma once

#include "graph/graph.hpp"

namespace mhmc::formula {

/// Two weights, in the ratio exp(-|gap|) to 1.
struct Odds {
  NodeId smaller;
  NodeId larger;
};

/// It is plain arithmetic, so that the loop makes no call, and it cannot be differentiated. Its
/// error is about that of rounding `gap` once more.
Odds odds_of(Graph& graph, NodeId gap);

}  // namespace mhmc::formula
