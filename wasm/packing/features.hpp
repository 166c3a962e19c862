// What is known when a byte of a WebAssembly module is coded, and which of it predicts that byte.
#pragma once

#include <array>
#include <cstdint>

#include "mixer.hpp"

namespace mhmc::packing {

/// The part that a byte plays. Each has statistics of its own.
enum Field : std::uint8_t {
  kOpcode,
  kSubOpcode,
  kLocalRead,
  kLocalWritten,
  kConstant,
  kCallee,
  kOffset,
  kAlignment,
  kLabel,
  kOther,
  kFloatByte,
  /// Of a number that takes more than one.
  kLaterByte,
  kFunctionSize,
  /// Outside the code: mostly messages.
  kPlain,
  /// Not of the module: how common a value is in a field.
  kFrequency,
  kFields
};

constexpr int kHistory = 8;

enum Feature : std::uint8_t {
  kNothing,
  // The last instructions: whole, as shapes, which leave out locals' numbers, and as opcodes alone.
  // kWhole + 2 stands for the last three together.
  kWhole,
  kShapes = kWhole + kHistory,
  kOpcodes = kShapes + kHistory,
  /// kByte + 2 is the third byte back, by itself.
  kByte = kOpcodes + kHistory,
  kFunction = kByte + kHistory,
  kBlock,
  kNesting,
  // The operand stack: its depth, and the opcodes and the instructions that made its top two.
  kDepth,
  kTop,
  kSecond,
  kTopWhole,
  kSecondWhole,
  kLastWritten,
  kLastRead,
  kReadBefore,
  kHighestLocal,
  /// The opcode that made the value in the last local.
  kOrigin,
  kLastCallee,
  kLastConstant,
  kLastOffset,
  kWord,
  kWordBefore,
  kFeatures
};

struct Known {
  std::array<Hash, kFeatures> features;
  /// Of this instruction's bytes so far. Every context includes it.
  Hash instruction;
};

}  // namespace mhmc::packing
