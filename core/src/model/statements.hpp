// Reads a model's text into a syntax tree.
#pragma once

#include <string_view>

#include "syntax/tree.hpp"

namespace mhmc::formula {

/// The node of each statement comes after those of its operands.
Tree parse_model(Source text);

/// One expression, in a model's notation.
Tree parse_expression(Source text);

inline bool is_statement(const Syntax& node) {
  return node.form == Form::kPart || node.form == Form::kNumberPart || node.form == Form::kTilde ||
         node.form == Form::kTerm;
}

/// Whether the node is all that stands between square brackets.
inline bool is_index(const Tree& tree, SyntaxId id) {
  return id + 1 < tree.nodes.size() && tree.nodes[id + 1].form == Form::kIndex;
}

/// A statement's nodes run from this one to its own.
inline SyntaxId first_node_of(const Tree& tree, SyntaxId statement) {
  while (statement > 0 && !is_statement(tree.nodes[statement - 1])) --statement;
  return statement;
}

}  // namespace mhmc::formula
