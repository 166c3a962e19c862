// A residual is D c + u[g]: columns D with scalar coefficients c, and one element of u for the rows
// of each group g. With M the groups' means of D, n their sizes, and D - M[g] = Q R,
//   |D c + u[g]|^2 = |R c|^2 + sum of n (M c + u)^2.
// Expanding the square instead would lose half of the digits.
#include "graph/squares.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "math/dot.hpp"
#include "mhmc/data.hpp"

namespace mhmc::formula {
namespace {

/// The cost of R c grows as the square of the number of columns.
constexpr std::size_t kMostColumns = 40;
/// Where parts share their subexpressions, an unlimited walk could take exponential time.
constexpr int kMostVisits = 400;
/// With fewer rows than this for each column or group, the plain loop is about as fast.
constexpr std::size_t kLeastRowsEach = 3;

using Column = std::vector<double>;

/// A node as D c + u[g].
struct LinearForm {
  struct Term {
    NodeId column;
    NodeId coefficient;
  };

  /// Adds `scale * weights * id`, for a scalar `scale` and `weights` of data alone.
  bool add(NodeId id, NodeId scale, NodeId weights) {
    const Node node = graph[id];
    if (++visits > kMostVisits) return false;
    if (node.length == 0) return add_term(weights, graph.multiply(scale, id));
    if (node.is_data) return add_term(graph.multiply(weights, id), scale);
    switch (node.operation) {
      case Operation::kAdd:
        return add(node.a, scale, weights) && add(node.b, scale, weights);
      case Operation::kMultiply:
      case Operation::kAbsorbingMultiply:
        if (graph[node.a].length == 0) return add(node.b, graph.multiply(scale, node.a), weights);
        if (graph[node.a].is_data) return add(node.b, scale, graph.multiply(weights, node.a));
        return graph[node.b].is_data && add(node.a, scale, graph.multiply(weights, node.b));
      case Operation::kDivide:
        return graph[node.b].is_data && add(node.a, scale, graph.divide(weights, node.b));
      case Operation::kGather:
        return weights == Graph::kOne && add_effects(node, scale);
      default:
        return false;
    }
  }

  bool add_term(NodeId column, NodeId coefficient) {
    for (Term& term : terms) {
      if (term.column != column) continue;
      term.coefficient = graph.add(term.coefficient, coefficient);
      return true;
    }
    terms.push_back({column, coefficient});
    return terms.size() <= kMostColumns;
  }

  bool add_effects(const Node& gather, NodeId scale) {
    if (groups > 0 && (gather.index != index || graph[gather.a].length != groups)) return false;
    index = gather.index;
    groups = graph[gather.a].length;
    effects = plus(effects, graph.multiply(scale, gather.a));
    return true;
  }

  NodeId plus(NodeId total, NodeId term) const {
    return total == Graph::kZero ? term : graph.add(total, term);
  }

  Graph& graph;
  std::vector<Term> terms{};
  /// u, its length, and g as an index of the graph's Columns.
  NodeId effects = Graph::kZero;
  std::size_t groups = 0;
  std::uint32_t index = 0;
  int visits = 0;
};

/// Whether squares and their sums neither overflow nor vanish.
bool is_moderate(double x) { return x == 0 || (std::abs(x) > 1e-100 && std::abs(x) < 1e100); }

/// Takes each group's mean off its rows, and returns the means.
Column centre(Column& column, const Index& group_of, const Column& sizes) {
  Column means(sizes.size());
  // The second pass takes off what rounding left of the first.
  for (int pass = 0; pass < 2; ++pass) {
    Column shifts(sizes.size());
    for (std::size_t row = 0; row < column.size(); ++row) {
      shifts[group_of[row]] += column[row] / sizes[group_of[row]];
    }
    for (std::size_t row = 0; row < column.size(); ++row) column[row] -= shifts[group_of[row]];
    for (std::size_t group = 0; group < means.size(); ++group) means[group] += shifts[group];
  }
  return means;
}

/// |R c|^2, by modified Gram-Schmidt. Its R is as accurate as Householder's, even for columns that
/// depend on each other.
NodeId within_groups(const LinearForm& form, std::vector<Column>& columns) {
  Graph& graph = form.graph;
  NodeId total = Graph::kZero;
  for (std::size_t i = 0; i < columns.size(); ++i) {
    const double square = dot(columns[i], columns[i]);
    const double norm = std::sqrt(square);
    NodeId row_of_r = graph.multiply(graph.constant(norm), form.terms[i].coefficient);
    for (std::size_t j = i + 1; j < columns.size() && square > 0; ++j) {
      const double share = dot(columns[i], columns[j]) / square;
      for (std::size_t row = 0; row < columns[j].size(); ++row) {
        columns[j][row] -= share * columns[i][row];
      }
      const NodeId entry = graph.constant(share * norm);
      row_of_r = graph.add(row_of_r, graph.multiply(entry, form.terms[j].coefficient));
    }
    total = form.plus(total, graph.multiply(row_of_r, row_of_r));
  }
  return total;
}

}  // namespace

std::optional<NodeId> sum_of_squares(Graph& graph, NodeId residual) {
  const std::size_t rows = graph[residual].length;
  LinearForm form{graph};
  if (!form.add(residual, Graph::kOne, Graph::kOne) ||
      rows < kLeastRowsEach * (form.terms.size() + form.groups) ||
      rows * form.terms.size() > kMaxDataCells) {
    return {};
  }
  // With no index, all rows are one group.
  const Index group_of = form.groups > 0 ? graph.columns.indices[form.index] : Index(rows);
  Column sizes(std::max<std::size_t>(form.groups, 1));
  for (std::size_t row = 0; row < rows; ++row) ++sizes[group_of[row]];
  // An element that no row picks must stay out of the graph, or the check for an improper posterior
  // would think that the data depend on it.
  if (std::find(sizes.begin(), sizes.end(), 0) != sizes.end()) return {};

  std::vector<Column> columns;
  NodeId between = form.effects;
  for (const auto& [id, coefficient] : form.terms) {
    Column& column = columns.emplace_back(values_of(graph, id));
    column.resize(rows, column.front());
    if (!std::all_of(column.begin(), column.end(), is_moderate)) return {};
    const Column means = centre(column, group_of, sizes);
    const NodeId mean = form.groups > 0 ? graph.column(means) : graph.constant(means[0]);
    between = form.plus(between, graph.multiply(coefficient, mean));
  }
  const NodeId weights = form.groups > 0 ? graph.column(sizes) : graph.constant(sizes[0]);
  const NodeId squares = graph.multiply(graph.multiply(weights, between), between);
  const NodeId between_groups = graph.sum(squares, sizes.size());
  return graph.add(between_groups, within_groups(form, columns));
}

}  // namespace mhmc::formula
