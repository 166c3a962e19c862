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

/// An array that instructions read or write in place, so that nothing is copied in or out.
enum class Bank : std::uint8_t {
  kNone,
  /// The result and the arguments of a call from emitted code.
  kCall,
  kConstants,
  kScalars,
  kSums,
  kColumns,
  kGathered,
  kPositions,
  kRegisters,
  kValues,
  kGradients,
};

inline constexpr std::size_t kBankCount = 11;

/// Whether all groups of lanes share the bank's values. In other banks each group has its own.
inline bool is_shared(Bank bank) {
  return bank == Bank::kCall || bank == Bank::kConstants || bank == Bank::kScalars ||
         bank == Bank::kSums;
}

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

/// Where each bank begins. Only the banks that a tape uses need be set.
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
  /// The work of one run in one lane, as Target::operations counts it.
  double operations() const;

  std::vector<Instruction> instructions;
  std::vector<Lanes> constants;
  std::size_t register_count = 0;
  /// The number of groups run so far, and the code that is emitted once that number is large. They
  /// change only in WebAssembly, which has one thread.
  mutable std::size_t uses = 0;
  mutable std::shared_ptr<void> code{};
};

/// Whether a result replaces what its slot holds, is added to it, or multiplies it.
enum class Reduction : std::uint8_t { kNone, kSum, kProduct };

struct Result {
  NodeId node;
  Slot to;
  Reduction reduction = Reduction::kNone;
};

/// Records only what the outputs need. `value` holds one node or none, and `gradient` one for each
/// coordinate or none.
Tape record(const Graph& graph, std::span<const NodeId> value, std::span<const NodeId> gradient);

/// `inputs` has a slot for each node that is read and not computed. Results are written last, so
/// they may replace the inputs.
Tape record(const Graph& graph, std::span<const Result> results, const std::vector<Slot>& inputs);

/// Sets the banks of constants, registers and calls itself.
void run(const Tape& tape, Banks& banks, std::size_t groups);

/// Runs the tape's emitted code `repeats` times. If it has none, this does nothing and returns
/// false.
bool run_emitted(const Tape& tape, Banks& banks, std::size_t groups, std::size_t repeats);

/// The outputs that the tape was recorded for must be given. Threads may share a tape.
void run(const Tape& tape, const Points& positions, LaneValues* values, Points* gradients);

}  // namespace mhmc::formula
