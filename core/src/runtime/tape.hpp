// A flat list of instructions, each of which runs over all the groups of a block.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "graph/graph.hpp"
#include "mhmc/points.hpp"

namespace mhmc::formula {

/// Instructions read positions and write results in place, so nothing is copied in or out.
enum class Bank : std::uint8_t {
  kNone,
  // The same for every group. The first holds the result and the arguments of a call.
  kCall,
  kConstants,
  kScalars,
  kSums,
  // Each group has its own.
  kColumns,
  kGathered,
  kPositions,
  kRegisters,
  kValues,
  kGradients,
};

inline constexpr Bank kFirstMovingBank = Bank::kColumns;
inline constexpr std::size_t kBankCount = static_cast<std::size_t>(Bank::kGradients) + 1;

struct Slot {
  Bank bank = Bank::kNone;
  std::uint32_t index = 0;
};

/// Steps through the groups of one slot.
struct Cursor {
  const Lanes* at;
  std::size_t stride;

  MHMC_INLINE Lanes next() {
    const Lanes value = *at;
    at += stride;
    return value;
  }
};

/// Only those that a tape uses need be set.
class Banks {
 public:
  MHMC_INLINE Cursor& operator[](Bank bank) { return starts_[static_cast<std::size_t>(bank)]; }
  MHMC_INLINE Cursor at(Slot slot) const {
    const Cursor& start = starts_[static_cast<std::size_t>(slot.bank)];
    return {start.at + slot.index, start.stride};
  }

 private:
  std::array<Cursor, kBankCount> starts_;
};

struct Instruction {
  Operation operation;
  const Function* function;
  Slot result;
  Slot a;
  Slot b;
  Slot c;
};

/// Runs a tape over some groups, and does so `repeats` times.
using Code = void (*)(const Banks* banks, std::size_t groups, std::size_t repeats);

struct Tape {
  std::vector<Instruction> instructions;
  std::vector<Lanes> constants;
  std::size_t register_count = 0;
  /// Only in WebAssembly, where there is one thread: the groups run so far, and the code emitted
  /// once they were many.
  mutable std::size_t uses = 0;
  mutable std::shared_ptr<void> code{};
};

/// How a result meets what its slot holds.
enum class Fold : std::uint8_t { kNone, kSum, kProduct };

struct Result {
  NodeId node;
  Slot to;
  Fold fold = Fold::kNone;
};

/// Records only what the outputs need. `value` holds one node or none, and `gradient` one for each
/// coordinate or none.
Tape record(const Graph& graph, std::span<const NodeId> value, std::span<const NodeId> gradient);

/// `inputs` has a slot for each node that is read and not computed. Results are written last, so
/// they may replace the inputs.
Tape record(const Graph& graph, std::span<const Result> results, const std::vector<Slot>& inputs);

/// Sets the banks of constants, registers and calls itself.
void run(const Tape& tape, Banks& banks, std::size_t groups);

/// The same, again and again, but only by emitted code. False, with nothing done, if there is none.
bool run_emitted(const Tape& tape, Banks& banks, std::size_t groups, std::size_t repeats);

/// The outputs that the tape was recorded for must be given. Threads may share a tape.
void run(const Tape& tape, const Points& positions, LaneValues* values, Points* gradients);

}  // namespace mhmc::formula
