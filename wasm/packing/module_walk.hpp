// Follows a WebAssembly module byte by byte, to name each byte's field and keep the features up to
// date. Packing and unpacking take the same walk, so bytes that it misreads only pack less well.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

#include "features.hpp"

namespace mhmc::packing {

/// Starts as all zeros. A Stream has code(field, known), which gives the next byte, has_more(), and
/// begin_function() and end_function(known), which deal with a function's size.
template <class Stream>
class ModuleWalk {
 public:
  /// Takes a function, or a few thousand other bytes.
  void step() {
    if (functions_left_ > 0) {
      --functions_left_;
      function();
    } else if (!has_begun_ || plain_left_ > 0) {
      const Hash count = has_begun_ ? std::min(plain_left_, 4096U) : 8;
      plain_left_ -= has_begun_ ? count : 0;
      has_begun_ = true;
      plain_bytes(count);
    } else {
      section();
    }
  }

  Stream stream;

 private:
  /// On the operand stack.
  struct Effect {
    int pops;
    int pushes;
  };
  struct Operand {
    Hash opcode;
    Hash whole;
  };
  struct Block {
    Hash opcode_and_type;
    int floor;
  };
  /// Any index is safe in it.
  template <class Value, Hash kSize = 256>
  struct Ring {
    Value& operator[](Hash index) { return values[index % kSize]; }
    std::array<Value, kSize> values;
  };

  static bool is_in(Hash value, Hash first, Hash last) { return value - first <= last - first; }
  Hash& feature(int name) { return known_.features[name]; }
  /// Counts down, but not past the end of the module.
  bool take_one(Hash& count) { return count-- > 0 && stream.has_more(); }

  [[gnu::noinline]] Hash byte(Field field) {
    const Hash value = stream.code(field, known_);
    known_.instruction = hash_of(known_.instruction, value);
    for (int k = kHistory - 1; k > 0; --k) feature(kByte + k) = feature(kByte + k - 1);
    feature(kByte) = value;
    return value;
  }

  /// In LEB128.
  [[gnu::noinline]] Hash number(Field field) {
    Hash value = 0;
    for (Hash shift = 0;; shift += 7) {
      const Hash next = byte(shift == 0 ? field : kLaterByte);
      value |= (next & 127) << (shift % 32);
      if (next < 128) return value;
    }
  }

  [[gnu::noinline]] Hash plain_bytes(Hash count) {
    for (Hash left = count; take_one(left);) {
      known_.instruction = 0;
      const Hash letter = byte(kPlain) | 32;
      const bool is_letter = is_in(letter, 'a', 'z');
      if (!is_letter && feature(kWord) != 0) feature(kWordBefore) = feature(kWord);
      feature(kWord) = is_letter ? hash_of(feature(kWord), letter) : 0;
    }
    return count;
  }

  int list() { return static_cast<int>(plain_bytes(number(kOther)) % 256); }

  void section() {
    enum { kTypes = 1, kImports, kFunctions, kCode = 10 };
    const Hash id = byte(kOther);
    const Hash size = number(kOther);
    if (id == kCode) {
      functions_left_ = number(kOther);
    } else if (!is_in(id, kTypes, kFunctions)) {
      plain_left_ = size;
    } else {
      for (Hash k = 0, count = number(kOther); take_one(count); ++k) {
        known_.instruction = id;
        if (id == kTypes) {
          byte(kOther);
          types_[k] = {list(), list()};
          continue;
        }
        if (id == kImports) {
          list();
          list();
          byte(kOther);
          ++feature(kFunction);
        }
        callees_[declared_++] = types_[number(kOther)];
      }
    }
  }

  void function() {
    stream.begin_function();
    feature(kHighestLocal) = callees_[feature(kFunction)++].pops;
    known_.instruction = 1;
    // Its locals: a count and a type for each run of them.
    for (Hash runs = number(kOther); take_one(runs);) {
      known_.instruction = 2;
      number(kOther);
      known_.instruction = 3;
      byte(kOther);
    }
    origins_ = {};
    top_ = floor_ = 0;
    feature(kBlock) = 0;
    for (feature(kNesting) = 1; feature(kNesting) > 0 && stream.has_more();) instruction();
    stream.end_function(known_);
  }

  void instruction() {
    known_.instruction = 0;
    Hash opcode = byte(kOpcode);
    if (opcode == 0xFC || opcode == 0xFD) opcode += number(kSubOpcode) << 8;
    const bool is_local = is_in(opcode, 0x20, 0x22);
    const Effect effect = opcode % 256 == 0xFD ? vector(opcode >> 8)
                          : is_local           ? local(opcode)
                          : opcode < 0x1A      ? control(opcode)
                                               : scalar(opcode);
    const Hash whole = known_.instruction;
    top_ = std::max(top_ - effect.pops, floor_);
    if (effect.pushes > 0) stack_[++top_] = {is_local ? feature(kOrigin) | 1 << 20 : opcode, whole};
    feature(kBlock) = blocks_[feature(kNesting)].opcode_and_type;
    feature(kDepth) = top_ - floor_;
    feature(kTop) = stack_[top_].opcode;
    feature(kTopWhole) = stack_[top_].whole;
    feature(kSecond) = stack_[top_ - 1].opcode;
    feature(kSecondWhole) = stack_[top_ - 1].whole;
    remember(kWhole, whole);
    remember(kShapes, is_local ? opcode : whole);
    remember(kOpcodes, opcode);
  }

  [[gnu::noinline]] void remember(int history, Hash latest) {
    for (int k = kHistory - 1; k > 0; --k) {
      feature(history + k) = hash_of(feature(history + k - 1), latest);
    }
    feature(history) = latest * 0x2545F491;
  }

  // Each of these takes an instruction's immediates, and returns its effect.

  Effect control(Hash opcode) {
    Hash& nesting = feature(kNesting);
    switch (opcode) {
      case 0x04:  // if
        top_ = std::max(top_ - 1, floor_);
        [[fallthrough]];
      case 0x02:  // block
      case 0x03:  // loop
      case 0x06:  // try
        blocks_[++nesting] = {opcode | byte(kOther) << 8, floor_};
        floor_ = top_;
        return {};
      case 0x07:  // catch
        number(kOther);
        [[fallthrough]];
      case 0x05:  // else
      case 0x19:  // catch_all
        top_ = floor_;
        blocks_[nesting].opcode_and_type += 64;
        return {0, opcode == 0x07};
      case 0x18:  // delegate
        number(kLabel);
        [[fallthrough]];
      case 0x0B:  // end
        top_ = floor_;
        floor_ = blocks_[nesting].floor;
        return {0, blocks_[nesting--].opcode_and_type >> 8 != 0x40};
      case 0x0E:  // br_table
        for (Hash labels = number(kOther); take_one(labels);) number(kLabel);
        [[fallthrough]];
      case 0x08:  // throw
      case 0x09:  // rethrow
      case 0x0C:  // br
      case 0x0D:  // br_if
        number(kLabel);
        return {opcode >= 0x0D, 0};
      case 0x10:  // call
        feature(kLastCallee) = number(kCallee);
        return callees_[feature(kLastCallee)];
      case 0x11: {  // call_indirect
        const Effect type = types_[number(kOther)];
        number(kOther);
        return {type.pops + 1, type.pushes};
      }
      default:
        return {};
    }
  }

  /// local.get, local.set and local.tee.
  Effect local(Hash opcode) {
    const Hash index = number(opcode == 0x20 ? kLocalRead : kLocalWritten);
    if (opcode == 0x20) {
      feature(kReadBefore) = feature(kLastRead);
      feature(kLastRead) = index;
    } else {
      feature(kLastWritten) = index;
      feature(kHighestLocal) = std::max(feature(kHighestLocal), index);
      origins_[index] = feature(kTop);
    }
    feature(kOrigin) = origins_[index];
    return {opcode != 0x20, opcode != 0x21};
  }

  Effect scalar(Hash opcode) {
    if (opcode == 0x1A) return {1, 0};  // drop
    if (opcode == 0x1B) return {3, 1};  // select
    if (is_in(opcode, 0x28, 0x35)) return access({1, 1});
    if (is_in(opcode, 0x36, 0x3E)) return access({2, 0});
    if (is_in(opcode, 0x43, 0x44)) return literal(opcode == 0x43 ? 4 : 8, {0, 1});
    if (is_in(opcode, 0x41, 0x42)) {
      feature(kLastConstant) = number(kConstant);
      return {0, 1};
    }
    if (opcode < 0x41) {  // Globals, and the memory's size.
      number(kOther);
      return {opcode % 2 == 0, opcode != 0x24};
    }
    if (opcode == 0xAFC || opcode == 0xBFC) {  // memory.copy and memory.fill
      return literal(opcode == 0xAFC ? 2 : 1, {3, 0});
    }
    const bool is_unary = opcode == 0x45 || opcode == 0x50 || is_in(opcode, 0x8B, 0x91) ||
                          is_in(opcode, 0x99, 0x9F) || opcode >= 0xA7;
    return {is_unary ? 1 : 2, 1};
  }

  Effect vector(Hash opcode) {
    if (opcode < 11 || is_in(opcode, 92, 93)) return access({1, 1});
    if (opcode == 11) return access({2, 0});
    if (opcode < 14) return literal(16, {opcode == 12 ? 0 : 2, 1});
    if (opcode == 82) return {3, 1};  // bitselect
    const bool accesses_lane = is_in(opcode, 84, 91);
    if (accesses_lane) access({});
    if (accesses_lane || is_in(opcode, 21, 34)) byte(kOther);
    if (accesses_lane) return {2, opcode < 88};
    const bool is_unary = opcode < 22 || (opcode < 35 && opcode % 2 == 1) || opcode == 77 ||
                          opcode == 83 || is_in(opcode, 236, 239);
    return {is_unary ? 1 : 2, 1};
  }

  Effect access(Effect effect) {
    number(kAlignment);
    feature(kLastOffset) = number(kOffset);
    return effect;
  }

  Effect literal(int bytes, Effect effect) {
    while (bytes-- > 0) byte(kFloatByte);
    return effect;
  }

  Known known_;
  bool has_begun_;
  Hash plain_left_;
  Hash functions_left_;
  Hash declared_;
  Ring<Effect> types_;
  Ring<Effect, 4096> callees_;
  Ring<Hash> origins_;
  Ring<Block> blocks_;
  Ring<Operand> stack_;
  int top_;
  /// Where the stack of the innermost block begins.
  int floor_;
};

}  // namespace mhmc::packing
