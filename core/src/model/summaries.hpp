// A summary is one number made from a column, such as mean(x) or year[1]. On new data it keeps its
// fitted value, so that x - mean(x) stays centred where the model centred it.
#pragma once

#include "model/model_scope.hpp"

namespace mhmc::formula {

/// Gives each summary in `text` that the fitted model also takes its value there.
void keep_fitted_summaries(ModelScope& fitted, Lowered& text);

/// Warns if an `expression` that `scope` has lowered sets a kept summary beside one of the new
/// rows, as sum(w*mu)/sum(w) may.
void warn_of_mixed_summaries(ModelScope& fitted, ModelScope& scope, const Lowered& expression,
                             std::vector<FormulaWarning>& warnings);

}  // namespace mhmc::formula
