// Finds comments that may have swallowed part of the formula.
#pragma once

#include <string_view>
#include <vector>

#include "graph/scope.hpp"
#include "syntax/lexer.hpp"

namespace mhmc::formula {

/// `scope` holds the names of the whole formula.
void warn_of_comments(Source text, const Tokens& read, bool is_model, Scope& scope,
                      std::vector<FormulaWarning>& warnings);

}  // namespace mhmc::formula
