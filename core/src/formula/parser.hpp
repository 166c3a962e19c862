// Reads tokens into a syntax tree.
#pragma once

#include <span>

#include "mhmc/formula.hpp"
#include "syntax/lexer.hpp"
#include "syntax/tree.hpp"

namespace mhmc::formula {

/// The names in `settings` decide whether gamma(x) is a call or a product. After a fault, `tree`
/// holds what came before it.
void parse(std::span<const Token> tokens, const FormulaSettings& settings, Tree& tree);

}  // namespace mhmc::formula
