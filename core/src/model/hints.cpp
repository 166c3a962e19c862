// The data's scales come from dimensional analysis. The mean of an observation should be about as
// large as the observed values, and the argument of a function such as exp about 1. Each operation
// passes such a wish on to its operands, until it reaches a parameter.
#include "model/hints.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <string_view>
#include <utility>

#include "graph/lowering.hpp"
#include "mhmc/lane_math.hpp"

namespace mhmc::formula {
namespace {

constexpr double kUnknown = std::numeric_limits<double>::quiet_NaN();

double mean_of(Lanes x) { return (x[0] + x[1] + x[2] + x[3]) / 4; }
double size_of(Lanes x) { return std::sqrt(mean_of(x * x)); }
double spread_of(Lanes x) { return size_of(x - mean_of(x)); }

bool is_negated(const Graph& graph, NodeId id) {
  return graph[id].operation == Operation::kMultiply && graph[graph[id].a].value < 0;
}

/// Four rows of each node, with the parameters at their priors' centres. An element of a vector
/// stands for any other, since only sizes matter.
std::vector<Lanes> sample_rows(const Graph& graph, const Hints& hints) {
  std::vector<Lanes> rows(graph.size());
  for (NodeId id = 0; id < graph.size(); ++id) {
    const Node& node = graph[id];
    if (node.operation == Operation::kConstant) {
      rows[id] = node.value;
    } else if (node.operation == Operation::kCoordinate) {
      rows[id] = hints.parameters[node.a].prior_centre;
    } else if (node.operation == Operation::kColumn) {
      std::size_t lane = 0;
      for (const double share : {0.07, 0.38, 0.61, 0.9}) {
        const auto row = static_cast<std::size_t>(share * node.length);
        rows[id][lane++] = graph.columns.groups[node.index + row / kLaneCount][row % kLaneCount];
      }
    } else if (node.operation == Operation::kAdd) {
      rows[id] = rows[node.a] + rows[node.b];
    } else if (node.operation == Operation::kMultiply ||
               node.operation == Operation::kAbsorbingMultiply) {
      rows[id] = rows[node.a] * rows[node.b];
    } else if (node.operation == Operation::kDivide) {
      rows[id] = rows[node.a] / rows[node.b];
    } else if (node.operation == Operation::kCall) {
      rows[id] = (*node.function)(rows[node.a], rows[node.b]);
    } else {
      rows[id] = rows[node.a];
    }
  }
  return rows;
}

/// The size that the data fix for each node whatever the parameters are, as in K + x, or NaN.
std::vector<double> fixed_sizes(const Graph& graph, const std::vector<Lanes>& rows) {
  std::vector<double> sizes(graph.size(), kUnknown);
  for (NodeId id = 0; id < graph.size(); ++id) {
    const Node& node = graph[id];
    if (node.is_data) {
      sizes[id] = size_of(rows[id]);
    } else if (node.operation == Operation::kAdd) {
      const NodeId fixed = std::isnan(sizes[node.a]) ? node.b : node.a;
      // In x - m, the parameter takes away the column's level.
      const bool is_centred = graph[fixed].is_data && graph[fixed].length > 0 &&
                              is_negated(graph, node.a) != is_negated(graph, node.b);
      sizes[id] = is_centred ? spread_of(rows[fixed]) : sizes[fixed];
    } else if (node.operation == Operation::kMultiply ||
               node.operation == Operation::kAbsorbingMultiply) {
      sizes[id] = sizes[node.a] * sizes[node.b];
    } else if (node.operation == Operation::kDivide) {
      sizes[id] = sizes[node.a] / sizes[node.b];
    } else if (node.operation == Operation::kCall) {
      sizes[id] = 1;
    }
  }
  return sizes;
}

/// The value that a node should have, and how much it should vary from row to row.
struct Wish {
  double level = kUnknown;
  double spread = kUnknown;
  /// Its value in the four rows, where the observations tell that.
  Lanes rows = kUnknown;

  Wish times(double factor) const { return {level * factor, spread * factor, rows * factor}; }
};

class Wishes {
 public:
  Wishes(const Graph& graph, std::vector<Lanes> rows)
      : graph_(graph),
        rows_(std::move(rows)),
        sizes_(fixed_sizes(graph, rows_)),
        wishes_(graph.size()) {}

  /// Asks the arguments of an observation's distribution to match the observed values.
  void observe(const Distribution& distribution, const std::vector<NodeId>& operands) {
    const std::string_view centre =
        distribution.centre.rule != nullptr ? distribution.centre.rule : "";
    const Lanes y = centre == "exp(a)" ? log(rows_[operands[0]]) : rows_[operands[0]];
    const Wish like_data{mean_of(y), spread_of(y), y};
    for (std::size_t k = 1; k < operands.size(); ++k) {
      const auto& [name, domain] = distribution.arguments[k - 1];
      const char letter = static_cast<char>('a' + k - 1);
      if (domain == &kProbability) continue;
      if (centre == std::string_view(&letter, 1) || (centre == "exp(a)" && k == 1)) {
        wish(operands[k], like_data);
      } else if (has_word("sd scale", name) && distribution.support == &kReal) {
        wish(operands[k], {like_data.spread, like_data.spread / 4});
      } else if (has_word("scale rate", name)) {
        const double size = name[0] == 's' ? like_data.level : 1 / like_data.level;
        wish(operands[k], {size, size / 4});
      }
      wish(operands[k], {1, 0.25});
    }
  }

  /// Passes the wishes down to the parameters.
  void grant(Hints& hints) {
    for (NodeId id = graph_.size(); id-- > 0;) {
      const Node& node = graph_[id];
      if (node.is_data || std::isnan(wishes_[id].level)) continue;
      if (node.operation != Operation::kCoordinate) {
        pass_on(node, wishes_[id]);
        hints.is_periodic |= node.operation == Operation::kCall &&
                             (node.function->is("sin") || node.function->is("cos"));
        continue;
      }
      for (std::size_t k = 0; k < std::max(node.length, 1U); ++k) {
        ParameterHint& hint = hints.parameters[node.a + k];
        const double value = hint.lower < 0 ? wishes_[id].level : std::abs(wishes_[id].level);
        if (value > hint.lower && value < hint.upper) hint.from_data = value;
      }
    }
  }

 private:
  /// The first wish that makes sense stands.
  void wish(NodeId id, Wish value) {
    if (std::isnan(wishes_[id].level) && std::isfinite(value.level) && value.level != 0) {
      wishes_[id] = value;
    }
  }

  /// Whether a sum has a term that is the same in many rows, and so can carry its level.
  bool has_intercept(NodeId id) const {
    for (; graph_[id].operation == Operation::kAdd; id = graph_[id].a) {
      if (graph_[graph_[id].b].length == 0) return true;
    }
    return graph_[id].length == 0 || graph_[id].operation == Operation::kGather;
  }

  void pass_on(const Node& node, Wish whole) {
    NodeId a = node.a;
    NodeId b = node.b;
    if (node.operation == Operation::kAdd) {
      if (graph_[a].is_data || (!graph_[b].is_data && !has_intercept(a) && has_intercept(b))) {
        std::swap(a, b);
      }
      if (graph_[b].is_data && graph_[b].length > 0) {
        // In both x + K and x - K, the parameter is about as large as x.
        wish(a, Wish{mean_of(rows_[b]), sizes_[b] / 4}.times(
                    is_negated(graph_, a) != is_negated(graph_, b) ? -1 : 1));
      }
      wish(a, whole);
      wish(b, {whole.spread, whole.spread, whole.rows - whole.level});
    } else if (node.operation == Operation::kMultiply ||
               node.operation == Operation::kAbsorbingMultiply) {
      if (!std::isnan(sizes_[a])) std::swap(a, b);
      if (graph_[b].is_data && graph_[b].length > 0) {
        // Least squares gives a slope its sign.
        const double slope = mean_of(whole.rows * rows_[b]) / mean_of(rows_[b] * rows_[b]);
        wish(a, {slope, whole.spread / sizes_[b]});
      }
      const double size = graph_.is_constant(b) ? graph_[b].value : factor_size(b);
      wish(a, whole.times(1 / size));
      wish(b, {size, size / 4});
    } else if (node.operation == Operation::kDivide) {
      const bool is_free = std::isnan(sizes_[b]) && !std::isnan(sizes_[a]);
      const double size = is_free ? sizes_[a] / std::abs(whole.level) : factor_size(b);
      wish(a, whole.times(size));
      wish(b, {size, size / 4});
    } else if (node.operation == Operation::kCall) {
      wish(a, {1, 1});
      wish(b, {1, 1});
    } else {
      wish(a, whole);
    }
  }

  double factor_size(NodeId id) const { return std::isnan(sizes_[id]) ? 1 : sizes_[id]; }

  const Graph& graph_;
  std::vector<Lanes> rows_;
  std::vector<double> sizes_;
  std::vector<Wish> wishes_;
};

/// A parameter's node, and those of its prior's centre and spread.
struct Prior {
  NodeId parameter;
  NodeId centre;
  NodeId spread;
};

Prior prior_of(const Posterior::Draw& draw, Graph& graph) {
  const std::vector<NodeId>& nodes = draw.operands;
  const char* rule = draw.distribution->centre.rule;
  if (rule == nullptr) return {nodes[0], Graph::kZero, Graph::kOne};
  const auto argument = [&](std::size_t k) { return nodes[std::min(k, nodes.size() - 1)]; };
  // The last argument of a distribution on the whole line is its scale.
  return {nodes[0], expand_rule(rule, graph, {argument(1), argument(2), argument(3)}),
          nodes.size() > 1 ? nodes.back() : Graph::kOne};
}

void place_priors(const Graph& graph, const std::vector<Prior>& priors, Hints& hints) {
  const std::vector<Lanes> rows = sample_rows(graph, hints);
  for (const Prior& prior : priors) {
    const Node& node = graph[prior.parameter];
    for (std::size_t k = 0; k < std::max(node.length, 1U); ++k) {
      ParameterHint& hint = hints.parameters[node.a + k];
      const double centre = mean_of(rows[prior.centre]);
      const double inside = std::isfinite(hint.upper) ? hint.lower / 2 + hint.upper / 2 : 1;
      hint.prior_centre = centre > hint.lower && centre < hint.upper ? centre : inside;
      hint.from_data = hint.prior_centre;
      const double spread = size_of(rows[prior.spread]);
      hint.prior_spread = spread > 0 && std::isfinite(spread) ? spread : 1;
    }
  }
}

}  // namespace

Hints hints_of(Posterior& posterior, const Formula& formula) {
  Graph& graph = posterior.graph;
  Hints hints;
  for (std::size_t i = 0; i < formula.lower.size(); ++i) {
    hints.parameters.push_back({formula.lower[i], formula.upper[i]});
  }
  hints.has_proper_priors = std::all_of(
      posterior.terms.begin(), posterior.terms.end(),
      [&](const Posterior::Term& term) { return posterior.leaves_out(term.statement); });
  std::vector<Prior> priors;
  for (const Posterior::Draw& draw : posterior.priors) {
    priors.push_back(prior_of(draw, graph));
    hints.has_proper_priors &= draw.distribution->centre.rule != nullptr;
  }
  // Each pass settles one more level of a hierarchy.
  for (int pass = 0; pass < 3; ++pass) place_priors(graph, priors, hints);

  Wishes wishes(graph, sample_rows(graph, hints));
  hints.has_bounded_likelihood = true;
  for (const auto& [distribution, operands] : posterior.likelihoods) {
    wishes.observe(*distribution, operands);
    hints.has_bounded_likelihood &= distribution->support->is_discrete;
  }
  wishes.grant(hints);
  return hints;
}

}  // namespace mhmc::formula
