// What a model's compiler can tell warm-up, beyond the log density.
#pragma once

#include <limits>
#include <vector>

#include "mhmc/target.hpp"

namespace mhmc {

/// Rough values of one parameter, in the user's coordinates. They only choose where to look.
struct ParameterHint {
  double lower = -std::numeric_limits<double>::infinity();
  double upper = std::numeric_limits<double>::infinity();
  double prior_centre = 0;
  double prior_spread = 1;
  /// The value that would put the model's predictions on the scale of the data.
  double from_data = 0;
};

struct Hints {
  std::vector<ParameterHint> parameters;
  /// The posterior can then be improper only if the likelihood is unbounded.
  bool has_proper_priors = false;
  /// Every observation is discrete, so the likelihood is at most 1.
  bool has_bounded_likelihood = false;
  /// A parameter stands inside a sine or cosine, which gives the density many modes.
  bool is_periodic = false;
};

inline bool has_proper_priors(const Target& target) {
  const Hints* hints = target.as_given().hints();
  return hints != nullptr && hints->has_proper_priors;
}

}  // namespace mhmc
