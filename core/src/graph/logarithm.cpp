// A node is split into factor * exp(exponent), so that its logarithm is log(factor) + exponent. The
// sign stays in the factor, so the result is undefined exactly where the plain logarithm is.
#include "graph/logarithm.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include "graph/lowering.hpp"

namespace mhmc::formula {
namespace {

/// Where parts share their subexpressions, an unlimited walk could take exponential time.
constexpr int kMostSteps = 300;

/// A constant appears as the operation that gave it, if it remembers one.
Node form_of(const Graph& graph, NodeId id) {
  Node node = graph[id];
  if (graph.is_constant(id)) node.operation = node.folded;
  return node;
}

bool calls(const Node& node, std::string_view name) {
  return node.function != nullptr && node.function->is(name);
}

/// The exp(u) of a node that is 1 + exp(u).
std::optional<NodeId> exp_beside_one(const Graph& graph, NodeId id) {
  const Node node = form_of(graph, id);
  if (node.operation != Operation::kAdd || node.a != Graph::kOne) return {};
  return calls(graph[node.b], "exp") ? std::optional(node.b) : std::nullopt;
}

struct Split {
  NodeId factor;
  NodeId exponent = Graph::kZero;
  bool may_overflow = false;
  /// Whether it holds a difference. Where that is zero, the split has lost its slope.
  bool may_cancel = false;

  bool is_plain() const { return exponent == Graph::kZero; }
};

/// constant + the sum of weight * node
struct WeightedSum {
  struct Term {
    double weight;
    NodeId node;
  };

  double constant = 0;
  std::vector<Term> terms{};
};

class Splitter {
 public:
  explicit Splitter(Graph& graph) : graph_(graph) {}

  Split split(NodeId id) {
    const Split result = ++steps_ > kMostSteps ? Split{id} : split_operation(id);
    return result.is_plain() ? Split{id} : result;
  }

  /// The result is plain, and its factor has no meaning, if the sum is as well left as it is.
  /// Without `may_shift`, a sum near 1 keeps the relative precision of its logarithm.
  Split split_sum(NodeId id, bool may_shift) {
    WeightedSum sum;
    collect(id, 1, sum);
    if (sum.terms.size() == 1) {
      const auto [weight, node] = sum.terms[0];
      if (sum.constant == 0) return times(weight, split(node));
      if (std::abs(weight) == std::abs(sum.constant)) {
        if (const auto whole = beside_one(node, weight / sum.constant)) {
          return times(sum.constant, split(*whole));
        }
      }
    }

    std::vector<Split> parts;
    NodeId plain = graph_.constant(sum.constant);
    for (const auto& [weight, node] : sum.terms) {
      const Split part = split(node);
      if (part.is_plain() || part.may_cancel) {
        plain = plus(plain, times(weight, {node}).factor);
      } else {
        parts.push_back(times(weight, part));
      }
    }
    if (parts.empty()) return {id};
    const bool may_overflow = std::any_of(parts.begin(), parts.end(),
                                          [](const Split& part) { return part.may_overflow; });
    // A plain term keeps the sum from underflowing.
    const bool is_safe = !may_overflow && plain != Graph::kZero;
    if (plain != Graph::kZero) parts.insert(parts.begin(), {plain});

    Split result{id};
    if (parts.size() == 2 && is_weight(parts[0].factor) && is_weight(parts[1].factor)) {
      const double ratio = graph_[parts[1].factor].value / graph_[parts[0].factor].value;
      if (std::isnormal(ratio) && (!is_safe || ratio == -1)) {
        result = pair(parts[0], ratio, parts[1].exponent);
      }
    } else if (may_shift && !is_safe) {
      result = shifted(parts);
    }
    result.may_overflow = may_overflow;
    return result;
  }

  NodeId logarithm(const Split& split) {
    const Node factor = graph_[split.factor];
    const bool is_negated = factor.operation == Operation::kMultiply && is_weight(factor.a) &&
                            graph_[factor.a].value == -1;
    if (calls(is_negated ? graph_[factor.b] : factor, "sign")) {
      // At 1, 0 and -1 this equals the logarithm, which would cost far more.
      return plus(expand_rule("(a-1)/sqrt(a)", graph_, {split.factor}), split.exponent);
    }
    return plus(graph_.call(*find_function("log"), split.factor, split.factor), split.exponent);
  }

 private:
  Split split_operation(NodeId id) {
    const Node node = form_of(graph_, as_sigmoid(graph_, id));
    switch (node.operation) {
      case Operation::kAdd:
        return split_sum(id, true);
      case Operation::kMultiply:
      case Operation::kAbsorbingMultiply:
      case Operation::kDivide:
        return split_product(node);
      case Operation::kGather: {
        Split whole = split(node.a);
        if (whole.is_plain()) return {id};
        whole.factor = gathered(whole.factor, node);
        whole.exponent = gathered(whole.exponent, node);
        return whole;
      }
      case Operation::kCall:
        if (calls(node, "exp")) return {Graph::kOne, node.a, true};
        if (calls(node, "pow")) return raised(split(node.a), node.b);
        if (calls(node, "sqrt")) return raised(split(node.a), graph_.constant(0.5));
        if (const char* rule = node.function->tails.exponential) {
          Split result = split(expand_rule(rule, graph_, {.a = node.a, .f = id}));
          result.may_overflow = result.may_overflow && node.function->tails.one_minus == nullptr;
          return result;
        }
        return {id};
      default:
        return {id};
    }
  }

  Split split_product(const Node& node) {
    const Split a = split(node.a);
    const Split b = split(node.b);
    if (a.is_plain() && b.is_plain()) return a;
    const bool may_cancel = a.may_cancel || b.may_cancel;
    if (node.operation == Operation::kDivide) {
      return {graph_.divide(a.factor, b.factor),
              b.is_plain() ? a.exponent : plus(a.exponent, graph_.negate(b.exponent)),
              a.may_overflow || !b.is_plain(), may_cancel};
    }
    return {graph_.multiply(a.factor, b.factor), plus(a.exponent, b.exponent),
            a.may_overflow || b.may_overflow, may_cancel};
  }

  Split raised(Split base, NodeId power) {
    if (base.is_plain()) return base;
    if (base.factor != Graph::kOne) base.factor = graph_.power(base.factor, power);
    base.exponent = graph_.absorbing_multiply(power, base.exponent);
    return base;
  }

  void collect(NodeId id, double weight, WeightedSum& sum) {
    id = as_sigmoid(graph_, id);
    const Node node = form_of(graph_, id);
    const bool may_descend = ++steps_ <= kMostSteps;
    if (node.operation == Operation::kConstant) {
      sum.constant += weight * node.value;
    } else if (may_descend && node.operation == Operation::kAdd) {
      collect(node.a, weight, sum);
      collect(node.b, weight, sum);
    } else if (may_descend && node.operation == Operation::kMultiply && is_weight(node.a)) {
      collect(node.b, weight * graph_[node.a].value, sum);
    } else {
      sum.terms.push_back({weight, id});
    }
  }

  /// 1 + sign * id, if that can be written so that nothing cancels.
  std::optional<NodeId> beside_one(NodeId id, double sign) {
    const Node node = form_of(graph_, id);
    if (node.operation == Operation::kGather) {
      return gathered(graph_.add(Graph::kOne, times(sign, {node.a}).factor), node);
    }
    if (node.operation != Operation::kCall) return {};
    const char* rule = sign < 0 ? node.function->tails.one_minus : node.function->tails.one_plus;
    if (rule == nullptr) return {};
    return expand_rule(rule, graph_, {node.a});
  }

  /// first + ratio * first.factor * exp(exponent)
  Split pair(const Split& first, double ratio, NodeId exponent) {
    const NodeId offset = logarithm({graph_.constant(std::abs(ratio))});
    const RuleArguments sides{plus(offset, exponent), first.exponent, first.factor};
    if (ratio > 0) return {first.factor, expand_rule("logsumexp(a,b)", graph_, sides)};
    return {.factor = expand_rule("-c*sign(a-b)", graph_, sides),
            .exponent = expand_rule("_log_distance_exp(a,b)", graph_, sides),
            .may_cancel = true};
  }

  /// Takes the largest exponent out of a sum. Any shift gives the same sum, so it needs no slope.
  Split shifted(const std::vector<Split>& parts) {
    NodeId shift = graph_.constant(-1e308);
    for (const Split& part : parts) {
      shift = graph_.call(*find_function("_larger"), part.exponent, shift);
    }
    NodeId total = Graph::kZero;
    for (const Split& part : parts) {
      total = plus(total, expand_rule("c*exp(a-b)", graph_, {part.exponent, shift, part.factor}));
    }
    return {total, shift};
  }

  bool is_weight(NodeId id) const {
    return form_of(graph_, id).operation == Operation::kConstant && std::isnormal(graph_[id].value);
  }

  NodeId plus(NodeId a, NodeId b) {
    return a == Graph::kZero ? b : b == Graph::kZero ? a : graph_.add(a, b);
  }

  Split times(double weight, Split split) {
    split.factor = graph_.multiply(graph_.constant(weight), split.factor);
    return split;
  }

  NodeId gathered(NodeId id, const Node& gather) {
    if (graph_[id].length == 0) return id;
    const Index& index = graph_.columns.indices[gather.index];
    return graph_.gather(id, {index.begin(), index.begin() + gather.length});
  }

  Graph& graph_;
  int steps_ = 0;
};

}  // namespace

NodeId logarithm_of(Graph& graph, NodeId a) {
  Splitter splitter(graph);
  return splitter.logarithm(splitter.split(a));
}

NodeId log1p_of(Graph& graph, NodeId a) {
  Splitter splitter(graph);
  const Split sum = splitter.split_sum(graph.add(Graph::kOne, a), false);
  return sum.is_plain() ? graph.call(*find_function("log1p"), a, a) : splitter.logarithm(sum);
}

NodeId quotient_of(Graph& graph, NodeId a, NodeId b) {
  const std::optional<NodeId> odds = exp_beside_one(graph, b);
  const Node top = form_of(graph, a);
  const bool is_multiple =
      top.operation == Operation::kMultiply && (top.a == odds || top.b == odds);
  if (a != odds && !is_multiple) return graph.divide(a, b);
  const NodeId multiple = a == odds ? Graph::kOne : top.a == odds ? top.b : top.a;
  return expand_rule("b/(1+exp(-a))", graph, {graph[*odds].a, multiple});
}

NodeId as_sigmoid(Graph& graph, NodeId id) {
  const Node node = form_of(graph, id);
  if (node.operation != Operation::kDivide) return id;
  const std::optional<NodeId> odds = exp_beside_one(graph, node.b);
  return odds ? expand_rule("b*sigmoid(-a)", graph, {graph[*odds].a, node.a}) : id;
}

}  // namespace mhmc::formula
