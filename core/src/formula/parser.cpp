// Recursive descent over this grammar:
//   formula = [ heading ] { part separator } ( part | [ "return" | name "(" names ")" "=" ] sum )
//   heading = what makes a function of `names` in another language, such as "lambda x, y:"
//   part    = [ declaration ] name ( "=" | "+=" | "-=" ) sum
//   sum     = product { ("+" | "-") product }
//   product = factor { [ "*" | "/" ] factor }
//   factor  = ("+" | "-") factor | primary [ "^" factor ]
//   primary = number | name | name "(" sum { "," sum } ")" | "(" sum ")"
#include "formula/parser.hpp"

#include <string>
#include <utility>

#include "formula/spelling.hpp"
#include "formula/text.hpp"

namespace mhmc::formula {
namespace {

/// Words of pasted code. Each is an ordinary name in a formula that gives it a value.
constexpr std::string_view kKeywords = "return function @";
constexpr std::string_view kDeclarations = "const let var real double float auto";

bool begins_operand(const Token& token) {
  return token.kind == Kind::kNumber || token.kind == Kind::kName || token.kind == Kind::kOpen;
}

/// The text from the start of `first` to the end of `last`.
std::string_view span_of(const Token& first, const Token& last) {
  return {first.text.data(), last.text.size() + (last.text.data() - first.text.data())};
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

class Parser {
 public:
  Parser(std::span<const Token> tokens, Tree& tree, bool is_rule)
      : text_(tree.text), next_(tokens.data()), tree_(tree), is_rule_(is_rule) {}

  /// Notes that a name has a value, if it would otherwise be a function or a keyword.
  void declare(std::string_view name) {
    const std::string key = key_of(name);
    if (has_word(taken_, key)) return;
    if (has_word(kKeywords, key) || find_function(key) != nullptr) taken_.append(key).append(" ");
  }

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

  SyntaxId sum() {
    SyntaxId total = product();
    while (is_sign(*next_) && !begins_result()) {
      const Token& sign = *next_++;
      total =
          add(sign.kind == Kind::kMinus ? Form::kSubtract : Form::kAdd, sign, {total, product()});
    }
    return total;
  }

 private:
  bool accept(Kind kind) {
    if (next_->kind != kind) return false;
    ++next_;
    return true;
  }

  SyntaxId add(Form form, const Token& token, std::initializer_list<SyntaxId> operands = {}) {
    tree_.nodes.push_back({form, token.text, operands, token.value});
    return tree_.nodes.size() - 1;
  }

  bool is_keyword(const Token& token, std::string_view words) const {
    return token.kind == Kind::kName && has_word(words, token.text) &&
           !has_word(taken_, token.text);
  }

  /// Null if the name is not a function's here. A small Greek gamma is always a value.
  const Function* function_named(std::string_view name) const {
    const std::string key = key_of(name);
    const Function* function = find_function(key);
    if (function == nullptr || is_rule_ || is_reserved(key)) return function;
    return function->is_public() && !has_word(taken_, key) && name != "γ" ? function : nullptr;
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

  static bool begins_part(const Token* token) {
    return token->kind == Kind::kName && token[is_sign(token[1]) ? 2 : 1].kind == Kind::kEquals;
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
      sum();
      return "\"%1\" defines a function, which only the last statement can do. Name a part "
             "instead, as in \"r = x^2; -r\".";
    }
    if (is_keyword(*next_, "return")) ++next_;
    sum();
    return "\"%1\" is not used. Give it a name, or join it to what follows with an operator.";
  }

  void part() {
    const Token& name = *next_++;
    const Token& operation = *next_;
    next_ += is_sign(operation) ? 2 : 1;
    const Token* number = is_sign(*next_) ? next_ + 1 : next_;
    // Stan's target is never read back, so a sign after it always carries on.
    if (!is_sign(operation) || name.text != "target") open_part_ = name.text;
    open_part_key_ = key_of(name.text);
    SyntaxId value = sum();
    open_part_ = {};
    if (operation.kind == Kind::kMinus) value = add(Form::kNegate, operation, {value});
    const bool is_number = number->kind == Kind::kNumber && next_ == number + 1;
    add(is_sign(operation) ? Form::kIncrement
        : is_number        ? Form::kNumberPart
                           : Form::kPart,
        name, {value});
    declare(name.text);
  }

  /// A line that begins with a sign carries on the line above, unless that is the last named part
  /// and this line uses it.
  bool begins_result() const {
    if (!next_->starts_line || open_part_.empty() || depth_ > 0 || next_ < last_statement_) {
      return false;
    }
    int brackets = 0;
    for (const Token* token = next_ + 1; token->kind != Kind::kEnd; ++token) {
      if (token->starts_line && brackets == 0 && ends_operand(token[-1]) && is_sign(*token)) break;
      if (token->kind == Kind::kName && key_of(token->text) == open_part_key_) return true;
      if (token->kind == Kind::kOpen) ++brackets;
      if (token->kind == Kind::kClose) --brackets;
    }
    if (next_->kind == Kind::kMinus) {
      fail_at(text_, next_->text,
              "this line could be more of \"%2\" or the result. End the line above with \"-\" to "
              "go on, or with \";\" to stop.",
              open_part_);
    }
    return false;
  }

  /// Whether the next token is a factor with no operator before it, as in 2x.
  bool is_juxtaposed() const {
    return !next_->starts_line && (next_->kind == Kind::kName || next_->kind == Kind::kOpen);
  }

  SyntaxId product() {
    SyntaxId total = factor();
    while (true) {
      const Token& operation = *next_;
      if (accept(Kind::kOver)) {
        total = add(Form::kDivide, operation, {total, factor()});
        if (is_juxtaposed()) fail_on_ambiguity(text_, span_of(operation, *next_), operation.text);
      } else if (accept(Kind::kTimes) || is_juxtaposed()) {
        total = add(Form::kMultiply, operation, {total, factor()});
      } else {
        return total;
      }
    }
  }

  SyntaxId factor() {
    require_depth(depth_++);
    const Token& first = *next_;
    SyntaxId value = 0;
    if (accept(Kind::kMinus)) {
      value = add(Form::kNegate, first, {factor()});
    } else if (accept(Kind::kPlus)) {
      value = factor();
    } else {
      value = primary();
      if (accept(Kind::kPower)) value = power_of(value);
    }
    --depth_;
    return value;
  }

  SyntaxId power_of(SyntaxId base) {
    const Token& caret = next_[-1];
    const SyntaxId power = add(Form::kPower, caret, {base, factor()});
    const Token& last = next_[-1];
    const bool touches = last.text.data() + last.text.size() == next_->text.data();
    const bool is_raised = last.text.data() == caret.text.data();
    if (is_juxtaposed() && touches && !is_raised && last.kind != Kind::kClose) {
      tree_.nodes[power].crowded = span_of(caret, *next_);
    }
    return power;
  }

  SyntaxId primary() {
    if (accept(Kind::kNumber)) return add(Form::kNumber, next_[-1]);
    if (accept(Kind::kName)) return named(next_[-1]);
    if (!accept(Kind::kOpen)) {
      fail_at(text_, next_->text, "a number, a name or a bracket is missing %2 \"%1\".",
              next_->kind == Kind::kEnd ? "after" : "before");
    }
    const SyntaxId value = sum();
    if (!accept(Kind::kClose)) fail_on_leftover();
    return value;
  }

  SyntaxId named(const Token& name) {
    if (next_->kind != Kind::kOpen || next_->starts_line) return add(Form::kName, name);
    if (const Function* function = function_named(name.text)) return call(*function, name);
    const SyntaxId value = add(Form::kNameBeforeBracket, name);
    if (next_[1].kind == Kind::kNumber && next_[2].kind == Kind::kClose) {
      fail_at(text_, span_of(name, next_[2]),
              "\"%1\" looks like an index. Write x1, x2, ... for coordinates, or * for a product.");
    }
    return value;
  }

  SyntaxId call(const Function& function, const Token& name) {
    const auto apply = [&](std::initializer_list<SyntaxId> arguments) {
      const SyntaxId id = add(Form::kCall, name, arguments);
      tree_.nodes[id].function = &function;
      return id;
    };
    ++next_;
    SyntaxId value = sum();
    std::size_t count = 1;
    for (; accept(Kind::kComma); ++count) {
      if (begins_part(next_)) {
        fail_at(text_, next_->text, "\"%1\" names an argument, and %2 has no options.", name.text);
      }
      const SyntaxId argument = sum();
      if (function.arity != Arity::kOne) value = apply({value, argument});
    }
    if (!accept(Kind::kClose)) fail_on_leftover();

    const char* complaint = nullptr;
    if (has_word(function.names, "Phi") && count > 1) {
      complaint = "%2 takes one argument. For mean m and sd s, write %2((x - m)/s).";
    } else if (has_word(function.names, "log") && count > 1) {
      complaint = "%2 takes one argument. For base b, write log(x)/log(b). Write decimals as 0.5.";
    } else if (function.arity == Arity::kOne && count > 1) {
      complaint = "%2 takes one argument. If the comma is part of a number, write a point: 0.5.";
    } else if (function.arity == Arity::kTwo && count != 2) {
      complaint = "%2 takes two arguments, as in %2(x, y).";
    } else if (function.arity == Arity::kTwoOrMore && count < 2) {
      complaint = "%2 takes two or more arguments, as in %2(x, y).";
    }
    if (complaint != nullptr) fail_at(text_, span_of(name, next_[-1]), complaint, name.text);
    return function.arity == Arity::kOne ? apply({value}) : value;
  }

  /// For a token that follows a complete expression.
  [[noreturn]] void fail_on_leftover() const {
    const char* complaint = "an operator is missing before \"%1\". Add one, such as * or +.";
    if (next_->kind == Kind::kComma) {
      complaint = "a comma belongs between a function's arguments. Write decimals as 0.5.";
    } else if (next_->kind == Kind::kEquals) {
      complaint = "\"=\" belongs after a name that begins a part, as in \"r = x^2; -r\".";
    } else if (next_->kind == Kind::kSemicolon) {
      complaint = "\";\" is inside brackets. Close them first, or separate arguments with commas.";
    }
    fail_at(text_, next_->text, complaint);
  }

  std::string_view text_;
  const Token* next_;
  Tree& tree_;
  bool is_rule_;
  /// The functions and keywords whose names the formula has given to values.
  std::string taken_;
  /// The last token that surely begins a statement.
  const Token* last_statement_ = nullptr;
  /// The name of the part that is being read, if any.
  std::string_view open_part_;
  std::string open_part_key_;
  std::size_t depth_ = 0;
};

}  // namespace

void parse(std::span<const Token> tokens, const FormulaSettings& settings, Tree& tree) {
  Parser parser(tokens, tree, false);
  for (const std::string& name : settings.variables) parser.declare(name);
  for (const Constant& constant : settings.constants) parser.declare(constant.name);
  parser.formula();
}

Tree parse_rule(std::string_view rule) {
  Tree tree{rule};
  Parser(tokenize(rule).tokens, tree, true).sum();
  return tree;
}

}  // namespace mhmc::formula
