// The compiler as the rest of the core calls it.
#pragma once

#include "formula/formula_scope.hpp"
#include "mhmc/formula.hpp"

namespace mhmc::formula {

Formula compile(const FormulaSettings& settings, Purpose purpose);

}  // namespace mhmc::formula
