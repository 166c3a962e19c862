// Splits a formula into numbers, names and operators.
#pragma once

#include <cstddef>
#include <string_view>
#include <vector>
#include "syntax/text.hpp"

#include "syntax/functions.hpp"

namespace mhmc::formula {

/// An operator or a bracket is its own plain character.
enum class Kind : char {
  kEnd = 0,
  kNumber = '0',
  kName = 'a',
  kPlus = '+',
  kMinus = '-',
  kTimes = '*',
  kOver = '/',
  kPower = '^',
  kOpen = '(',
  kClose = ')',
  kComma = ',',
  kEquals = '=',
  kSemicolon = ';',
  /// What ends the heading of a pasted function: "=>", "->", ":" or "{".
  kArrow = '>',
  kBar = '|',
  // Only in models.
  kTilde = '~',
  kOpenIndex = '[',
  kCloseIndex = ']',
  kColon = ':',
  kComparison = '<',
  /// A label in quotes.
  kText = '"',
};

struct Token {
  Kind kind;
  bool starts_line;
  /// A view into the formula.
  std::string_view text;
  double value;
  /// The text with its quotes, if it has any.
  std::string_view whole = text;
  /// The function that a comparison stands for.
  const Function* function = nullptr;
};

inline bool is_sign(const Token& token) {
  return token.kind == Kind::kPlus || token.kind == Kind::kMinus;
}

inline bool ends_operand(const Token& token) {
  return token.kind == Kind::kNumber || token.kind == Kind::kName || token.kind == Kind::kClose ||
         token.kind == Kind::kCloseIndex || token.kind == Kind::kText;
}

struct TrailingComment {
  /// From its mark to the end of the line.
  std::string_view text;
  bool follows_operand;
};

struct Tokens {
  /// The brackets match, and the last token is kEnd.
  std::vector<Token> tokens;
  /// The comments that follow some formula on their line.
  std::vector<TrailingComment> comments;
};

/// Whether the text holds a "~" outside its comments.
bool is_model(std::string_view text);

Tokens tokenize(Source text, bool as_model = false);

/// Whether the whole of `text` reads as one name.
bool is_name(std::string_view text);

void require_depth(Source text, std::size_t depth);

}  // namespace mhmc::formula
