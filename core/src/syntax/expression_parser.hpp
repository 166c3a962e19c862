// Recursive descent over the expressions of formulas and models:
//   expression = sum [ comparison sum ]
//   sum        = product { ("+" | "-") product }
//   product    = factor { [ "*" | "/" ] factor }
//   factor     = ("+" | "-") factor | primary { index } [ "^" factor ]
//   index      = "[" expression [ ":" expression ] "]"
//   primary    = number | text | name | name "(" arguments ")" | "(" expression ")"
// Only a model's lexer gives comparisons, texts and square brackets.
#pragma once

#include <span>
#include <string>

#include "syntax/lexer.hpp"
#include "syntax/tree.hpp"

namespace mhmc::formula {

/// The text from the start of `first` to the end of `last`.
std::string_view span_of(const Token& first, const Token& last);

class ExpressionParser {
 public:
  /// A rule of functions.cpp may call the functions that are not public.
  enum class Dialect : char { kFormula, kModel, kRule };

  ExpressionParser(std::span<const Token> tokens, Tree& tree, Dialect dialect)
      : text_(tree.text), next_(tokens.data()), tree_(tree), dialect_(dialect) {}

  /// Notes that a name has a value, if it would otherwise be a function or a keyword.
  void declare(std::string_view name);
  SyntaxId expression();

 protected:
  /// Words of pasted code. Each is an ordinary name in a formula that gives it a value.
  static constexpr std::string_view kKeywords = "return function @";

  static bool begins_part(const Token* token) {
    return token->kind == Kind::kName && token[is_sign(token[1]) ? 2 : 1].kind == Kind::kEquals;
  }

  bool accept(Kind kind);
  SyntaxId add(Form form, const Token& token, std::initializer_list<SyntaxId> operands = {});
  /// name ( "=" | "+=" | "-=" ) expression
  void part();
  /// Adds an expression, and its text, to the operands of `node`.
  void read_operand(Syntax& node);
  /// Reads to the closing bracket, and adds `node` to the tree. It has its value already.
  SyntaxId read_distribution(Syntax node, bool after_value);
  /// For a token that follows a complete expression.
  [[noreturn]] void fail_on_leftover() const;

  Source text_;
  const Token* next_;
  Tree& tree_;
  /// The functions and keywords whose names the formula has given to values.
  std::string shadowed_;
  /// The last token that surely begins a statement.
  const Token* last_statement_ = nullptr;

 private:
  const Function* function_named(std::string_view name) const;
  bool begins_result() const;
  bool is_juxtaposed() const;
  SyntaxId sum();
  SyntaxId product();
  SyntaxId factor();
  SyntaxId indexed(SyntaxId vector);
  SyntaxId power_of(SyntaxId base);
  SyntaxId primary();
  SyntaxId named(const Token& name);
  void refuse_call(const Token& name) const;
  SyntaxId reduction(const Token& name);
  SyntaxId call(const Function& function, const Token& name);

  Dialect dialect_;
  /// The name of the part that is being read, if any.
  std::string_view open_part_;
  std::string open_part_key_;
  std::size_t depth_ = 0;
};

/// A rule of functions.cpp, which may call the functions that are not public.
Tree parse_rule(std::string_view rule);

}  // namespace mhmc::formula
