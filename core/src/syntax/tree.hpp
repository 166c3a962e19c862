// A formula as it was written: a tree whose nodes know their places in the text.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "syntax/functions.hpp"
#include "syntax/text.hpp"

namespace mhmc::formula {

inline constexpr std::string_view kReductions = "sum mean sd dot";

enum class Form : char {
  kNumber,
  kName,
  /// A name with a bracket after it that is not a function's, as in x(1 - x).
  kNameBeforeBracket,
  kNegate,
  kAdd,
  kSubtract,
  kMultiply,
  kDivide,
  kPower,
  kCall,
  /// A distribution's log density, or its distribution function. The operands are the value and the
  /// arguments.
  kDensity,
  // Only in models.
  kText,
  /// The operands are the vector and what is in the square brackets.
  kIndex,
  kRange,
  /// A call of one of kReductions.
  kReduction,
  /// A statement with "~", which is like kDensity, and a bare expression.
  kTilde,
  kTerm,
  // Statements. The place is the name, and the operand is what stands on the right.
  kPart,
  /// A part that is a plain number, which a constant can replace.
  kNumberPart,
  kIncrement,
};

struct Distribution;

using SyntaxId = std::uint32_t;

struct Syntax {
  Form form;
  /// The number, the name or the operator, as a view into the text.
  std::string_view place;
  std::vector<SyntaxId> operands{};
  double number = 0;
  const Function* function = nullptr;
  /// For a power such as e^2x, the text from "^" to the factor that touches the exponent.
  std::string_view ambiguous_exponent{};
  const Distribution* distribution = nullptr;
  /// Whether it is the base of a power.
  bool has_exponent = false;
  /// For a density or a reduction, the text of each operand.
  std::vector<std::string_view> spans{};
  /// For a name such as normal_lccdf, the rule that gives it from the distribution function.
  const char* of_cdf = nullptr;
};

inline bool is_name(const Syntax& node) {
  return node.form == Form::kName || node.form == Form::kNameBeforeBracket;
}

struct Tree {
  Source text;
  /// In reading order, each after its operands. So a pass is a loop, however long a sum is, and the
  /// last node is the result.
  std::vector<Syntax> nodes{};
  /// The x and y of "f(x, y) = ...".
  std::vector<std::string_view> parameters{};
};

}  // namespace mhmc::formula
