#include "runtime/emitter.hpp"

#include <algorithm>
#include <array>
#include <string_view>
#include <vector>

namespace mhmc::formula {
namespace {

using namespace std::string_view_literals;

// The WebAssembly binary format.
enum : std::uint8_t {
  kLoop = 0x03,
  kEnd = 0x0b,
  kBranchIf = 0x0d,
  kCall = 0x10,
  kGet = 0x20,
  kSet = 0x21,
  kTee = 0x22,
  kLoadInt = 0x28,
  kNoResult = 0x40,
  kConstant = 0x41,
  kAddInt = 0x6a,
  kSubtractInt = 0x6b,
  kShiftLeft = 0x74,
  kVector = 0xfd,
  // After kVector.
  kLoad = 0x00,
  kStore = 0x0b,
};

/// Operations in postfix, on the operands a, b and c and on 0. "~" is "and not".
constexpr std::string_view kSymbols = "+-*/=<|~ASM";
constexpr std::string_view kOpcodes = "\xf0\xf1\xf2\xf3\x47\x49\x50\x4f\xec\xef\xf7";
constexpr std::array<std::array<const char*, 2>, 4> kInlined{
    {{"abs", "aA"}, {"sqrt", "aS"}, {"_larger", "abM"}, {"_unless_negative", "ba0<~"}}};

// The locals: the parameters, a counter, each bank's place and stride, and then vectors.
enum : std::uint32_t { kBanks, kGroups, kRepeats, kGroupsLeft, kPlaces };
constexpr std::uint32_t kStrides = kPlaces + kBankCount;
constexpr std::uint32_t kZero = kStrides + kBankCount;
constexpr std::uint32_t kKept = 16;

struct Bytes : std::string {
  /// In LEB128, after an opcode.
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

  /// Registers and sums live in locals. An operand's two halves are two vectors.
  std::string module() {
    for (const Instruction& instruction : tape_.instructions) {
      for (const Slot slot : {instruction.result, instruction.a, instruction.b, instruction.c}) {
        used_[static_cast<std::size_t>(slot.bank)] = true;
        if (slot.bank == Bank::kSums) sums_ = std::max(sums_, slot.index + 1);
      }
    }
    used_[static_cast<std::size_t>(Bank::kRegisters)] = false;
    code_.number(2).number(kZero - kGroupsLeft).number(0x7f);
    code_.number(1 + kKept + 2 * (tape_.register_count + sums_)).number(0x7b);
    write_loops();

    Bytes imports;
    imports.number(called_.size() + 1).append("\1e\1m\2\0\0"sv);
    for (const Function* function : called_) {
      const bool is_unary = function->unary != nullptr;
      const auto address = is_unary ? reinterpret_cast<std::uintptr_t>(function->unary)
                                    : reinterpret_cast<std::uintptr_t>(function->binary);
      imports.sized("e").sized(std::to_string(address)).put(0, is_unary ? 1 : 0);
    }
    // Sections: the types (i32, i32, i32) and (i32, i32), imports, functions, exports and code.
    Bytes out;
    out.append("\0asm\1\0\0\0\1\14\2\x60\3\x7f\x7f\x7f\0\x60\2\x7f\x7f\0"sv);
    out.number(2).sized(imports).append("\3\2\1\0"sv);
    out.number(7).sized(Bytes().number(1).sized("f").put(0, called_.size()));
    return out.number(10).sized(Bytes().number(1).sized(code_));
  }

 private:
  void write_loops() {
    code_.put(kLoop, kNoResult).put(kGet, kGroups).put(kSet, kGroupsLeft);
    for (std::uint32_t bank = 0; bank < kBankCount; ++bank) {
      if (!used_[bank]) continue;
      code_.put(kGet, kBanks)
          .put(kLoadInt, 2)
          .number(std::size_t{8} * bank)
          .put(kSet, kPlaces + bank);
      code_.put(kGet, kBanks).put(kLoadInt, 2).number(8 * bank + 4);
      code_.put(kConstant, 5).number(kShiftLeft).put(kSet, kStrides + bank);
    }
    move_sums(kLoad);
    code_.put(kLoop, kNoResult);
    write_instructions();
    for (auto bank = static_cast<std::uint32_t>(kFirstMovingBank); bank < kBankCount; ++bank) {
      if (!used_[bank]) continue;
      code_.put(kGet, kPlaces + bank).put(kGet, kStrides + bank);
      code_.number(kAddInt).put(kSet, kPlaces + bank);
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

  /// 0 for a slot that is in memory.
  std::size_t local_of(Slot slot, std::uint32_t half) const {
    if (slot.bank != Bank::kRegisters && slot.bank != Bank::kSums) return 0;
    return kZero + 1 + kKept + 2 * (slot.index + (slot.bank == Bank::kRegisters ? sums_ : 0)) +
           half;
  }
  void address(Bank bank) { code_.put(kGet, kPlaces + static_cast<std::size_t>(bank)); }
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
    // V8 keeps every load, since one might trap. So the latest are kept in locals.
    const std::size_t known = find_loaded(slot, half);
    if (known < kKept) {
      code_.put(kGet, kZero + 1 + known);
      return;
    }
    address(slot.bank);
    access(kLoad, 2 * slot.index + half);
    loaded_[++loads_ % kKept] = key_of(slot, half);
    code_.put(kTee, kZero + 1 + loads_ % kKept);
  }

  static std::size_t key_of(Slot slot, std::uint32_t half) {
    return (2 * slot.index + half) * kBankCount + static_cast<std::size_t>(slot.bank);
  }
  std::size_t find_loaded(Slot slot, std::uint32_t half) const {
    return std::find(loaded_.begin(), loaded_.end(), key_of(slot, half)) - loaded_.begin();
  }

  void assign(std::uint32_t half, Slot result, std::string_view postfix,
              const std::array<Slot, 3>& operands) {
    const std::size_t local = local_of(result, half);
    if (local == 0) address(result.bank);
    for (const char symbol : postfix) {
      if (const std::size_t at = kSymbols.find(symbol); at != std::string_view::npos) {
        code_.put(kVector, static_cast<std::uint8_t>(kOpcodes[at]));
      } else if (symbol == '0') {
        code_.put(kGet, kZero);
      } else {
        push(operands[symbol - 'a'], half);
      }
    }
    if (local != 0) {
      code_.put(kSet, local);
      return;
    }
    access(kStore, 2 * result.index + half);
    if (const std::size_t stale = find_loaded(result, half); stale < kKept) loaded_[stale] = 0;
  }

  void copy(Slot result, Slot from) {
    for (std::uint32_t half = 0; half < 2; ++half) assign(half, result, "a", {from});
  }

  /// Null for a call.
  const char* postfix_of(const Instruction& instruction) const {
    const Slot a = instruction.a;
    const double factor = a.bank == Bank::kConstants ? tape_.constants[a.index][0] : 0;
    switch (instruction.operation) {
      case Operation::kAdd:
        return "ab+";
      case Operation::kMultiply:
        return factor == 1 ? "b" : "ab*";
      case Operation::kMultiplyAdd:
        return factor == -1 ? "cb-" : "ab*c+";
      case Operation::kDivide:
        return "ab/";
      case Operation::kAbsorbingMultiply:
        return "ab*a0=b0=|~";
      default:
        for (const auto& [name, postfix] : kInlined) {
          if (instruction.function == find_function(name)) return postfix;
        }
        return nullptr;
    }
  }

  /// Between calls, one half is done before the other: both at once would not fit in registers.
  void write_instructions() {
    const auto end = tape_.instructions.end();
    for (auto first = tape_.instructions.begin(); first != end;) {
      auto at = first;
      for (std::uint32_t half = 0; half < 2; ++half) {
        for (at = first; at != end && postfix_of(*at) != nullptr; ++at) {
          assign(half, at->result, postfix_of(*at), {at->a, at->b, at->c});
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
      // A signed number, of which 64 takes two bytes.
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
  std::array<bool, kBankCount> used_{false, true};
  std::uint32_t sums_ = 0;
  std::array<std::size_t, kKept> loaded_{};
  std::size_t loads_ = 0;
  std::vector<const Function*> called_;
};

}  // namespace

std::string emit(const Tape& tape) { return Emitter(tape).module(); }

[[gnu::weak]] Code load_code(const std::string& /*module*/) { return nullptr; }
[[gnu::weak]] void release_code(Code /*code*/) {}

}  // namespace mhmc::formula
