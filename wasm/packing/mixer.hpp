// Predicts a bit by logistic mixing: each context counts the bits that followed it before, and
// learned weights add up the log odds of those counts.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

namespace mhmc::packing {

using Hash = std::uint32_t;
using Hashes = Hash __attribute__((vector_size(16)));
using Ints = std::int32_t __attribute__((vector_size(16)));
using Floats = float __attribute__((vector_size(16)));

/// Contexts come in vectors of four.
constexpr std::size_t kVectors = 3;
using Contexts = std::array<Hashes, kVectors>;

template <class Value>
Value hash_of(Value a, Hash b) {
  const Value product = (a + b + 1) * 0x9E3779B1;
  return product ^ (product >> 15);
}

/// What all decisions on one kind of byte share. A context that is seldom seen has more doubt.
struct SharedWeights {
  std::array<Floats, kVectors> of_odds;
  std::array<Floats, kVectors> of_doubt;
};

/// What one decision adds to them.
struct OwnWeights {
  std::array<Floats, kVectors> of_odds;
  float uses;
};

constexpr Hash kSlots = 1 << 21;

/// Loading a vector is faster than the instructions that a browser would make it with.
struct MixerConstants {
  Hashes place = Hashes{} + 4 * (kSlots - 1);
  // From its low end, a counter holds a count to 8, a check of its context's hash, and a lean: from
  // -65,536 if the bit is always 0, to 65,536.
  Hashes count = Hashes{} + 0x00F;
  Hashes check = Hashes{} + 0xFF0;
  Hashes count_and_check = Hashes{} + 0xFFF;
  std::array<Floats, 2> leans{Floats{} - 65536, Floats{} + 65536};
  Floats past_any_lean = Floats{} + 65538;
  Floats to_logarithm = Floats{} + 0x1p-23F;
  /// Added to a float, it leaves the nearest integer in the low bits.
  Floats rounder = Floats{} + 0x1.8p23F;
  Floats one = Floats{} + 1;
  Floats prior_count = Floats{} + 1.14F;
  Floats odds_rate = Floats{} + 0.0011F;
  Floats doubt_rate = Floats{} + 0.006F;
};
inline constexpr MixerConstants kMixerConstants;

/// Starts as all zeros.
class Mixer {
 public:
  /// `code_bit` takes the chance of a 1, in 65,536ths, and returns the bit, which is then learned.
  /// The low bits of a context are its counter's address in the table.
  template <class CodeBit>
  bool mix(const Contexts& contexts, SharedWeights& shared, OwnWeights& own, CodeBit code_bit) {
    // Hides the constants from the optimiser, which would fold them in.
    const MixerConstants* volatile hidden = &kMixerConstants;
    const MixerConstants& c = *hidden;
    std::array<Hashes, kVectors> tags;
    std::array<Floats, kVectors> leans;
    std::array<Floats, kVectors> odds;
    std::array<Floats, kVectors> doubts;
    Floats sum{};
#pragma GCC unroll 4
    for (std::size_t k = 0; k < kVectors; ++k) {
      const Hashes at = contexts[k] & c.place;
      const Hashes found{slot(at[0]), slot(at[1]), slot(at[2]), slot(at[3])};
      const Hashes check = contexts[k] >> 24 << 4;
      // Another context's counter gives way to a new one.
      const Hashes counter = found & Hashes((found & c.check) == check);
      tags[k] = (check | counter) & c.count_and_check;
      leans[k] = to_floats(Ints(counter) >> 12);
      // A float's bits, read as an integer, are close to 2^23 (127 + its logarithm to base 2).
      const Ints difference = Ints(c.past_any_lean + leans[k]) - Ints(c.past_any_lean - leans[k]);
      odds[k] = to_floats(difference) * c.to_logarithm;
      doubts[k] = c.one / (to_floats(Ints(counter & c.count)) + c.prior_count);
      sum += odds[k] * (shared.of_odds[k] + own.of_odds[k] + doubts[k] * shared.of_doubt[k]);
    }
    const float chance = logistic((sum[0] + sum[1]) + (sum[2] + sum[3]));
    const bool bit = code_bit(static_cast<std::int32_t>(chance * 65536));
    const float error = static_cast<float>(bit) - chance;
    // A quarter of all bits are foreseen this well, and teach nothing.
    if (error * error < 1e-4F) return bit;

    const float own_rate = 0.001F + 1.4F / (140 + own.uses++);
#pragma GCC unroll 4
    for (std::size_t k = 0; k < kVectors; ++k) {
      const Floats slope = odds[k] * error;
      shared.of_odds[k] += c.odds_rate * slope;
      shared.of_doubt[k] += c.doubt_rate * slope * doubts[k];
      own.of_odds[k] += own_rate * slope;
      const Floats lean = leans[k] + (c.leans[bit] - leans[k]) * doubts[k];
      const Hashes is_below_eight = ~tags[k] << 28 >> 31;
      const Hashes next = (Hashes(lean + c.rounder) << 12) + tags[k] + is_below_eight;
      const Hashes at = contexts[k] & c.place;
#pragma GCC unroll 4
      for (std::size_t lane = 0; lane < 4; ++lane) slot(at[lane]) = next[lane];
    }
    return bit;
  }

 private:
  static Floats to_floats(Ints values) { return __builtin_convertvector(values, Floats); }

  static float logistic(float odds) {
    const auto bits = static_cast<int>((127 - std::clamp(odds, -15.0F, 15.0F)) * 0x1p23F);
    return 1 / (1 + __builtin_bit_cast(float, bits));
  }

  Hash& slot(Hash address) {
    return *reinterpret_cast<Hash*>(reinterpret_cast<std::byte*>(table_.data()) + address);
  }

  alignas(4096) std::array<Hash, kSlots> table_;
};

}  // namespace mhmc::packing
