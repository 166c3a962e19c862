#include "graph/graph.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <numbers>
#include <utility>

#include "mhmc/formula.hpp"
#include "validation.hpp"

namespace mhmc::formula {
namespace {

constexpr double kLargestWholePower = 1024;

std::uint64_t bits_of(double value) {
  std::uint64_t bits = 0;
  std::memcpy(&bits, &value, sizeof bits);
  return bits;
}

}  // namespace

Graph::Graph(const char* option) : option_(option) {
  constant(0);
  constant(1);
}

NodeId Graph::constant(double value) {
  return intern({.operation = Operation::kConstant,
                 .value = value,
                 .may_be_infinite = !std::isfinite(value),
                 .is_data = true});
}

NodeId Graph::coordinate(std::size_t index, std::size_t length) {
  return intern({.operation = Operation::kCoordinate,
                 .a = static_cast<NodeId>(index),
                 .length = static_cast<std::uint32_t>(length)});
}

NodeId Graph::add(NodeId a, NodeId b) {
  // Subtracting zero changes no bit, so a loop over rows is spared it.
  if (nodes_[a].length > 0 && is_constant(b) && bits_of(nodes_[b].value) == bits_of(-0.0)) return a;
  if (b < a) std::swap(a, b);
  if (!is_constant(a) || !is_constant(b)) return combine(Operation::kAdd, a, b);
  return fold(nodes_[a].value + nodes_[b].value, Operation::kAdd, a, b);
}

NodeId Graph::negate(NodeId a) {
  const Node node = nodes_[a];
  if (node.operation == Operation::kMultiply && is_constant(node.a)) {
    return multiply(constant(-nodes_[node.a].value), node.b);
  }
  return multiply(constant(-1), a);
}

NodeId Graph::multiply(NodeId a, NodeId b) {
  if (is_constant(a) && is_constant(b)) {
    return fold(nodes_[a].value * nodes_[b].value, Operation::kMultiply, a, b);
  }
  if (has_vector(a, b)) return multiply_vectors(a, b, false);
  // A constant factor comes first.
  if (is_constant(b) || (b < a && !is_constant(a))) std::swap(a, b);
  return a == kOne ? b : combine(Operation::kMultiply, a, b);
}

NodeId Graph::absorbing_multiply(NodeId a, NodeId b) {
  if (a == kZero || b == kZero) return kZero;
  if (has_vector(a, b)) return multiply_vectors(a, b, true);
  const bool is_safe = !nodes_[a].may_be_infinite && !nodes_[b].may_be_infinite;
  return is_safe || (is_constant(a) && is_constant(b)) || a == kOne || b == kOne
             ? multiply(a, b)
             : combine(Operation::kAbsorbingMultiply, a, b);
}

NodeId Graph::divide(NodeId a, NodeId b) {
  if (is_constant(a) && is_constant(b)) {
    return fold(nodes_[a].value / nodes_[b].value, Operation::kDivide, a, b);
  }
  if (nodes_[a].length > 0 && nodes_[b].length == 0 && !(nodes_[a].is_data && nodes_[b].is_data)) {
    return multiply(a, divide(kOne, b));
  }
  return combine(Operation::kDivide, a, b);
}

NodeId Graph::power(NodeId base, NodeId exponent) {
  if (is_constant(base) && nodes_[base].value == std::numbers::e) {
    return call(*find_function("exp"), exponent, exponent);
  }
  if (is_constant(exponent)) {
    const double n = nodes_[exponent].value;
    if (n == 0 && nodes_[base].length > 0) return broadcast(kOne, nodes_[base].length);
    if (n == 0.5) return call(*find_function("sqrt"), base, base);
    if (std::abs(n) <= kLargestWholePower && n == static_cast<int>(n)) {
      const NodeId product = whole_power(base, static_cast<int>(std::abs(n)));
      return n < 0 ? divide(kOne, product) : product;
    }
  }
  return call(*find_function("pow"), base, exponent);
}

NodeId Graph::whole_power(NodeId base, int exponent) {
  if (exponent == 0) return kOne;
  const NodeId root = whole_power(base, exponent / 2);
  return multiply(multiply(root, root), exponent % 2 == 1 ? base : kOne);
}

NodeId Graph::call(const Function& function, NodeId a, NodeId b) {
  if (!is_constant(a) || !is_constant(b)) return combine(Operation::kCall, a, b, &function);
  return fold(function(nodes_[a].value, nodes_[b].value)[0], Operation::kCall, a, b, &function);
}

NodeId Graph::fold(double value, Operation operation, NodeId a, NodeId b,
                   const Function* function) {
  const auto remembers = [&](NodeId id) { return nodes_[id].folded != Operation::kConstant; };
  if (function != nullptr ? function->tails.exponential == nullptr
                          : !remembers(a) && !remembers(b)) {
    return constant(value);
  }
  if (operation == Operation::kMultiply && (a == kOne || b == kOne)) return a == kOne ? b : a;
  return intern({.operation = Operation::kConstant,
                 .a = a,
                 .b = b,
                 .function = function,
                 .value = value,
                 .may_be_infinite = !std::isfinite(value),
                 .is_data = true,
                 .folded = operation});
}

NodeId Graph::combine(Operation operation, NodeId a, NodeId b, const Function* function) {
  const bool has_pole = operation == Operation::kDivide && !is_constant(b);
  return intern(
      {operation, a, b, function, 0,
       has_pole || function != nullptr || nodes_[a].may_be_infinite || nodes_[b].may_be_infinite,
       nodes_[a].is_data && nodes_[b].is_data, std::max(nodes_[a].length, nodes_[b].length)});
}

NodeId Graph::intern(const Node& node) {
  const Key key{node.a,      node.b,     node.operation, bits_of(node.value),
                node.length, node.index, node.function};
  const auto [known, is_new] = ids_.try_emplace(key, static_cast<NodeId>(nodes_.size()));
  if (!is_new) return known->second;
  if (nodes_.size() == kMaxFormulaOperations) {
    refuse_excess(option_, "is too large: the limit is %zu operations, its gradient's included.",
                  kMaxFormulaOperations);
  }
  nodes_.push_back(node);
  return known->second;
}

}  // namespace mhmc::formula
