// Finds a model's group effects, and the expressions that scale them.
#pragma once

#include <vector>

#include "model/posterior.hpp"
#include "runtime/program.hpp"
#include "targets/hierarchy.hpp"

namespace mhmc::formula {

struct GroupEffects {
  /// Empty if the model has none, or has some that rescaling would not suit.
  std::vector<Hierarchy::Effects> vectors;
  /// With d coordinates, these write the vectors of PriorValues at d, 2d and 3d, and its noise at
  /// 4d.
  std::vector<Output> outputs;
};

GroupEffects find_group_effects(Posterior& posterior);

}  // namespace mhmc::formula
