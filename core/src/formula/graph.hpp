// A formula as a graph of operations, in which equal subexpressions are one node.
#pragma once

#include <cstdint>
#include <vector>

#include "formula/functions.hpp"

namespace mhmc::formula {

enum class Operation : std::uint8_t {
  kConstant,
  kCoordinate,
  kAdd,
  kMultiply,
  kDivide,
  /// A product in which zero wins over infinity and NaN.
  kAbsorbingMultiply,
  kCall,
  /// a b + c, rounded twice. Only a tape has it.
  kMultiplyAdd,
};

/// Operands come before their uses, so the order of ids is an order of evaluation.
using NodeId = std::uint32_t;

struct Node {
  Operation operation;
  /// The operands, equal if there is only one. For a coordinate, `a` is its index.
  NodeId a = 0;
  NodeId b = 0;
  const Function* function = nullptr;
  double value = 0;
  /// Whether it can be infinite at a point of ordinary size, as no polynomial can.
  bool may_be_infinite = false;
  NodeId next_in_bucket = 0;
};

/// Operations on constants are done at once. No rewriting changes a bit of a result, so 0 * log(x)
/// is still undefined below zero.
class Graph {
 public:
  static constexpr NodeId kZero = 0;
  static constexpr NodeId kOne = 1;

  Graph();

  std::size_t size() const { return nodes_.size(); }
  /// The reference lasts until the graph next grows.
  const Node& operator[](NodeId id) const { return nodes_[id]; }
  bool is_constant(NodeId id) const { return nodes_[id].operation == Operation::kConstant; }

  NodeId constant(double value);
  NodeId coordinate(std::size_t index);
  NodeId add(NodeId a, NodeId b);
  NodeId negate(NodeId a);
  NodeId multiply(NodeId a, NodeId b);
  NodeId absorbing_multiply(NodeId a, NodeId b);
  NodeId divide(NodeId a, NodeId b);
  NodeId power(NodeId base, NodeId exponent);
  /// For a computed function. With one argument, `b` is `a`.
  NodeId call(const Function& function, NodeId a, NodeId b);

 private:
  NodeId whole_power(NodeId base, int exponent);
  NodeId combine(Operation operation, NodeId a, NodeId b, const Function* function = nullptr);
  NodeId intern(Node node);

  std::vector<Node> nodes_;
  std::vector<NodeId> buckets_;
};

}  // namespace mhmc::formula
