// A formula that holds a "~": statements about parameters and data, in any order.
#pragma once

#include "mhmc/formula.hpp"

namespace mhmc::formula {

Formula compile_model(const FormulaSettings& settings);

}  // namespace mhmc::formula
