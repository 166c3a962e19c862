// What a model predicts of an observation, as expressions that `derive` can evaluate.
#pragma once

#include <string>

#include "mhmc/formula.hpp"

namespace mhmc::formula {

/// An expression is empty if the distribution has no such thing.
struct Prediction {
  std::string centre;
  /// What the centre is, such as "mean" or "median".
  std::string meaning;
  std::string sd;
  /// If there are trials, the centre is the expected share of them.
  std::string trials;
  bool is_discrete;
};

Prediction prediction_of(const Observation& observation);

}  // namespace mhmc::formula
