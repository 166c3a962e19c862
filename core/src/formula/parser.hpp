// Reads tokens into a syntax tree.
#pragma once

#include <span>

#include "formula/lexer.hpp"
#include "formula/syntax.hpp"
#include "mhmc/formula.hpp"

namespace mhmc::formula {

/// The names in `settings` decide whether gamma(x) is a call or a product. After a fault, `tree`
/// holds what came before it.
void parse(std::span<const Token> tokens, const FormulaSettings& settings, Tree& tree);

/// A rule of functions.cpp, which may call the functions that are not public.
Tree parse_rule(std::string_view rule);

}  // namespace mhmc::formula
