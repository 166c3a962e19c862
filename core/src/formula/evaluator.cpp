// Runs a tape: the inner loop of a formula.
#include "formula/tape.hpp"

namespace mhmc::formula {
namespace {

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
  Banks banks;
  banks[Bank::kConstants] = {tape.constants.data(), 0};
  banks[Bank::kPositions] = {positions[0], positions.dimension()};
  banks[Bank::kRegisters] = {registers_for(tape.register_count * groups), tape.register_count};
  banks[Bank::kValues] = {values != nullptr ? &(*values)[0] : nullptr, 1};
  banks[Bank::kGradients] = {gradients != nullptr ? (*gradients)[0] : nullptr,
                             positions.dimension()};
  run(tape, banks, groups);
}

void run(const Tape& tape, const Banks& banks, std::size_t groups) {
  for (const Instruction& instruction : tape.instructions) {
    const Cursor result = banks.at(instruction.result);
    Cursor a = banks.at(instruction.a);
    Cursor b = banks.at(instruction.b);
    switch (instruction.operation) {
      case Operation::kAdd:
        fill(result, groups, [&] { return a.next() + b.next(); });
        break;
      case Operation::kMultiply:
        fill(result, groups, [&] { return a.next() * b.next(); });
        break;
      case Operation::kMultiplyAdd: {
        Cursor c = banks.at(instruction.c);
        fill(result, groups, [&] { return a.next() * b.next() + c.next(); });
        break;
      }
      case Operation::kDivide:
        fill(result, groups, [&] { return a.next() / b.next(); });
        break;
      case Operation::kAbsorbingMultiply:
        fill(result, groups, [&] { return absorbing_product(a.next(), b.next()); });
        break;
      case Operation::kCall:
        fill(result, groups, [&, &function = *instruction.function] {
          return function.unary != nullptr ? function.unary(a.next())
                                           : function.binary(a.next(), b.next());
        });
        break;
      default:
        break;
    }
  }
}

}  // namespace mhmc::formula
