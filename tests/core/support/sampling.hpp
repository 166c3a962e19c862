// Runs chains and flattens their draws for comparison.
#pragma once

#include "mhmc/sampler.hpp"
#include "support/algebra.hpp"

namespace mhmc::test {

/// Everything that is recorded of every `stride`th draw of a chain, from draw `first` on.
inline Vector history(const Draws& draws, std::size_t chain, std::size_t first = 0,
                      std::size_t stride = 1) {
  Vector values;
  for (std::size_t n = first; n < draws.count; n += stride) {
    for (std::size_t i = 0; i < draws.dimension; ++i) values.push_back(draws.of(i, chain)[n]);
    const std::size_t at = chain * draws.count + n;
    values.insert(values.end(), {draws.log_density[at], draws.energy[at], draws.energy_error[at],
                                 draws.acceptance[at], draws.step_size[at], 1.0 * draws.steps[at],
                                 1.0 * draws.field_sign[at], 1.0 * draws.accepted[at],
                                 1.0 * draws.divergent[at], 1.0 * draws.tree_depth[at]});
  }
  return values;
}

inline Draws draw(const TargetPointer& target, const SamplerSettings& settings, std::size_t count) {
  return Sampler(target, settings).run(count);
}

}  // namespace mhmc::test
