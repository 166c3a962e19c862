// Splits a formula into numbers, names and operators.
#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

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
};

struct Token {
  Kind kind;
  bool starts_line;
  /// A view into the formula.
  std::string_view text;
  double value;
};

/// The brackets of the result match, and its last token is kEnd.
std::vector<Token> tokenize(std::string_view text);

/// Whether the whole of `text` reads as one name.
bool is_name(std::string_view text);

void require_depth(std::size_t depth);

}  // namespace mhmc::formula
