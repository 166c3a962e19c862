// Reads a model's text into a syntax tree.
#pragma once

#include <string_view>

#include "syntax/tree.hpp"

namespace mhmc::formula {

/// Each statement is a node of the form kPart, kNumberPart, kTilde or kTerm, after its operands.
Tree parse_model(Source text);

/// One expression, in a model's notation.
Tree parse_expression(Source text);

inline bool is_statement(const Syntax& node) { return node.form >= Form::kTilde; }

}  // namespace mhmc::formula
