// Constant folding for vectors: what depends on data alone is computed once, while compiling.
// The same pass finds the rows that the data make impossible.
#include <algorithm>
#include <map>

#include "graph/graph.hpp"
#include "mhmc/target.hpp"

namespace mhmc::formula {
namespace {

/// The value of `node` in the group of rows from `first` on, given the `values` of its operands
/// there.
MHMC_INLINE Lanes compute(const Node& node, const Lanes* values, const Columns& columns,
                          std::size_t first) {
  switch (node.operation) {
    case Operation::kConstant:
      return node.value;
    case Operation::kColumn:
      return columns.groups[node.index + first / kLaneCount];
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

/// Whether a row's value is not computed from the same row of its operands.
bool is_input(const Node& node) {
  return !node.is_data && (node.length == 0 || node.operation == Operation::kCoordinate ||
                           node.operation == Operation::kGather);
}

/// The nodes that a row of `result` is computed from, in order.
std::vector<NodeId> steps_to(const Graph& graph, NodeId result) {
  std::vector<NodeId> needed;
  std::vector<bool> is_needed(result + 1);
  is_needed[result] = true;
  for (NodeId id = result + 1; id-- > 0;) {
    if (!is_needed[id]) continue;
    needed.push_back(id);
    if (!is_input(graph[id])) is_needed[graph[id].a] = is_needed[graph[id].b] = true;
  }
  std::reverse(needed.begin(), needed.end());
  return needed;
}

/// An ordinary number that stands, with either sign, for any that depends on the parameters.
constexpr double kUnknown = 0x1.3c6ef372fe94bp0;
/// The guesses at signs that are tried for one group of rows, and for all of them.
constexpr int kGuessesForGroup = 256;
constexpr std::uint32_t kMostGuesses = 4096;

/// Computes what the data alone decide of a vector's rows: 0 times anything is 0, and infinity plus
/// anything is infinite. The signs of unknown values are a hash of the node and of a guess.
class KnownRows {
 public:
  KnownRows(const Graph& graph, NodeId rows, int depth = 2)
      : graph_(graph), steps_(steps_to(graph, rows)), values_(rows + 1), depth_(depth) {}

  /// Must be called before `group_at`.
  void set_guess(std::uint32_t guess) {
    guess_ = guess;
    for (const NodeId id : steps_) {
      const NodeId source = graph_[id].a;
      if (graph_[id].operation != Operation::kGather || depth_ == 0 ||
          !graph_[source].may_be_infinite || graph_[source].length > kMaxDimension) {
        continue;
      }
      KnownRows inner(graph_, source, depth_ - 1);
      inner.set_guess(guess);
      std::vector<Lanes>& groups = sources_[id];
      groups.resize(groups_for(graph_[source].length));
      for (std::size_t k = 0; k < groups.size(); ++k) groups[k] = inner.group_at(k * kLaneCount);
    }
  }

  Lanes group_at(std::size_t first) {
    for (const NodeId id : steps_) values_[id] = value_of(id, first);
    return values_.back();
  }

 private:
  Lanes unknown(NodeId id) const {
    std::uint32_t bits = (id + 0x9E3779B9U * guess_) * 0x85EBCA6BU;
    bits = (bits ^ (bits >> 15)) * 0xC2B2AE35U;
    return bits >> 31 == 0 ? kUnknown : -kUnknown;
  }

  Lanes gathered(NodeId id, std::size_t first) const {
    Lanes picked = unknown(id);
    const auto source = sources_.find(id);
    for (std::size_t k = 0; source != sources_.end() && k < kLaneCount; ++k) {
      const std::uint32_t at = graph_.columns.indices[graph_[id].index][first + k];
      picked[k] = source->second[at / kLaneCount][at % kLaneCount];
    }
    return picked;
  }

  Lanes value_of(NodeId id, std::size_t first) const {
    const Node& node = graph_[id];
    if (node.is_data) return compute(node, values_.data(), graph_.columns, first);
    if (is_input(node)) return gathered(id, first);
    const Lanes a = values_[node.a];
    const Lanes b = values_[node.b];
    const auto is_extreme = [](Lanes x) { return equal(x, 0) | ~is_finite(x); };
    const Mask is_known = ~(equal(abs(a), kUnknown) | equal(abs(b), kUnknown));
    const Mask may_decide = is_extreme(a) | is_extreme(b);
    if (!any(is_known | may_decide)) return unknown(id);
    const Lanes result = compute(node, values_.data(), graph_.columns, first);
    // A comparison with 0 can give 0, and yet depends on its other side.
    const bool keeps_zero = node.function == nullptr || node.function->is("pow");
    const Mask is_decided = may_decide & (keeps_zero ? is_extreme(result) : ~is_finite(result));
    return select(is_known | is_decided, result, unknown(id));
  }

  const Graph& graph_;
  std::vector<NodeId> steps_;
  std::vector<Lanes> values_;
  /// How many gathers within gathers are followed.
  int depth_;
  std::uint32_t guess_ = 0;
  /// For a gather, the known elements of the vector that it picks from.
  std::map<NodeId, std::vector<Lanes>> sources_;
};

}  // namespace

std::vector<double> values_of(Graph& graph, NodeId data) {
  const Node& result = graph[data];
  if (result.length == 0) return {result.value};
  if (result.operation == Operation::kColumn) {
    const double* first = &graph.columns.groups[result.index][0];
    return {first, first + result.length};
  }
  const std::vector<NodeId> needed = steps_to(graph, data);
  std::vector<Lanes> values(data + 1);
  std::vector<double> rows(groups_for(result.length) * kLaneCount);
  for (std::size_t first = 0; first < rows.size(); first += kLaneCount) {
    for (const NodeId id : needed)
      values[id] = compute(graph[id], values.data(), graph.columns, first);
    // Adding 0 turns -0 into 0, as a label or a message should show it.
    for (std::size_t k = 0; k < kLaneCount; ++k) rows[first + k] = values[data][k] + 0.0;
  }
  rows.resize(result.length);
  return rows;
}

std::optional<std::size_t> first_impossible_row(const Graph& graph, NodeId rows) {
  if (!graph[rows].may_be_infinite) return {};
  KnownRows known(graph, rows);
  std::uint32_t guess = 0;
  known.set_guess(guess);
  for (std::size_t first = 0; first < graph[rows].length && guess < kMostGuesses;
       first += kLaneCount) {
    // The sign of b decides whether b*log(0) can be borne, so a row must fail with every guess.
    // The guess that served the rows before is tried first.
    Lanes is_impossible = 1;
    for (int tries = 0; tries < kGuessesForGroup && any(is_impossible > 0); ++tries) {
      if (tries > 0) known.set_guess(++guess);
      is_impossible = select(is_finite(known.group_at(first)), 0, is_impossible);
    }
    for (std::size_t k = 0; k < kLaneCount; ++k) {
      if (is_impossible[k] == 1) return first + k;
    }
  }
  return {};
}

}  // namespace mhmc::formula
