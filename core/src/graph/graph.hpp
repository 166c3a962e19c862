// A formula as a graph of operations, in which equal subexpressions are one node.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <tuple>
#include <vector>

#include "graph/columns.hpp"
#include "syntax/functions.hpp"

namespace mhmc::formula {

enum class Operation : std::uint8_t {
  kConstant,
  kCoordinate,
  kColumn,
  kAdd,
  kMultiply,
  kDivide,
  /// A product in which zero wins over infinity and NaN.
  kAbsorbingMultiply,
  kCall,
  /// The sum of the rows of `a`. If `b` is another node, then `a` equals node `index` plus log(b),
  /// and the rows of `b` are multiplied so that one logarithm serves many of them.
  kSum,
  /// A gather picks an element of `a` for each row, by an index. A scatter is its transpose, and
  /// adds each row to that element.
  kGather,
  kScatter,
  /// a b + c, rounded after each operation. It occurs in tapes, and never in a graph.
  kMultiplyAdd,
};

inline bool has_operands(Operation operation) {
  return operation != Operation::kConstant && operation != Operation::kCoordinate &&
         operation != Operation::kColumn;
}

MHMC_INLINE Lanes absorbing_product(Lanes a, Lanes b) {
  return select(equal(a, 0) | equal(b, 0), 0, a * b);
}

/// Operands come before their uses, so the order of ids is an order of evaluation.
using NodeId = std::uint32_t;

struct Node {
  Operation operation;
  /// The operands, equal if there is only one. For coordinates, `a` is the first one.
  NodeId a = 0;
  NodeId b = 0;
  const Function* function = nullptr;
  double value = 0;
  /// Whether it can be infinite at a point of ordinary size, as no polynomial can.
  bool may_be_infinite = false;
  /// Whether it depends on no coordinate.
  bool is_data = false;
  /// The number of rows. It is 0 for a scalar, which is broadcast where it meets a vector.
  std::uint32_t length = 0;
  /// Where the graph's Columns keep the values of a column, or the index of a gather or a scatter.
  std::uint32_t index = 0;
  /// The column that holds a data node's values, once there is one.
  NodeId materialized = 0;
  /// A constant that comes from a function with `Tails` remembers its operation and operands, so
  /// that log(gamma(200)) is finite although gamma(200) is not.
  Operation folded = Operation::kConstant;
};

/// Operations on constants are done at once. No rewriting changes a bit of a scalar, so 0 * log(x)
/// is still undefined below zero.
class Graph {
 public:
  static constexpr NodeId kZero = 0;
  static constexpr NodeId kOne = 1;

  /// `option` is named in the error if the graph grows too large.
  explicit Graph(const char* option = "formula");

  std::size_t size() const { return nodes_.size(); }
  /// The reference lasts until the graph next grows.
  const Node& operator[](NodeId id) const { return nodes_[id]; }
  bool is_constant(NodeId id) const { return nodes_[id].operation == Operation::kConstant; }

  NodeId constant(double value);
  NodeId coordinate(std::size_t index, std::size_t length = 0);
  NodeId add(NodeId a, NodeId b);
  NodeId negate(NodeId a);
  NodeId multiply(NodeId a, NodeId b);
  NodeId absorbing_multiply(NodeId a, NodeId b);
  NodeId divide(NodeId a, NodeId b);
  NodeId power(NodeId base, NodeId exponent);
  /// For a computed function. With one argument, `b` is `a`.
  NodeId call(const Function& function, NodeId a, NodeId b);

  /// Notes that a node is never infinite, so that products with it need no test for 0 times
  /// infinity.
  NodeId bounded(NodeId id) {
    nodes_[id].may_be_infinite = false;
    return id;
  }

  // Vectors that meet in an operation must have one length.
  NodeId column(std::span<const double> values);
  /// A column with the values of a vector that depends on data alone.
  NodeId materialize(NodeId data);
  NodeId broadcast(NodeId a, std::size_t length);
  /// Sums the rows. A scalar counts `length` times. The sum of a + b is split into two sums, which
  /// may each simplify, down to `depth` levels.
  NodeId sum(NodeId a, std::size_t length, int depth = 10);
  NodeId element(NodeId vector, std::uint32_t place);
  NodeId gather(NodeId vector, Index index);
  /// The transpose of `gathering`.
  NodeId scatter(NodeId rows, NodeId gathering);

  Columns columns;

 private:
  using Key = std::tuple<NodeId, NodeId, Operation, std::uint64_t, std::uint32_t, std::uint32_t,
                         const Function*>;

  struct Factors {
    NodeId scalar;
    NodeId vector;
    bool absorbs;
  };

  bool has_vector(NodeId a, NodeId b) const { return nodes_[a].length + nodes_[b].length > 0; }
  Factors factors_of(NodeId id) const;
  NodeId product(NodeId a, NodeId b, bool absorbs);
  NodeId multiply_vectors(NodeId a, NodeId b, bool absorbs);
  bool is_zero_weight(NodeId weight, NodeId other);
  NodeId whole_power(NodeId base, int exponent);
  NodeId combine(Operation operation, NodeId a, NodeId b, const Function* function = nullptr);
  NodeId fold(double value, Operation operation, NodeId a, NodeId b,
              const Function* function = nullptr);
  /// Adds the node, unless the graph has an equal one.
  NodeId intern(const Node& node);

  const char* option_;
  std::vector<Node> nodes_;
  std::map<Key, NodeId> ids_;
};

/// The rows of a node that depends on data alone. A scalar has one.
std::vector<double> values_of(Graph& graph, NodeId data);

/// The first row of a vector that the data make infinite or undefined at any point.
std::optional<std::size_t> first_impossible_row(const Graph& graph, NodeId rows);

}  // namespace mhmc::formula
