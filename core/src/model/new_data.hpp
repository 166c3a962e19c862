// Accounts for the data that `derive` or `predict` was given: each key is used, or is named as
// unused.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "mhmc/formula.hpp"
#include "model/model_scope.hpp"

namespace mhmc::formula {

/// What was used, with new data in front of the fitted model's own.
struct DataUse {
  std::vector<const Datum*> used;
  bool predicts = false;
  /// By column, the groups that draw their effects from a prior.
  std::map<const Datum*, Labels> new_groups{};
};

/// Adds to `derived.warnings`, and sets `derived.misses_data`.
void account_for_new_data(ModelScope& fitted, const DataUse& use, const std::vector<Datum>& data,
                          const Formula& model, Derived& derived);

}  // namespace mhmc::formula
