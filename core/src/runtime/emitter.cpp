#include "runtime/emitter.hpp"

#include <algorithm>
#include <array>
#include <string_view>
#include <vector>

namespace mhmc::formula {
namespace {

using namespace std::string_view_literals;

// The numbers of the WebAssembly binary format.
enum Section : std::uint8_t {
  kTypes = 1,
  kImports = 2,
  kFunctions = 3,
  kExports = 7,
  kBodies = 10
};
enum External : std::uint8_t { kFunction = 0, kMemory = 2 };
enum Type : std::uint8_t { kNoResult = 0x40, kSignature = 0x60, kV128 = 0x7b, kI32 = 0x7f };
enum Opcode : std::uint8_t {
  kLoop = 0x03,
  kEnd = 0x0b,
  kBranchIf = 0x0d,
  kCall = 0x10,
  kGet = 0x20,
  kSet = 0x21,
  kTee = 0x22,
  kLoadInt = 0x28,
  kConstant = 0x41,
  kAddInt = 0x6a,
  kSubtractInt = 0x6b,
  kShiftLeft = 0x74,
  kVector = 0xfd,
};
/// These follow kVector, and work on two doubles.
enum VectorOpcode : std::uint8_t {
  kLoad = 0x00,
  kStore = 0x0b,
  kEqual = 0x47,
  kLess = 0x49,
  kAndNot = 0x4f,
  kOr = 0x50,
  kShiftBitsLeft = 0xcb,
  kAbs = 0xec,
  kSqrt = 0xef,
  kAdd = 0xf0,
  kSubtract = 0xf1,
  kMultiply = 0xf2,
  kDivide = 0xf3,
  kMax = 0xf7,
};

/// The module's two signatures, which take three addresses and two.
enum Signature : std::uint8_t { kThreeIntegers = 0, kTwoIntegers = 1 };

// The indices of the function's locals: its three parameters, a counter, each bank's address and
// stride, a vector of zeros, a cache of recent loads, and then the sums, the registers and any
// constants that are held.
constexpr std::uint32_t kBanks = 0;
constexpr std::uint32_t kGroups = 1;
constexpr std::uint32_t kRepeats = 2;
constexpr std::uint32_t kGroupsLeft = 3;
constexpr std::uint32_t kAddresses = 4;
constexpr std::uint32_t kStrides = kAddresses + kBankCount;
constexpr std::uint32_t kZero = kStrides + kBankCount;
constexpr std::uint32_t kCache = kZero + 1;
constexpr std::uint32_t kCacheSize = 16;

/// Whether it calls a function that `Emitter::compute` has no opcodes for.
bool needs_call(const Instruction& instruction) {
  const Function* function = instruction.function;
  return function != nullptr && !function->is("abs") && !function->is("sqrt") &&
         !function->is("_larger") && !function->is("_unless_negative") &&
         !function->is("_as_exponent");
}

struct Bytes : std::string {
  /// Writes an opcode, and then a number in the variable-length code LEB128.
  Bytes& put(std::uint8_t opcode, std::size_t value) {
    push_back(static_cast<char>(opcode));
    return number(value);
  }
  Bytes& number(std::size_t value) {
    for (; value > 127; value >>= 7U) push_back(static_cast<char>(value | 128U));
    push_back(static_cast<char>(value));
    return *this;
  }
  Bytes& sized(std::string_view content) {
    number(content.size()).append(content);
    return *this;
  }
};

class Emitter {
 public:
  explicit Emitter(const Tape& tape) : tape_(tape) {}

  /// Registers and sums live in locals. The four lanes of an operand take two vectors, its halves.
  std::string module() {
    for (const Instruction& instruction : tape_.instructions) {
      for (const Slot slot : {instruction.result, instruction.a, instruction.b, instruction.c}) {
        used_[static_cast<std::size_t>(slot.bank)] = true;
        if (slot.bank == Bank::kSums) sums_ = std::max(sums_, slot.index + 1);
      }
    }
    used_[static_cast<std::size_t>(Bank::kCall)] = true;
    used_[static_cast<std::size_t>(Bank::kRegisters)] = false;
    code_.number(2).number(kZero - kGroupsLeft).number(kI32);
    // A loop over rows runs long enough to gain from loading its constants once.
    held_constants_ = used_[static_cast<std::size_t>(Bank::kColumns)] ? tape_.constants.size() : 0;
    code_.number(first_constant() + held_constants_ - kZero).number(kV128);
    write_loops();

    Bytes imports;
    imports.number(called_.size() + 1).sized("e").sized("m").put(kMemory, 0).number(0);
    for (const Function* function : called_) {
      const bool is_unary = function->unary != nullptr;
      const auto address = is_unary ? reinterpret_cast<std::uintptr_t>(function->unary)
                                    : reinterpret_cast<std::uintptr_t>(function->binary);
      imports.sized("e").sized(std::to_string(address));
      imports.put(kFunction, is_unary ? kTwoIntegers : kThreeIntegers);
    }
    Bytes types;
    types.number(2);
    for (const std::size_t count : {3, 2}) {
      types.number(kSignature).sized(std::string(count, kI32)).number(0);
    }
    Bytes out;
    out.append("\0asm\1\0\0\0"sv);
    out.number(kTypes).sized(types).number(kImports).sized(imports);
    out.number(kFunctions).sized(Bytes().number(1).number(kThreeIntegers));
    out.number(kExports).sized(Bytes().number(1).sized("f").put(kFunction, called_.size()));
    return out.number(kBodies).sized(Bytes().number(1).sized(code_));
  }

 private:
  void write_loops() {
    code_.put(kLoop, kNoResult).put(kGet, kGroups).put(kSet, kGroupsLeft);
    for (std::uint32_t bank = 0; bank < kBankCount; ++bank) {
      if (!used_[bank]) continue;
      code_.put(kGet, kBanks)
          .put(kLoadInt, 2)
          .number(std::size_t{8} * bank)
          .put(kSet, kAddresses + bank);
      code_.put(kGet, kBanks).put(kLoadInt, 2).number(8 * bank + 4);
      code_.put(kConstant, 5).number(kShiftLeft).put(kSet, kStrides + bank);
    }
    for (std::size_t k = 0; k < held_constants_; ++k) {
      address(Bank::kConstants);
      access(kLoad, 2 * k);
      code_.put(kSet, first_constant() + k);
    }
    move_sums(kLoad);
    code_.put(kLoop, kNoResult);
    write_instructions();
    for (std::uint32_t bank = 0; bank < kBankCount; ++bank) {
      if (!used_[bank] || is_shared(static_cast<Bank>(bank))) continue;
      code_.put(kGet, kAddresses + bank).put(kGet, kStrides + bank);
      code_.number(kAddInt).put(kSet, kAddresses + bank);
    }
    count_down(kGroupsLeft);
    move_sums(kStore);
    count_down(kRepeats);
    code_.number(kEnd);
  }

  void count_down(std::uint32_t counter) {
    code_.put(kGet, counter).put(kConstant, 1).number(kSubtractInt);
    code_.put(kTee, counter).put(kBranchIf, 0).number(kEnd);
  }

  void move_sums(std::uint8_t opcode) {
    for (std::uint32_t half = 0; half < 2 * sums_; ++half) {
      const std::size_t local = local_of({Bank::kSums, 0}, half);
      address(Bank::kSums);
      if (opcode == kStore) code_.put(kGet, local);
      access(opcode, half);
      if (opcode == kLoad) code_.put(kSet, local);
    }
  }

  std::size_t first_constant() const {
    return kCache + kCacheSize + 2 * (sums_ + tape_.register_count);
  }
  /// The local that holds a slot, or 0 if the slot is in memory. An empty slot reads as zero.
  std::size_t local_of(Slot slot, std::uint32_t half) const {
    if (slot.bank == Bank::kNone) return kZero;
    if (slot.bank == Bank::kConstants && held_constants_ > 0) return first_constant() + slot.index;
    if (slot.bank != Bank::kRegisters && slot.bank != Bank::kSums) return 0;
    return kCache + kCacheSize + 2 * (slot.index + (slot.bank == Bank::kRegisters ? sums_ : 0)) +
           half;
  }
  void address(Bank bank) { code_.put(kGet, kAddresses + static_cast<std::size_t>(bank)); }
  void access(std::uint8_t opcode, std::size_t half) {
    code_.put(kVector, opcode).put(4, 16 * half);
  }

  void push(Slot slot, std::uint32_t half) {
    if (const std::size_t local = local_of(slot, half)) {
      code_.put(kGet, local);
      return;
    }
    // A constant's two halves are the same.
    if (slot.bank == Bank::kConstants) half = 0;
    // V8 never removes a repeated load, since it might trap, so we cache the latest in locals.
    const std::size_t known = find_loaded(slot, half);
    if (known < kCacheSize) {
      code_.put(kGet, kCache + known);
      return;
    }
    address(slot.bank);
    access(kLoad, 2 * slot.index + half);
    loaded_[++loads_ % kCacheSize] = key_of(slot, half);
    code_.put(kTee, kCache + loads_ % kCacheSize);
  }

  /// Never 0, which marks an empty entry of the cache.
  static std::size_t key_of(Slot slot, std::uint32_t half) {
    return 1 + (2 * slot.index + half) * kBankCount + static_cast<std::size_t>(slot.bank);
  }
  std::size_t find_loaded(Slot slot, std::uint32_t half) const {
    return std::find(loaded_.begin(), loaded_.end(), key_of(slot, half)) - loaded_.begin();
  }

  /// Writes one half of `result` with what `push_value` leaves on the stack.
  template <class PushValue>
  void assign(Slot result, std::uint32_t half, PushValue push_value) {
    const std::size_t local = local_of(result, half);
    if (local == 0) address(result.bank);
    push_value();
    if (local != 0) {
      code_.put(kSet, local);
      return;
    }
    access(kStore, 2 * result.index + half);
    if (const std::size_t stale = find_loaded(result, half); stale < kCacheSize) loaded_[stale] = 0;
  }

  void copy(Slot result, Slot from) {
    for (std::uint32_t half = 0; half < 2; ++half) assign(result, half, [&] { push(from, half); });
  }

  /// Leaves one half of the instruction's value on the stack.
  void compute(const Instruction& instruction, std::uint32_t half) {
    const auto& [operation, function, result, a, b, c] = instruction;
    const Slot zero;
    // An opcode's other operands are on the stack already.
    const auto apply = [&](VectorOpcode opcode, std::initializer_list<Slot> operands = {}) {
      for (const Slot slot : operands) push(slot, half);
      code_.put(kVector, opcode);
    };
    const double factor = a.bank == Bank::kConstants ? tape_.constants[a.index][0] : 0;
    switch (operation) {
      case Operation::kAdd:
        return apply(kAdd, {a, b});
      case Operation::kMultiply:
        return factor == 1 ? push(b, half) : apply(kMultiply, {a, b});
      case Operation::kMultiplyAdd:
        if (factor == -1) return apply(kSubtract, {c, b});
        apply(kMultiply, {a, b});
        return apply(kAdd, {c});
      case Operation::kDivide:
        return apply(kDivide, {a, b});
      case Operation::kAbsorbingMultiply:
        apply(kMultiply, {a, b});
        apply(kEqual, {a, zero});
        apply(kEqual, {b, zero});
        apply(kOr);
        return apply(kAndNot);
      default:
        if (function->is("abs")) return apply(kAbs, {a});
        if (function->is("sqrt")) return apply(kSqrt, {a});
        if (function->is("_larger")) return apply(kMax, {a, b});
        if (function->is("_as_exponent")) {
          push(a, half);
          code_.put(kConstant, 52);
          return apply(kShiftBitsLeft);
        }
        // What remains is _unless_negative.
        apply(kLess, {b, a, zero});
        return apply(kAndNot);
    }
  }

  /// Between calls, one half is done before the other: both at once would not fit in registers.
  void write_instructions() {
    const auto end = tape_.instructions.end();
    for (auto first = tape_.instructions.begin(); first != end;) {
      auto at = first;
      for (std::uint32_t half = 0; half < 2; ++half) {
        for (at = first; at != end && !needs_call(*at); ++at) {
          assign(at->result, half, [&] { compute(*at, half); });
        }
      }
      if (at != end) write_call(*at++);
      first = at;
    }
  }

  void write_call(const Instruction& instruction) {
    const auto& [operation, function, result, a, b, c] = instruction;
    // A function takes the addresses of its result and of its arguments.
    const std::uint32_t arity = function->unary != nullptr ? 1 : 2;
    for (std::uint32_t k = 0; k <= arity; ++k) {
      if (k > 0) copy({Bank::kCall, k}, k == 1 ? a : b);
      address(Bank::kCall);
      // The offset is signed, so 64 needs a second byte. Every offset is written with two.
      code_.put(kConstant, 32 * k + 128).back() = 0;
      code_.number(kAddInt);
    }
    loaded_ = {};
    const auto known = std::find(called_.begin(), called_.end(), function);
    code_.put(kCall, known - called_.begin());
    if (known == called_.end()) called_.push_back(function);
    copy(result, {Bank::kCall, 0});
  }

  const Tape& tape_;
  Bytes code_;
  std::array<bool, kBankCount> used_{};
  std::uint32_t sums_ = 0;
  std::size_t held_constants_ = 0;
  std::array<std::size_t, kCacheSize> loaded_{};
  std::size_t loads_ = 0;
  std::vector<const Function*> called_;
};

}  // namespace

std::string emit(const Tape& tape) { return Emitter(tape).module(); }

[[gnu::weak]] Code load_code(const std::string& /*module*/) { return nullptr; }
[[gnu::weak]] void release_code(Code /*code*/) {}

}  // namespace mhmc::formula
