// A magnetic field that depends on position.
#pragma once

#include <string>
#include <vector>

#include "mhmc/targets.hpp"

namespace mhmc {

/// Each component is a function of the user's coordinates, held as a target's log density.
/// One component g multiplies the constant field: G(theta) = g(theta) G. Three, in three
/// dimensions, are the vector B of the Lorentz force p x B. With none, the field is constant.
struct VaryingField {
  std::vector<TargetPointer> components{};

  /// One formula or three, in the names of the target's coordinates.
  static VaryingField from_formulas(const Target& target, const std::vector<std::string>& texts);
};

}  // namespace mhmc
