// Random numbers that are the same on every platform: xoshiro256++ (Blackman and Vigna, 2021).
#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "mhmc/lanes.hpp"

namespace mhmc {

/// Each use has its own sequence, so two samplers with one seed draw the same momenta even when
/// they make different numbers of decisions.
enum class Stream : std::uint8_t {
  kStart,
  kMomentum,
  kDecision,
  kClimb,
  kRestart,
  kSurvey,
  kPrediction
};

class Random {
 public:
  /// `index` numbers a chain or a particle. It is hashed apart from the seed, so that no chain of
  /// one seed is a chain of another.
  explicit Random(std::uint64_t seed, std::uint64_t index = 0, Stream stream = Stream::kStart);

  MHMC_INLINE std::uint64_t bits() {
    auto& [a, b, c, d] = state_;
    const std::uint64_t result = rotate(a + d, 23) + a;
    const std::uint64_t shifted = b << 17U;
    c ^= a;
    d ^= b;
    b ^= c;
    a ^= d;
    c ^= shifted;
    d = rotate(d, 45);
    return result;
  }

  /// Uniform on (0, 1), never at either end.
  MHMC_INLINE double uniform() {
    return (static_cast<double>(static_cast<std::int64_t>(bits() >> 12U)) + 0.5) * 0x1p-52;
  }

  double normal();

 private:
  friend class LaneRandom;
  Random() = default;

  static std::uint64_t rotate(std::uint64_t x, unsigned by) { return (x << by) | (x >> (64 - by)); }

  std::array<std::uint64_t, 4> state_{};
};

/// One uniform from each of up to four generators. The other lanes hold one half.
Lanes draw_uniform(std::span<Random> generators);

/// Fills `out` with standard normals, each lane from its own generator.
void draw_normals(std::span<Random> generators, std::span<Lanes> out);

}  // namespace mhmc
