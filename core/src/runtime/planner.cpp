// Sorts a graph's operations into loops. Even passes compute scalars, and odd passes run one loop
// for each length of vector. A loop that needs the rows of an earlier loop computes them again, in
// place of storing them.
#include <algorithm>
#include <utility>

#include "runtime/program.hpp"
#include "validation.hpp"

namespace mhmc::formula {
namespace {

constexpr std::size_t kMaxLoops = 400;
constexpr std::uint32_t kUnassigned = ~std::uint32_t{0};

class Planner {
 public:
  Planner(Graph& graph, std::size_t reserved)
      : graph_(graph), addresses_(graph.size(), kUnassigned) {
    program_.memory = reserved;
    passes_.reserve(graph.size());
    for (NodeId id = 0; id < graph.size(); ++id) passes_.push_back(pass_of(graph[id]));
  }

  Program plan(std::span<const Output> outputs) {
    for (const auto& [node, address] : outputs) tasks_.push_back({node, {{address}}});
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
    Accumulator accumulator;
  };

  static bool is_in_memory(const Node& node) {
    return node.operation == Operation::kCoordinate || node.operation == Operation::kSum ||
           node.operation == Operation::kScatter;
  }

  std::uint32_t pass_of(const Node& node) const {
    std::uint32_t pass = 0;
    if (has_operands(node.operation)) pass = std::max(passes_[node.a], passes_[node.b]);
    const bool waits = node.operation == Operation::kScatter ||
                       (node.operation == Operation::kGather && !is_in_memory(graph_[node.a]));
    pass += waits ? 1 : 0;
    return pass + (pass + (node.length > 0 ? 1 : 0)) % 2;
  }

  /// Where a node's values will be in memory. The first call adds the task of computing them.
  std::uint32_t address_of(NodeId id) {
    const Node node = graph_[id];
    if (node.operation == Operation::kCoordinate) return node.a;
    if (addresses_[id] == kUnassigned) {
      addresses_[id] = program_.memory;
      program_.memory += std::max(node.length, 1U);
      Task task{is_in_memory(node) ? node.a : id, {{addresses_[id]}}};
      if (node.operation == Operation::kScatter) task.accumulator.to.index = node.index;
      if (node.operation == Operation::kSum) task.accumulator.reduction = Reduction::kSum;
      if (node.operation == Operation::kSum && node.b != node.a) {
        task.node = node.index;
        tasks_.push_back({node.b, {task.accumulator.to, Reduction::kProduct}});
      }
      tasks_.push_back(task);
    }
    return addresses_[id];
  }

  std::vector<Task> take_latest_tasks() {
    NodeId latest = tasks_.front().node;
    for (const Task& task : tasks_)
      latest = passes_[task.node] > passes_[latest] ? task.node : latest;
    std::vector<Task> taken;
    for (const Task& task : std::exchange(tasks_, {})) {
      const bool is_alike = passes_[task.node] == passes_[latest] &&
                            graph_[task.node].length == graph_[latest].length;
      (is_alike ? taken : tasks_).push_back(task);
    }
    return taken;
  }

  /// The slot that a loop reads a node from. It is empty if the loop computes the node itself.
  Slot input_for(NodeId id, Loop& loop) {
    const Node node = graph_[id];
    if (node.operation == Operation::kConstant) return {};
    if (node.is_data) {
      return {Bank::kColumns, graph_[graph_.materialize(id)].index};
    }
    if (loop.rows == 0 && is_in_memory(node)) return {Bank::kScalars, address_of(id)};
    if (loop.rows > 0 && node.length == 0) {
      loop.scalars.push_back(address_of(id));
      return {Bank::kScalars, static_cast<std::uint32_t>(loop.scalars.size() - 1)};
    }
    if (node.operation != Operation::kGather && !is_in_memory(node)) return {};
    loop.gathered.push_back(is_in_memory(node) ? Slice{address_of(id)}
                                               : Slice{address_of(node.a), node.index});
    return {Bank::kGathered, static_cast<std::uint32_t>(loop.gathered.size() - 1)};
  }

  Loop record_loop(const std::vector<Task>& tasks) {
    Loop loop{graph_[tasks.front().node].length};
    std::vector<Result> results;
    std::vector<bool> needed(passes_.size());
    for (const auto& [id, accumulator] : tasks) {
      const Slot slot{accumulator.reduction == Reduction::kNone ? Bank::kValues : Bank::kSums,
                      static_cast<std::uint32_t>(results.size())};
      results.push_back(
          loop.rows > 0 ? Result{id, slot, accumulator.reduction}
                        : Result{id, {Bank::kScalars, accumulator.to.address}, Reduction::kSum});
      loop.accumulators.push_back(accumulator);
      needed[id] = true;
    }

    std::vector<Slot> inputs(passes_.size());
    for (auto id = static_cast<NodeId>(needed.size()); id-- > 0;) {
      if (!needed[id]) continue;
      inputs[id] = input_for(id, loop);
      if (inputs[id].bank == Bank::kNone) needed[graph_[id].a] = needed[graph_[id].b] = true;
    }
    loop.tape = record(graph_, results, inputs);
    return loop;
  }

  Graph& graph_;
  /// The first pass in which each node can be computed or read.
  std::vector<std::uint32_t> passes_;
  std::vector<std::uint32_t> addresses_;
  std::vector<Task> tasks_;
  Program program_;
};

}  // namespace

Program plan(Graph& graph, std::span<const Output> outputs, std::size_t reserved) {
  return Planner(graph, reserved).plan(outputs);
}

}  // namespace mhmc::formula
