#include "mhmc/draws.hpp"

namespace mhmc {

void Draws::resize(std::size_t chain_count, std::size_t draw_count, std::size_t coordinate_count) {
  chains = chain_count;
  count = draw_count;
  dimension = coordinate_count;
  const std::size_t size = chains * count;
  positions.resize(size * dimension);
  for (auto* column : {&log_density, &energy, &energy_error, &acceptance, &step_size}) {
    column->resize(size);
  }
  steps.resize(size);
  tree_depth.resize(size);
  field_sign.resize(size);
  accepted.resize(size);
  divergent.resize(size);
}

void Draws::record(std::size_t chain, std::size_t draw, const TransitionInfo& info) {
  const std::size_t at = chain * count + draw;
  log_density[at] = info.log_density;
  energy[at] = info.energy;
  energy_error[at] = info.energy_error;
  acceptance[at] = info.acceptance;
  step_size[at] = info.step_size;
  steps[at] = info.steps;
  tree_depth[at] = info.tree_depth;
  field_sign[at] = info.field_sign;
  accepted[at] = info.accepted ? 1 : 0;
  divergent[at] = info.divergent ? 1 : 0;
}

}  // namespace mhmc
