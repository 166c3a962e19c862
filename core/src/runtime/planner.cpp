// Sorts a graph's operations into loops. Phases take turns: scalars in the even ones, and in the
// odd ones a loop for each length. What a later loop needs of an earlier one's rows, it computes
// again.
#include <algorithm>
#include <utility>

#include "runtime/program.hpp"
#include "validation.hpp"

namespace mhmc::formula {
namespace {

constexpr std::size_t kMaxLoops = 400;
constexpr std::uint32_t kNowhere = ~std::uint32_t{0};

class Planner {
 public:
  Planner(Graph& graph, std::size_t reserved) : graph_(graph), places_(graph.size(), kNowhere) {
    program_.memory = reserved;
    phases_.reserve(graph.size());
    for (NodeId id = 0; id < graph.size(); ++id) phases_.push_back(phase_of(graph[id]));
  }

  Program plan(std::span<const Output> outputs) {
    for (const auto& [node, place] : outputs) tasks_.push_back({node, {{place}}});
    // From the last loop to the first, since each asks earlier ones for its inputs.
    while (!tasks_.empty()) {
      if (program_.loops.size() == kMaxLoops) {
        refuse_excess("formula", "is too large: the limit is %zu passes over columns.", kMaxLoops);
      }
      program_.loops.push_back(record_loop(take_latest_tasks()));
      program_.workspace = std::max(program_.workspace, program_.loops.back().workspace());
    }
    std::reverse(program_.loops.begin(), program_.loops.end());
    return std::move(program_);
  }

 private:
  struct Task {
    NodeId node;
    Sink sink;
  };

  static bool is_in_memory(const Node& node) {
    return node.operation == Operation::kCoordinate || node.operation == Operation::kSum ||
           node.operation == Operation::kScatter;
  }

  std::uint32_t phase_of(const Node& node) const {
    std::uint32_t phase = 0;
    if (node.operation > Operation::kColumn) phase = std::max(phases_[node.a], phases_[node.b]);
    const bool waits = node.operation == Operation::kScatter ||
                       (node.operation == Operation::kGather && !is_in_memory(graph_[node.a]));
    phase += waits ? 1 : 0;
    return phase + (phase + (node.length > 0 ? 1 : 0)) % 2;
  }

  /// Where a node's values will be. The first call orders them.
  std::uint32_t place_of(NodeId id) {
    const Node node = graph_[id];
    if (node.operation == Operation::kCoordinate) return node.a;
    if (places_[id] == kNowhere) {
      places_[id] = program_.memory;
      program_.memory += std::max(node.length, 1U);
      Task task{is_in_memory(node) ? node.a : id, {{places_[id]}}};
      if (node.operation == Operation::kScatter) task.sink.to.index = node.index;
      if (node.operation == Operation::kSum) task.sink.fold = Fold::kSum;
      if (node.operation == Operation::kSum && node.b != node.a) {
        task.node = node.index;
        tasks_.push_back({node.b, {task.sink.to, Fold::kProduct}});
      }
      tasks_.push_back(task);
    }
    return places_[id];
  }

  std::vector<Task> take_latest_tasks() {
    NodeId latest = tasks_.front().node;
    for (const Task& task : tasks_)
      latest = phases_[task.node] > phases_[latest] ? task.node : latest;
    std::vector<Task> taken;
    for (const Task& task : std::exchange(tasks_, {})) {
      const bool is_alike = phases_[task.node] == phases_[latest] &&
                            graph_[task.node].length == graph_[latest].length;
      (is_alike ? taken : tasks_).push_back(task);
    }
    return taken;
  }

  /// Where a loop reads a node from. Nowhere, if it computes it.
  Slot input_for(NodeId id, Loop& loop) {
    const Node node = graph_[id];
    if (node.operation == Operation::kConstant) return {};
    if (node.is_data) {
      return {Bank::kColumns, graph_[graph_.stored(id)].index};
    }
    if (loop.rows == 0 && is_in_memory(node)) return {Bank::kScalars, place_of(id)};
    if (loop.rows > 0 && node.length == 0) {
      loop.scalars.push_back(place_of(id));
      return {Bank::kScalars, static_cast<std::uint32_t>(loop.scalars.size() - 1)};
    }
    if (node.operation != Operation::kGather && !is_in_memory(node)) return {};
    loop.gathered.push_back(is_in_memory(node) ? Stretch{place_of(id)}
                                               : Stretch{place_of(node.a), node.index});
    return {Bank::kGathered, static_cast<std::uint32_t>(loop.gathered.size() - 1)};
  }

  Loop record_loop(const std::vector<Task>& tasks) {
    Loop loop{graph_[tasks.front().node].length};
    std::vector<Result> results;
    std::vector<bool> needed(phases_.size());
    for (const auto& [id, sink] : tasks) {
      const Slot slot{sink.fold == Fold::kNone ? Bank::kValues : Bank::kSums,
                      static_cast<std::uint32_t>(results.size())};
      results.push_back(loop.rows > 0 ? Result{id, slot, sink.fold}
                                      : Result{id, {Bank::kScalars, sink.to.place}, Fold::kSum});
      loop.sinks.push_back(sink);
      needed[id] = true;
    }

    std::vector<Slot> inputs(phases_.size());
    for (auto id = static_cast<NodeId>(needed.size()); id-- > 0;) {
      if (!needed[id]) continue;
      inputs[id] = input_for(id, loop);
      if (inputs[id].bank == Bank::kNone) needed[graph_[id].a] = needed[graph_[id].b] = true;
    }
    loop.tape = record(graph_, results, inputs);
    return loop;
  }

  Graph& graph_;
  /// The first phase in which each node can be computed or read.
  std::vector<std::uint32_t> phases_;
  std::vector<std::uint32_t> places_;
  std::vector<Task> tasks_;
  Program program_;
};

}  // namespace

Program plan(Graph& graph, std::span<const Output> outputs, std::size_t reserved) {
  return Planner(graph, reserved).plan(outputs);
}

}  // namespace mhmc::formula
