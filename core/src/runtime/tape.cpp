#include "runtime/tape.hpp"

#include <algorithm>

namespace mhmc::formula {
namespace {

/// Works from the last instruction to the first. A node gets a slot at its last use and gives it up
/// where it is computed, and a node that never gets one is dead.
class Recorder {
 public:
  Recorder(const Graph& graph, const std::vector<Slot>& inputs)
      : graph_(graph), inputs_(inputs), slots_(inputs) {}

  void add(const Result& result) {
    const auto& [id, to, reduction] = result;
    const Node& node = graph_[id];
    if (reduction == Reduction::kSum && is_product(id)) {
      emit(Operation::kMultiplyAdd, nullptr, to, node.a, node.b, node.b);
      tape_.instructions.back().c = to;
      return;
    }
    emit(reduction == Reduction::kSum ? Operation::kAdd : Operation::kMultiply, nullptr, to,
         Graph::kOne, id, id);
    if (reduction != Reduction::kNone) tape_.instructions.back().a = to;
  }

  void add_outputs(std::span<const NodeId> nodes, Bank bank) {
    for (std::uint32_t index = 0; index < nodes.size(); ++index) {
      const NodeId id = nodes[index];
      if (is_computed(id) && slots_[id].bank == Bank::kNone) {
        slots_[id] = {bank, index};
      } else {
        add({id, {bank, index}});
      }
    }
  }

  Tape finish() {
    for (auto id = static_cast<NodeId>(slots_.size()); id-- > 0;) {
      if (is_computed(id) && slots_[id].bank != Bank::kNone) compute(id);
    }
    std::reverse(tape_.instructions.begin(), tape_.instructions.end());
    return std::move(tape_);
  }

 private:
  bool is_computed(NodeId id) const {
    return has_operands(graph_[id].operation) && inputs_[id].bank == Bank::kNone;
  }
  bool is_product(NodeId id) const {
    return graph_[id].operation == Operation::kMultiply && is_computed(id);
  }

  void compute(NodeId id) {
    const Node& node = graph_[id];
    const Slot result = slots_[id];
    if (result.bank == Bank::kRegisters) free_registers_.push_back(result.index);
    if (node.operation == Operation::kAdd && (is_product(node.a) || is_product(node.b))) {
      // Multiplying again costs less than an instruction, even if the product has other uses.
      const bool fuses_b = is_product(node.b);
      const Node& product = graph_[fuses_b ? node.b : node.a];
      emit(Operation::kMultiplyAdd, nullptr, result, product.a, product.b,
           fuses_b ? node.a : node.b);
    } else {
      emit(node.operation, node.function, result, node.a, node.b, node.b);
    }
  }

  void emit(Operation operation, const Function* function, Slot result, NodeId a, NodeId b,
            NodeId c) {
    tape_.instructions.push_back({operation, function, result, slot_of(a), slot_of(b), slot_of(c)});
  }

  Slot slot_of(NodeId id) {
    Slot& slot = slots_[id];
    if (slot.bank != Bank::kNone) return slot;
    const Node& node = graph_[id];
    if (node.operation == Operation::kCoordinate) {
      slot = {Bank::kPositions, node.a};
    } else if (node.operation == Operation::kConstant) {
      slot = {Bank::kConstants, static_cast<std::uint32_t>(tape_.constants.size())};
      tape_.constants.emplace_back(node.value);
    } else if (free_registers_.empty()) {
      slot = {Bank::kRegisters, static_cast<std::uint32_t>(tape_.register_count++)};
    } else {
      slot = {Bank::kRegisters, free_registers_.back()};
      free_registers_.pop_back();
    }
    return slot;
  }

  const Graph& graph_;
  const std::vector<Slot>& inputs_;
  std::vector<Slot> slots_;
  std::vector<std::uint32_t> free_registers_;
  Tape tape_;
};

}  // namespace

Tape record(const Graph& graph, std::span<const NodeId> value, std::span<const NodeId> gradient) {
  const std::vector<Slot> inputs(graph.size());
  Recorder recorder(graph, inputs);
  recorder.add_outputs(value, Bank::kValues);
  recorder.add_outputs(gradient, Bank::kGradients);
  return recorder.finish();
}

Tape record(const Graph& graph, std::span<const Result> results, const std::vector<Slot>& inputs) {
  Recorder recorder(graph, inputs);
  for (const Result& result : results) recorder.add(result);
  return recorder.finish();
}

}  // namespace mhmc::formula
