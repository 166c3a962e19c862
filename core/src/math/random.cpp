#include "mhmc/random.hpp"

#include <numbers>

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
  // Box-Muller: it never rejects, so the lanes stay in step.
  for (std::size_t i = 0; i < out.size(); i += 2) {
    const Lanes radius = sqrt(-2 * log(draw_uniform(generators)));
    const SinCos direction = sin_cos(2 * std::numbers::pi * draw_uniform(generators));
    out[i] = radius * direction.cos;
    if (i + 1 < out.size()) {
      out[i + 1] = radius * direction.sin;
    }
  }
}

}  // namespace mhmc
