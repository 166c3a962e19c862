// The number type of the hot loops: one value for each of four chains or particles.
// Every operation acts on each lane alone, so a result never depends on the lane that holds it.
#pragma once

#include <cstddef>
#include <cstdint>

// A call would pass lanes through memory, which costs more bytes and time than the operation.
#define MHMC_INLINE [[gnu::always_inline]] inline

namespace mhmc {

inline constexpr std::size_t kLaneCount = 4;

/// How many groups of lanes hold `count` chains or particles.
constexpr std::size_t groups_for(std::size_t count) {
  return (count + kLaneCount - 1) / kLaneCount;
}

namespace detail {
// 128 bits is the one width that WebAssembly, SSE2 and NEON all have.
using Pack = double __attribute__((vector_size(16)));
using BitPack = std::uint64_t __attribute__((vector_size(16)));
using Bytes = signed char __attribute__((vector_size(16)));
}  // namespace detail

/// Four doubles. Two independent packs keep the processor busy while each waits on a result.
struct Lanes {
  detail::Pack low;
  detail::Pack high;

  Lanes() = default;
  // Implicit, so that formulas on lanes read like formulas on numbers.
  MHMC_INLINE constexpr Lanes(double value) : low{value, value}, high{value, value} {}
  MHMC_INLINE constexpr Lanes(detail::Pack first, detail::Pack second) : low(first), high(second) {}

  double operator[](std::size_t lane) const { return reinterpret_cast<const double*>(this)[lane]; }
  double& operator[](std::size_t lane) { return reinterpret_cast<double*>(this)[lane]; }
};

/// 64 bits in each lane. A comparison sets all of them or none.
struct Mask {
  detail::BitPack low{};
  detail::BitPack high{};

  Mask() = default;
  MHMC_INLINE explicit constexpr Mask(std::uint64_t bits) : low{bits, bits}, high{bits, bits} {}
  MHMC_INLINE constexpr Mask(detail::BitPack first, detail::BitPack second)
      : low(first), high(second) {}

  bool operator[](std::size_t lane) const {
    return reinterpret_cast<const std::uint64_t*>(this)[lane] != 0;
  }
};

MHMC_INLINE Lanes operator+(Lanes a, Lanes b) { return {a.low + b.low, a.high + b.high}; }
MHMC_INLINE Lanes operator-(Lanes a, Lanes b) { return {a.low - b.low, a.high - b.high}; }
MHMC_INLINE Lanes operator*(Lanes a, Lanes b) { return {a.low * b.low, a.high * b.high}; }
MHMC_INLINE Lanes operator/(Lanes a, Lanes b) { return {a.low / b.low, a.high / b.high}; }
MHMC_INLINE Lanes operator-(Lanes a) { return {-a.low, -a.high}; }
MHMC_INLINE Lanes& operator+=(Lanes& a, Lanes b) { return a = a + b; }
MHMC_INLINE Lanes& operator-=(Lanes& a, Lanes b) { return a = a - b; }
MHMC_INLINE Lanes& operator*=(Lanes& a, Lanes b) { return a = a * b; }

MHMC_INLINE Mask operator<(Lanes a, Lanes b) {
  return {detail::BitPack(a.low < b.low), detail::BitPack(a.high < b.high)};
}
MHMC_INLINE Mask operator<=(Lanes a, Lanes b) {
  return {detail::BitPack(a.low <= b.low), detail::BitPack(a.high <= b.high)};
}
MHMC_INLINE Mask operator>(Lanes a, Lanes b) { return b < a; }
MHMC_INLINE Mask operator>=(Lanes a, Lanes b) { return b <= a; }
MHMC_INLINE Mask equal(Lanes a, Lanes b) {
  return {detail::BitPack(a.low == b.low), detail::BitPack(a.high == b.high)};
}

MHMC_INLINE Mask operator&(Mask a, Mask b) { return {a.low & b.low, a.high & b.high}; }
MHMC_INLINE Mask operator|(Mask a, Mask b) { return {a.low | b.low, a.high | b.high}; }
MHMC_INLINE Mask operator^(Mask a, Mask b) { return {a.low ^ b.low, a.high ^ b.high}; }
MHMC_INLINE Mask operator~(Mask a) { return {~a.low, ~a.high}; }
MHMC_INLINE Mask operator<<(Mask a, unsigned places) { return {a.low << places, a.high << places}; }
MHMC_INLINE Mask operator>>(Mask a, unsigned places) { return {a.low >> places, a.high >> places}; }
MHMC_INLINE bool any(Mask a) {
  const detail::BitPack either = a.low | a.high;
#ifdef __wasm_simd128__
  return __builtin_wasm_any_true_v128(detail::Bytes(either)) != 0;
#else
  return (either[0] | either[1]) != 0;
#endif
}

MHMC_INLINE Mask to_bits(Lanes a) { return {detail::BitPack(a.low), detail::BitPack(a.high)}; }
MHMC_INLINE Lanes from_bits(Mask a) { return {detail::Pack(a.low), detail::Pack(a.high)}; }

/// `when ? yes : no` in each lane.
MHMC_INLINE Lanes select(Mask when, Lanes yes, Lanes no) {
  return from_bits((when & to_bits(yes)) | (~when & to_bits(no)));
}

/// As std::min and std::max: a NaN in `a` comes through, and one in `b` does not.
MHMC_INLINE Lanes min(Lanes a, Lanes b) {
  return {b.low < a.low ? b.low : a.low, b.high < a.high ? b.high : a.high};
}
MHMC_INLINE Lanes max(Lanes a, Lanes b) {
  return {a.low < b.low ? b.low : a.low, a.high < b.high ? b.high : a.high};
}

MHMC_INLINE Lanes abs(Lanes a) { return from_bits(to_bits(a) & ~to_bits(-0.0)); }
MHMC_INLINE Lanes square(Lanes a) { return a * a; }
MHMC_INLINE Lanes sqrt(Lanes a) {
  return {detail::Pack{__builtin_sqrt(a.low[0]), __builtin_sqrt(a.low[1])},
          detail::Pack{__builtin_sqrt(a.high[0]), __builtin_sqrt(a.high[1])}};
}
MHMC_INLINE Mask is_finite(Lanes a) { return abs(a) < __builtin_inf(); }

}  // namespace mhmc
