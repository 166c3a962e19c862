// Constant folding for vectors: what depends on data alone is computed once, while compiling.
#include <algorithm>

#include "graph/graph.hpp"

namespace mhmc::formula {
namespace {

/// The value of `node` in one group of rows, given the `values` of its operands there.
MHMC_INLINE Lanes compute(const Node& node, const Lanes* values, const Lanes* columns) {
  switch (node.operation) {
    case Operation::kConstant:
      return node.value;
    case Operation::kColumn:
      return columns[node.index];
    case Operation::kAdd:
      return values[node.a] + values[node.b];
    case Operation::kMultiply:
      return values[node.a] * values[node.b];
    case Operation::kDivide:
      return values[node.a] / values[node.b];
    case Operation::kAbsorbingMultiply:
      return absorbing_product(values[node.a], values[node.b]);
    default:
      return (*node.function)(values[node.a], values[node.b]);
  }
}

}  // namespace

std::vector<double> values_of(Graph& graph, NodeId data) {
  const Node& result = graph[data];
  if (result.length == 0) return {result.value};
  if (result.operation == Operation::kColumn) {
    const double* first = &graph.columns.groups[result.index][0];
    return {first, first + result.length};
  }
  std::vector<NodeId> needed;
  std::vector<bool> is_needed(data + 1);
  is_needed[data] = true;
  for (NodeId id = data + 1; id-- > 0;) {
    if (!is_needed[id]) continue;
    needed.push_back(id);
    is_needed[graph[id].a] = is_needed[graph[id].b] = true;
  }
  std::reverse(needed.begin(), needed.end());

  std::vector<Lanes> values(data + 1);
  std::vector<double> rows(groups_for(result.length) * kLaneCount);
  for (std::size_t first = 0; first < rows.size(); first += kLaneCount) {
    const Lanes* columns = &graph.columns.groups[first / kLaneCount];
    for (const NodeId id : needed) values[id] = compute(graph[id], values.data(), columns);
    // Adding 0 turns -0 into 0, as a label or a message should show it.
    for (std::size_t k = 0; k < kLaneCount; ++k) rows[first + k] = values[data][k] + 0.0;
  }
  rows.resize(result.length);
  return rows;
}

}  // namespace mhmc::formula
