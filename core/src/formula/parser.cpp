// The statements of a formula:
//   formula = [ heading ] { part separator } ( part | result )
//   result  = [ "return" | name "(" names ")" "=" ] expression
//   heading = what makes a function of `names` in another language, such as "lambda x, y:"
//   part    = [ declaration ] name ( "=" | "+=" | "-=" ) expression
#include "formula/parser.hpp"

#include <string>

#include "syntax/expression_parser.hpp"
#include "syntax/spelling.hpp"
#include "syntax/text.hpp"

namespace mhmc::formula {
namespace {

constexpr std::string_view kDeclarations = "const let var real double float auto";

bool begins_operand(const Token& token) {
  return token.kind == Kind::kNumber || token.kind == Kind::kName || token.kind == Kind::kOpen;
}

/// The token after `name { "," name }`, or null if no name is there.
const Token* after_names(const Token* token) {
  while (token->kind == Kind::kName && token[1].kind == Kind::kComma) token += 2;
  return token->kind == Kind::kName ? token + 1 : nullptr;
}

/// The token after `name "(" names ")"`, or null.
const Token* after_signature(const Token* token) {
  if (token->kind != Kind::kName || token[1].kind != Kind::kOpen) return nullptr;
  const Token* close = after_names(token + 2);
  return close != nullptr && close->kind == Kind::kClose ? close + 1 : nullptr;
}

class Parser : public ExpressionParser {
 public:
  Parser(std::span<const Token> tokens, Tree& tree)
      : ExpressionParser(tokens, tree, Dialect::kFormula) {}

  void formula() {
    heading();
    find_last_statement();
    while (accept(Kind::kSemicolon)) continue;
    if (next_->kind == Kind::kEnd) {
      fail_at(text_, text_, "there is nothing to compute. Give a log density, such as -x^2 / 2.");
    }
    while (true) {
      const Token& first = *next_;
      const char* complaint_unless_last = statement();
      const Token& last = next_[-1];
      const bool is_separated = next_->kind == Kind::kSemicolon || next_->starts_line;
      while (accept(Kind::kSemicolon)) continue;
      if (next_->kind == Kind::kEnd) return;
      if (!is_separated) fail_on_leftover();
      if (complaint_unless_last != nullptr) {
        fail_at(text_, span_of(first, last), complaint_unless_last);
      }
    }
  }

 private:
  bool is_keyword(const Token& token, std::string_view words) const {
    return token.kind == Kind::kName && has_word(words, token.text) &&
           !has_word(shadowed_, token.text);
  }

  void read_parameters(const Token* name) {
    for (const Token* end = after_names(name);; name += 2) {
      tree_.parameters.push_back(name->text);
      declare(name->text);
      if (name + 1 == end) return;
    }
  }

  void heading() {
    const Token* arrow = next_;
    while (arrow->kind != Kind::kArrow && arrow->kind != Kind::kEnd) ++arrow;
    if (arrow->kind == Kind::kArrow) {
      const Token* end = arrow[-1].kind == Kind::kClose ? arrow - 1 : arrow;
      const Token* first = end - 1;
      while (first - next_ >= 2 && first[-1].kind == Kind::kComma) first -= 2;
      if (after_names(first) != end) {
        fail_at(text_, arrow->text, "\"%1\" belongs after the coordinates, as in (x, y) => -x^2.");
      }
      read_parameters(first);
      next_ = arrow + 1;
      return;
    }
    const Token* word = begins_part(next_) && next_[1].kind == Kind::kEquals ? next_ + 2 : next_;
    if (is_keyword(*word, "function @") && after_signature(word) != nullptr) {
      read_parameters(word + 2);
      next_ = after_signature(word);
    }
  }

  void find_last_statement() {
    last_statement_ = next_;
    for (const Token* token = next_; token->kind != Kind::kEnd; ++token) {
      const Token& after = token[1];
      if (token->kind == Kind::kSemicolon
              ? after.kind != Kind::kSemicolon && after.kind != Kind::kEnd
              : after.starts_line && ends_operand(*token) && begins_operand(after)) {
        last_statement_ = &after;
      }
    }
  }

  /// Returns what to say if another statement follows, or null if one may.
  const char* statement() {
    const bool has_prefix = next_->kind == Kind::kName && !next_[1].starts_line;
    if (has_prefix && has_word(kDeclarations, next_->text) && begins_part(next_ + 1)) ++next_;
    if (begins_part(next_)) {
      part();
      return nullptr;
    }
    const Token* name = has_prefix && has_word("log ln", next_->text) ? next_ + 1 : next_;
    const Token* equals = after_signature(name);
    if (equals != nullptr && equals->kind == Kind::kEquals && !is_reserved(key_of(name->text))) {
      read_parameters(name + 2);
      next_ = equals + 1;
      expression();
      return "\"%1\" defines a function, which only the last statement can do. Name a part "
             "instead, as in \"r = x^2; -r\".";
    }
    if (is_keyword(*next_, "return")) ++next_;
    expression();
    return "\"%1\" is not used. Give it a name, or join it to what follows with an operator.";
  }
};

}  // namespace

void parse(std::span<const Token> tokens, const FormulaSettings& settings, Tree& tree) {
  Parser parser(tokens, tree);
  for (const std::string& name : settings.variables) parser.declare(name);
  for (const Constant& constant : settings.constants) parser.declare(constant.name);
  parser.formula();
}

}  // namespace mhmc::formula
