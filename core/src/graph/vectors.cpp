// The graph's operations on vectors. They hoist what they can out of the loops over rows: a scalar
// factor is kept in front, so that a sum can take it out, and a sum of data alone is computed at
// once.
#include <algorithm>
#include <cmath>
#include <utility>

#include "graph/graph.hpp"
#include "graph/lowering.hpp"
#include "graph/odds.hpp"
#include "graph/squares.hpp"
#include "mhmc/data.hpp"
#include "validation.hpp"

namespace mhmc::formula {
namespace {

void require_cells(std::size_t cells) {
  if (cells > kMaxDataCells) {
    refuse_excess(
        "data",
        "is too large for this model: the limit is %zu cells, in the columns that it uses "
        "and those that it computes from them. Use fewer rows.",
        kMaxDataCells);
  }
}

}  // namespace

std::uint32_t Columns::add(std::span<const double> values) {
  const std::size_t first = groups.size();
  require_cells(first * kLaneCount + values.size());
  groups.resize(first + groups_for(values.size()), values.back());
  std::copy(values.begin(), values.end(), &groups[first][0]);
  return first;
}

std::uint32_t Columns::add(Index index) {
  index.resize(groups_for(index.size()) * kLaneCount, index.back());
  std::size_t cells = index.size();
  for (std::uint32_t id = 0; id < indices.size(); ++id) {
    if (indices[id] == index) return id;
    cells += indices[id].size();
  }
  require_cells(cells);
  indices.push_back(std::move(index));
  return indices.size() - 1;
}

NodeId Graph::column(std::span<const double> values) {
  const bool is_finite =
      std::all_of(values.begin(), values.end(), [](double x) { return std::isfinite(x); });
  return intern({.operation = Operation::kColumn,
                 .may_be_infinite = !is_finite,
                 .is_data = true,
                 .length = static_cast<std::uint32_t>(values.size()),
                 .index = columns.add(values)});
}

NodeId Graph::materialize(NodeId data) {
  if (nodes_[data].operation != Operation::kColumn && nodes_[data].materialized == kZero) {
    const NodeId id = column(values_of(*this, data));
    nodes_[data].materialized = id;
  }
  return nodes_[data].operation == Operation::kColumn ? data : nodes_[data].materialized;
}

NodeId Graph::broadcast(NodeId a, std::size_t length) {
  if (nodes_[a].length > 0) return a;
  return multiply(a, column(std::vector<double>(length, 1)));
}

Graph::Factors Graph::factors_of(NodeId id) const {
  const Node& node = nodes_[id];
  if (node.length == 0) return {id, kOne, false};
  const bool absorbs = node.operation == Operation::kAbsorbingMultiply;
  if ((absorbs || node.operation == Operation::kMultiply) && nodes_[node.a].length == 0) {
    return {node.a, node.b, absorbs};
  }
  return {kOne, id, false};
}

/// Whether a column with a zero in it multiplies rows that may be infinite, as in k*log(rate).
bool Graph::is_zero_weight(NodeId weight, NodeId other) {
  if (!nodes_[weight].is_data || !nodes_[other].may_be_infinite) return false;
  const std::vector<double> rows = values_of(*this, weight);
  return std::find(rows.begin(), rows.end(), 0) != rows.end();
}

NodeId Graph::product(NodeId a, NodeId b, bool absorbs) {
  if (a == kOne || b == kOne) return a == kOne ? b : a;
  if (nodes_[a].length == 0 && nodes_[b].length == 0) {
    return absorbs ? absorbing_multiply(a, b) : multiply(a, b);
  }
  if (nodes_[b].length == 0 || (nodes_[a].length > 0 && b < a)) std::swap(a, b);
  absorbs = absorbs || (nodes_[a].length > 0 && (is_zero_weight(a, b) || is_zero_weight(b, a)));
  const bool is_plain = is_constant(a) && nodes_[a].value != 0 && !nodes_[a].may_be_infinite;
  absorbs = absorbs && !is_plain && (nodes_[a].may_be_infinite || nodes_[b].may_be_infinite);
  return combine(absorbs ? Operation::kAbsorbingMultiply : Operation::kMultiply, a, b);
}

NodeId Graph::multiply_vectors(NodeId a, NodeId b, bool absorbs) {
  // Data alone keep the order in which they were written, and with it their last bits.
  if (nodes_[a].is_data && nodes_[b].is_data) return product(a, b, absorbs);
  const Factors left = factors_of(a);
  const Factors right = factors_of(b);
  absorbs = absorbs || left.absorbs || right.absorbs;
  const NodeId scalar = product(left.scalar, right.scalar, absorbs);
  return product(scalar, product(left.vector, right.vector, absorbs), absorbs);
}

NodeId Graph::sum(NodeId a, std::size_t length, int depth) {
  const Node node = nodes_[a];
  if (node.length == 0) return multiply(constant(static_cast<double>(length)), a);
  if (node.is_data) {
    // Neumaier's sum, since the mean of large values is often taken from them.
    double total = 0;
    double lost = 0;
    for (const double x : values_of(*this, a)) {
      const double next = total + x;
      lost += std::abs(total) > std::abs(x) ? total - next + x : x - next + total;
      total = next;
    }
    return constant(std::isfinite(total) ? total + lost : total);
  }
  const auto [scalar, vector, absorbs] = factors_of(a);
  if (depth > 0 && scalar != kOne) return product(scalar, sum(vector, length, depth - 1), absorbs);
  if (depth > 0 && node.operation == Operation::kAdd) {
    const NodeId first = sum(node.a, length, depth - 1);
    return add(first, sum(node.b, length, depth - 1));
  }
  if (node.operation == Operation::kMultiply && node.a == node.b) {
    if (const auto squares = sum_of_squares(*this, node.a)) return *squares;
  }
  Node total{.operation = Operation::kSum, .a = a, .b = a, .may_be_infinite = node.may_be_infinite};
  if (node.function == find_function("logsumexp")) {
    const Odds odds = odds_of(*this, expand_rule("_gap(a,b)", *this, {node.a, node.b}));
    total.b = expand_rule("(a+b)/b", *this, {odds.smaller, odds.larger});
    total.index = expand_rule("_larger(a,b)", *this, {node.a, node.b});
  }
  return intern(total);
}

NodeId Graph::element(NodeId vector, std::uint32_t place) {
  const Node node = nodes_[vector];
  if (node.operation == Operation::kCoordinate) return coordinate(node.a + place);
  return sum(gather(vector, {place}), 1);
}

NodeId Graph::gather(NodeId vector, Index index) {
  const auto rows = static_cast<std::uint32_t>(index.size());
  if (nodes_[vector].is_data) {
    const std::vector<double> values = values_of(*this, vector);
    std::vector<double> picked(rows);
    for (std::size_t row = 0; row < rows; ++row) picked[row] = values[index[row]];
    return column(picked);
  }
  return intern({.operation = Operation::kGather,
                 .a = vector,
                 .b = vector,
                 .may_be_infinite = nodes_[vector].may_be_infinite,
                 .length = rows,
                 .index = columns.add(std::move(index))});
}

NodeId Graph::scatter(NodeId rows, NodeId gathering) {
  const Node picking = nodes_[gathering];
  const auto [scalar, vector, absorbs] = factors_of(broadcast(rows, picking.length));
  const NodeId sums = intern({.operation = Operation::kScatter,
                              .a = vector,
                              .b = vector,
                              .may_be_infinite = nodes_[vector].may_be_infinite,
                              .length = nodes_[picking.a].length,
                              .index = picking.index});
  return product(scalar, sums, absorbs);
}

}  // namespace mhmc::formula
