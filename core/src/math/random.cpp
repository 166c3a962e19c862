#include "mhmc/random.hpp"

#include <numbers>

#include "math/lane_random.hpp"
#include "mhmc/lane_math.hpp"

namespace mhmc {
namespace {

/// One step of SplitMix64, a bijection that scatters near inputs.
std::uint64_t mix(std::uint64_t x) {
  x += 0x9e3779b97f4a7c15;
  x = (x ^ (x >> 30U)) * 0xbf58476d1ce4e5b9;
  x = (x ^ (x >> 27U)) * 0x94d049bb133111eb;
  return x ^ (x >> 31U);
}

MHMC_INLINE Mask add(Mask a, Mask b) { return {a.low + b.low, a.high + b.high}; }
MHMC_INLINE Mask rotate(Mask x, unsigned by) { return (x << by) | (x >> (64 - by)); }

/// It never rejects, so the lanes stay in step.
MHMC_INLINE void box_muller(std::span<Lanes> out, auto uniform) {
  for (std::size_t i = 0; i < out.size(); i += 2) {
    const Lanes radius = sqrt(-2 * log(uniform()));
    const SinCos direction = sin_cos(2 * std::numbers::pi * uniform());
    out[i] = radius * direction.cos;
    if (i + 1 < out.size()) {
      out[i + 1] = radius * direction.sin;
    }
  }
}

}  // namespace

Random::Random(std::uint64_t seed, std::uint64_t index, Stream stream) {
  // The three inputs can be recovered from the state, so no two triples share one.
  state_[0] = mix(seed);
  state_[1] = mix(state_[0] ^ index);
  state_[2] = mix(state_[1] ^ static_cast<std::uint64_t>(stream));
  state_[3] = mix(state_[2]);
  bits();
}

double Random::normal() {
  Lanes value = 0;
  draw_normals({this, 1}, {&value, 1});
  return value[0];
}

Lanes draw_uniform(std::span<Random> generators) {
  const auto next = [&](std::size_t lane) {
    return lane < generators.size() ? generators[lane].uniform() : 0.5;
  };
  return {detail::Pack{next(0), next(1)}, detail::Pack{next(2), next(3)}};
}

void draw_normals(std::span<Random> generators, std::span<Lanes> out) {
  box_muller(out, [&] { return draw_uniform(generators); });
}

LaneRandom::LaneRandom(std::uint64_t seed, std::uint64_t first_index, Stream stream) {
  for (std::size_t lane = 0; lane < kLaneCount; ++lane) {
    set(lane, Random(seed, first_index + lane, stream));
  }
}

Random LaneRandom::get(std::size_t lane) const {
  Random random;
  for (std::size_t word = 0; word < state_.size(); ++word) {
    random.state_[word] = reinterpret_cast<const std::uint64_t*>(&state_[word])[lane];
  }
  return random;
}

void LaneRandom::set(std::size_t lane, const Random& random) {
  for (std::size_t word = 0; word < state_.size(); ++word) {
    reinterpret_cast<std::uint64_t*>(&state_[word])[lane] = random.state_[word];
  }
}

Lanes LaneRandom::uniform(const Mask& which) {
  // Random::bits, with each change masked.
  auto& [a, b, c, d] = state_;
  const Mask bits = add(rotate(add(a, d), 23), a);
  const Mask db = d ^ b;
  const Mask ca = c ^ a;
  c = c ^ (which & (a ^ (b << 17)));
  d = d ^ (which & (d ^ rotate(db, 45)));
  b = b ^ (which & ca);
  a = a ^ (which & db);
  // The top 52 bits make a number from 1 up to 2, and the difference is exact.
  return from_bits((bits >> 12) | to_bits(1.0)) - (1 - 0x1p-53);
}

void LaneRandom::normals(std::span<Lanes> out, const Mask& which) {
  box_muller(out, [&] { return uniform(which); });
}

}  // namespace mhmc
