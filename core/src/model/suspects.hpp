// Statements that compile, but probably do not mean what their writer meant.
#pragma once

#include "model/model_scope.hpp"

namespace mhmc::formula {

/// Adds to the warnings of `formula`, whose bounds and observations are set. `scope` has lowered
/// the whole model.
void warn_of_suspects(ModelScope& scope, Formula& formula);

}  // namespace mhmc::formula
