// Accounts for the data that `derive` was given: each key is used, or is named as unused.
#pragma once

#include <vector>

#include "mhmc/formula.hpp"
#include "model/model_scope.hpp"

namespace mhmc::formula {

/// Fills in `derived.warnings` and `derived.misses_data`. `scope` has lowered the expression, with
/// `data` in front of the `fitted` model's own.
void account_for_new_data(ModelScope& fitted, const ModelScope& scope,
                          const std::vector<Datum>& data, const Formula& model, Derived& derived);

}  // namespace mhmc::formula
