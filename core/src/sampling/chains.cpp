#include "sampling/chains.hpp"

namespace mhmc {

Chains::Chains(std::size_t dimension, std::uint64_t seed, std::size_t first_index,
               std::size_t count)
    : phase(dimension, groups_for(count)),
      field_sign(groups_for(count), 1),
      step_size(groups_for(count), 1),
      frozen(groups_for(count)),
      info(count) {
  for (std::size_t index = first_index; index < first_index + count; ++index) {
    momenta.emplace_back(seed, index, Stream::kMomentum);
    decisions.emplace_back(seed, index, Stream::kDecision);
  }
}

Mask Chains::in_use(std::size_t group) const {
  const Lanes lanes{detail::Pack{0, 1}, detail::Pack{2, 3}};
  return lanes < static_cast<double>(size() - group * kLaneCount);
}

Lanes Chains::draw_decision(std::size_t group, Mask which) {
  const auto next = [&](std::size_t lane) {
    return which[lane] ? decisions[group * kLaneCount + lane].uniform() : 0.5;
  };
  return {detail::Pack{next(0), next(1)}, detail::Pack{next(2), next(3)}};
}

Lanes Chains::draw_step_size(std::size_t group, double jitter) {
  if (jitter == 0) {
    return step_size[group];
  }
  return step_size[group] * (1 + jitter * (2 * draw_decision(group) - 1));
}

}  // namespace mhmc
