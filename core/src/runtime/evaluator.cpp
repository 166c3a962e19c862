// Runs a tape: the inner loop of a formula.
#include <array>

#include "runtime/emitter.hpp"
#include "runtime/tape.hpp"
#include "targets/scratch.hpp"

namespace mhmc::formula {
namespace {

#ifdef __wasm32__
constexpr bool kCanEmit = true;
#else
constexpr bool kCanEmit = false;
#endif
/// Interpreting this many groups takes about as long as emitting and compiling. A formula that is
/// being typed, or is used only briefly, never pays for that.
constexpr std::size_t kWorthEmitting = 4096;
/// The time that a browser takes to optimise a function grows faster than its length.
constexpr std::size_t kLongestEmitted = 4000;

template <class Compute>
MHMC_INLINE void fill(Cursor result, std::size_t groups, Compute compute) {
  // Results go only to registers and outputs, none of which is const.
  auto* at = const_cast<Lanes*>(result.at);
  for (; groups > 0; --groups, at += result.stride) *at = compute();
}

/// Counts a tape's uses, and tries once to emit its code when they reach kWorthEmitting.
[[gnu::noinline]] bool try_emitting(const Tape& tape, std::size_t groups) {
  if (tape.uses >= kWorthEmitting || tape.instructions.size() > kLongestEmitted) return false;
  tape.uses += groups;
  const Code code = tape.uses >= kWorthEmitting ? load_code(emit(tape)) : nullptr;
  if (code == nullptr) return false;
  tape.code = {reinterpret_cast<void*>(code),
               [](void* address) { release_code(reinterpret_cast<Code>(address)); }};
  return true;
}

}  // namespace

double Tape::operations() const {
  constexpr double kPerCall = 40;
  double sum = 0;
  for (const Instruction& instruction : instructions) {
    sum += instruction.operation == Operation::kCall ? kPerCall : 2;
  }
  return sum;
}

void run(const Tape& tape, const Points& positions, LaneValues* values, Points* gradients) {
  const std::size_t groups = positions.groups();
  if (groups == 0) return;
  Banks banks;
  banks[Bank::kPositions] = {positions[0], positions.dimension()};
  banks[Bank::kValues] = {values != nullptr ? &(*values)[0] : nullptr, 1};
  banks[Bank::kGradients] = {gradients != nullptr ? (*gradients)[0] : nullptr,
                             positions.dimension()};
  run(tape, banks, groups);
}

bool run_emitted(const Tape& tape, Banks& banks, std::size_t groups, std::size_t repeats) {
  banks[Bank::kConstants] = {tape.constants.data(), 0};
  if (!tape.code && !(kCanEmit && try_emitting(tape, groups * repeats))) return false;
  std::array<Lanes, 3> call;
  banks[Bank::kCall] = {call.data(), 0};
  reinterpret_cast<Code>(tape.code.get())(&banks, groups, repeats);
  return true;
}

void run(const Tape& tape, Banks& banks, std::size_t groups) {
  if (run_emitted(tape, banks, groups, 1)) return;
  const Scratch registers(tape.register_count, groups);
  banks[Bank::kRegisters] = {registers.points[0], tape.register_count};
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
        fill(result, groups, [&] { return (*instruction.function)(a.next(), b.next()); });
        break;
      default:
        break;
    }
  }
}

}  // namespace mhmc::formula
