// A flat list of instructions, each of which runs over all the groups of a block.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "formula/graph.hpp"
#include "mhmc/points.hpp"

namespace mhmc::formula {

/// Instructions read positions and write results in place, so nothing is copied in or out.
enum class Bank : std::uint8_t { kNone, kConstants, kPositions, kRegisters, kValues, kGradients };
inline constexpr std::size_t kBankCount = 6;

struct Slot {
  Bank bank = Bank::kNone;
  std::uint32_t index = 0;
};

struct Instruction {
  Operation operation;
  const Function* function;
  Slot result;
  Slot a;
  Slot b;
  Slot c;
};

struct Tape {
  std::vector<Instruction> instructions;
  std::vector<Lanes> constants;
  std::size_t register_count = 0;
};

/// Records only what the outputs need. `value` holds one node or none, and `gradient` one for each
/// coordinate or none.
Tape record(const Graph& graph, std::span<const NodeId> value, std::span<const NodeId> gradient);

/// The outputs that the tape was recorded for must be given. Threads may share a tape.
void run(const Tape& tape, const Points& positions, LaneValues* values, Points* gradients);

}  // namespace mhmc::formula
