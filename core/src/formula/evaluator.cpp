// Runs a tape: the inner loop of a formula.
#include <array>

#include "formula/tape.hpp"

namespace mhmc::formula {
namespace {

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

template <class Compute>
MHMC_INLINE void fill(Cursor result, std::size_t groups, Compute compute) {
  // Results go only to registers and outputs, none of which is const.
  auto* at = const_cast<Lanes*>(result.at);
  for (; groups > 0; --groups, at += result.stride) *at = compute();
}

/// Each thread keeps its own registers, so that a target can be const and allocate only once.
Lanes* registers_for(std::size_t count) {
  thread_local std::vector<Lanes> registers;
  if (registers.size() < count) registers = std::vector<Lanes>(count, Lanes(0));
  return registers.data();
}

}  // namespace

void run(const Tape& tape, const Points& positions, LaneValues* values, Points* gradients) {
  const std::size_t groups = positions.groups();
  if (groups == 0) return;
  // In the order of Bank.
  const std::array<Cursor, kBankCount> banks{{
      {nullptr, 0},
      {tape.constants.data(), 0},
      {positions[0], positions.dimension()},
      {registers_for(tape.register_count * groups), tape.register_count},
      {values != nullptr ? &(*values)[0] : nullptr, 1},
      {gradients != nullptr ? (*gradients)[0] : nullptr, positions.dimension()},
  }};
  const auto cursor_at = [&](Slot slot) {
    const Cursor& bank = banks[static_cast<std::size_t>(slot.bank)];
    return Cursor{bank.at + slot.index, bank.stride};
  };

  for (const Instruction& instruction : tape.instructions) {
    const Cursor result = cursor_at(instruction.result);
    Cursor a = cursor_at(instruction.a);
    Cursor b = cursor_at(instruction.b);
    switch (instruction.operation) {
      case Operation::kAdd:
        fill(result, groups, [&] { return a.next() + b.next(); });
        break;
      case Operation::kMultiply:
        fill(result, groups, [&] { return a.next() * b.next(); });
        break;
      case Operation::kMultiplyAdd: {
        Cursor c = cursor_at(instruction.c);
        fill(result, groups, [&] { return a.next() * b.next() + c.next(); });
        break;
      }
      case Operation::kDivide:
        fill(result, groups, [&] { return a.next() / b.next(); });
        break;
      case Operation::kAbsorbingMultiply:
        fill(result, groups, [&] {
          const Lanes left = a.next();
          const Lanes right = b.next();
          return select(equal(left, 0) | equal(right, 0), 0, left * right);
        });
        break;
      case Operation::kCall:
        fill(result, groups, [&, &function = *instruction.function] {
          return function.unary != nullptr ? function.unary(a.next())
                                           : function.binary(a.next(), b.next());
        });
        break;
      case Operation::kConstant:
      case Operation::kCoordinate:
        break;
    }
  }
}

}  // namespace mhmc::formula
