#include "syntax/expression_parser.hpp"

#include <numbers>
#include <utility>

#include "syntax/distributions.hpp"
#include "syntax/spelling.hpp"
#include "syntax/text.hpp"

namespace mhmc::formula {

std::string_view span_of(const Token& first, const Token& last) {
  return {first.text.data(), last.text.size() + (last.text.data() - first.text.data())};
}

void ExpressionParser::declare(std::string_view name) {
  const std::string key = key_of(name);
  if (dialect_ == Dialect::kModel || has_word(shadowed_, key)) return;
  if (has_word(kKeywords, key) || find_function(key) != nullptr || find_density(key) != nullptr)
    shadowed_.append(key).append(" ");
}

bool ExpressionParser::accept(Kind kind) {
  if (next_->kind != kind) return false;
  ++next_;
  return true;
}

SyntaxId ExpressionParser::add(Form form, const Token& token,
                               std::initializer_list<SyntaxId> operands) {
  tree_.nodes.push_back({form, token.text, operands, token.value});
  return tree_.nodes.size() - 1;
}

/// Null if the name is not a function's here. A small Greek gamma is always a value.
const Function* ExpressionParser::function_named(std::string_view name) const {
  const std::string key = key_of(name);
  const Function* function = find_function(key);
  if (function == nullptr || dialect_ == Dialect::kRule || is_reserved(key)) return function;
  return function->is_public() && !has_word(shadowed_, key) && name != "γ" ? function : nullptr;
}

void ExpressionParser::part() {
  const Token& name = *next_++;
  const Token& operation = *next_;
  next_ += is_sign(operation) ? 2 : 1;
  const Token* number = is_sign(*next_) ? next_ + 1 : next_;
  // Stan's target is never read back, so a sign after it always carries on.
  if (!is_sign(operation) || name.text != "target") open_part_ = name.text;
  open_part_key_ = key_of(name.text);
  SyntaxId value = expression();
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
bool ExpressionParser::begins_result() const {
  if (!next_->starts_line || open_part_.empty() || depth_ > 0 || next_ < last_statement_) {
    return false;
  }
  int brackets = 0;
  for (const Token* token = next_ + 1; token->kind != Kind::kEnd; ++token) {
    const bool breaks = token->starts_line && brackets == 0 && ends_operand(token[-1]);
    if (breaks && is_sign(*token)) break;
    // In a model, other statements may follow.
    if (dialect_ == Dialect::kModel && (breaks || token->kind == Kind::kSemicolon)) break;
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
bool ExpressionParser::is_juxtaposed() const {
  return !next_->starts_line && (next_->kind == Kind::kName || next_->kind == Kind::kOpen);
}

SyntaxId ExpressionParser::expression() {
  const SyntaxId left = sum();
  const Token& sign = *next_;
  if (!accept(Kind::kComparison)) return left;
  const SyntaxId id = add(Form::kCall, sign, {left, sum()});
  tree_.nodes[id].function = sign.function;
  if (next_->kind == Kind::kComparison) {
    fail_at(text_, next_->text, "comparisons do not chain. Write (a < x)*(x < b).");
  }
  return id;
}

SyntaxId ExpressionParser::sum() {
  SyntaxId total = product();
  while (is_sign(*next_) && !begins_result()) {
    const Token& sign = *next_++;
    total = add(sign.kind == Kind::kMinus ? Form::kSubtract : Form::kAdd, sign, {total, product()});
  }
  return total;
}

SyntaxId ExpressionParser::product() {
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

SyntaxId ExpressionParser::factor() {
  require_depth(text_, depth_++);
  const Token& first = *next_;
  SyntaxId value = 0;
  if (accept(Kind::kMinus)) {
    value = add(Form::kNegate, first, {factor()});
  } else if (accept(Kind::kPlus)) {
    value = factor();
  } else {
    value = primary();
    while (accept(Kind::kOpenIndex)) value = indexed(value);
    if (accept(Kind::kPower)) value = power_of(value);
  }
  --depth_;
  return value;
}

SyntaxId ExpressionParser::indexed(SyntaxId vector) {
  const Token& open = next_[-1];
  SyntaxId index = expression();
  if (accept(Kind::kColon)) index = add(Form::kRange, open, {index, expression()});
  if (!accept(Kind::kCloseIndex)) {
    fail_at(text_, open.text,
            "this bracket takes one index and then a \"]\", as in b[2] or a[group]. For "
            "pairs of groups, give the data a column that joins both labels.");
  }
  const SyntaxId id = add(Form::kIndex, open, {vector, index});
  tree_.nodes[id].place = span_of(open, next_[-1]);
  return id;
}

SyntaxId ExpressionParser::power_of(SyntaxId base) {
  const Token& caret = next_[-1];
  tree_.nodes[base].has_exponent = true;
  const SyntaxId power = add(Form::kPower, caret, {base, factor()});
  const Token& last = next_[-1];
  const bool touches = last.text.data() + last.text.size() == next_->text.data();
  const bool is_superscript = last.text.data() == caret.text.data();
  if (is_juxtaposed() && touches && !is_superscript && last.kind != Kind::kClose) {
    tree_.nodes[power].ambiguous_exponent = span_of(caret, *next_);
  }
  return power;
}

SyntaxId ExpressionParser::primary() {
  if (accept(Kind::kNumber)) return add(Form::kNumber, next_[-1]);
  if (accept(Kind::kText)) return add(Form::kText, next_[-1]);
  if (accept(Kind::kName)) return named(next_[-1]);
  if (!accept(Kind::kOpen)) {
    fail_at(text_, next_->text, "a number, a name or a bracket is missing %2 \"%1\".",
            next_->kind == Kind::kEnd ? "after" : "before");
  }
  const SyntaxId value = expression();
  if (!accept(Kind::kClose)) fail_on_leftover();
  return value;
}

SyntaxId ExpressionParser::named(const Token& name) {
  if (next_->kind != Kind::kOpen || next_->starts_line) return add(Form::kName, name);
  // Stan's pi() and e() are the constants, even where a parameter has the name.
  if (has_word("pi e", name.text) && next_[1].kind == Kind::kClose) {
    const SyntaxId id = add(Form::kNumber, name);
    tree_.nodes[id].number = name.text == "e" ? std::numbers::e : std::numbers::pi;
    next_ += 2;
    return id;
  }
  if (const Function* function = function_named(name.text)) return call(*function, name);
  const Distribution* distribution = find_density(name.text);
  if (distribution != nullptr && !has_word(shadowed_, key_of(name.text))) {
    Syntax node{.form = Form::kDensity, .place = name.text, .distribution = distribution};
    node.of_cdf = rule_of_cdf(name.text);
    ++next_;
    read_operand(node);
    return read_distribution(std::move(node), true);
  }
  if (dialect_ == Dialect::kModel && has_word(kReductions, name.text)) return reduction(name);
  if (dialect_ == Dialect::kModel) refuse_call(name);
  const SyntaxId value = add(Form::kNameBeforeBracket, name);
  if (next_[1].kind == Kind::kNumber && next_[2].kind == Kind::kClose) {
    fail_at(
        text_, span_of(name, next_[2]),
        dialect_ == Dialect::kModel
            ? "\"%1\" looks like an index. Use square brackets, or * for a product."
            : "\"%1\" looks like an index. Write x1, x2, ... for coordinates, or * for a product.");
  }
  return value;
}

/// Fails if a name that is no function stands before what cannot be a factor, as in f(a, b).
void ExpressionParser::refuse_call(const Token& name) const {
  if (find_distribution(name.text) != nullptr) {
    fail_at(text_, name.text, "a distribution belongs after \"~\", as in a ~ %1(...).");
  }
  int brackets = 1;
  for (const Token* token = next_ + 1; brackets > 0; ++token) {
    if (token->kind == Kind::kOpen || token->kind == Kind::kOpenIndex) ++brackets;
    if (token->kind == Kind::kClose || token->kind == Kind::kCloseIndex) --brackets;
    if (token->kind == Kind::kEnd) return;
    if (brackets > 1 || (token->kind != Kind::kComma && token->kind != Kind::kBar)) continue;
    refuse_density(text_, name.text);
    fail_at(text_, name.text, "\"%1\" is not a known function.");
  }
}

void ExpressionParser::read_operand(Syntax& node) {
  if (!node.operands.empty() && begins_part(next_)) {
    fail_at(text_, next_->text, "\"%1\" names an argument. Give the values alone, in order.");
  }
  const Token& first = *next_;
  node.operands.push_back(expression());
  const char* end = next_[-1].whole.data() + next_[-1].whole.size();
  node.spans.emplace_back(first.whole.data(), static_cast<std::size_t>(end - first.whole.data()));
}

SyntaxId ExpressionParser::read_distribution(Syntax node, bool after_value) {
  if (after_value ? (accept(Kind::kBar) || accept(Kind::kComma)) && next_->kind != Kind::kClose
                  : next_->kind != Kind::kClose) {
    for (read_operand(node); accept(Kind::kComma);) read_operand(node);
  }
  if (!accept(Kind::kClose)) fail_on_leftover();
  if (node.operands.size() != node.distribution->arity() + 1) {
    const char* as_function = node.distribution->arity() > 0 ? "write %1(x | %2)." : "write %1(x).";
    fail_at(text_, node.place, after_value ? as_function : "write %1(%2).",
            node.distribution->signature());
  }
  tree_.nodes.push_back(std::move(node));
  return tree_.nodes.size() - 1;
}

SyntaxId ExpressionParser::reduction(const Token& name) {
  Syntax node{Form::kReduction, name.text};
  ++next_;
  for (read_operand(node); accept(Kind::kComma);) read_operand(node);
  if (!accept(Kind::kClose)) fail_on_leftover();
  if (node.operands.size() != (name.text == "dot" ? 2 : 1)) {
    fail_at(text_, name.text, "write %1(%2).", name.text == "dot" ? "X, b" : "x");
  }
  tree_.nodes.push_back(std::move(node));
  return tree_.nodes.size() - 1;
}

SyntaxId ExpressionParser::call(const Function& function, const Token& name) {
  const auto apply = [&](std::initializer_list<SyntaxId> arguments) {
    const SyntaxId id = add(Form::kCall, name, arguments);
    tree_.nodes[id].function = &function;
    return id;
  };
  ++next_;
  SyntaxId value = expression();
  SyntaxId second = 0;
  std::size_t count = 1;
  for (; accept(Kind::kComma); ++count) {
    if (begins_part(next_)) {
      fail_at(text_, next_->text, "\"%1\" names an argument, and %2 has no options.", name.text);
    }
    const SyntaxId argument = expression();
    if (function.arity == Arity::kThree) {
      if (count == 2) value = apply({value, second, argument});
      second = argument;
    } else if (function.arity != Arity::kOne) {
      value = apply({value, argument});
    }
  }
  if (!accept(Kind::kClose)) fail_on_leftover();

  const char* complaint = nullptr;
  if (function.is("Phi") && count > 1) {
    complaint = "%2 takes one argument. For mean m and sd s, write %2((x - m)/s).";
  } else if (function.is("log") && count > 1) {
    complaint = "%2 takes one argument. For base b, write log(x)/log(b). Write decimals as 0.5.";
  } else if (function.arity == Arity::kOne && count > 1) {
    complaint = "%2 takes one argument. If the comma is part of a number, write a point: 0.5.";
  } else if (function.arity == Arity::kTwo && count != 2) {
    complaint = "%2 takes two arguments, as in %2(x, y).";
  } else if (function.arity == Arity::kThree && count != 3) {
    complaint = "%2 takes three arguments, as in %2(w, x, y).";
  } else if (function.arity != Arity::kOne && count < 2 && dialect_ == Dialect::kModel) {
    complaint = "%2 works row by row on two or more arguments, as in %2(x, y).";
  } else if (function.arity == Arity::kTwoOrMore && count < 2) {
    complaint = "%2 takes two or more arguments, as in %2(x, y).";
  }
  if (complaint != nullptr) fail_at(text_, span_of(name, next_[-1]), complaint, name.text);
  return function.arity == Arity::kOne ? apply({value}) : value;
}

void ExpressionParser::fail_on_leftover() const {
  const char* complaint = "an operator is missing before \"%1\". Add one, such as * or +.";
  if (next_->kind == Kind::kComma) {
    complaint = "a comma belongs between a function's arguments. Write decimals as 0.5.";
  } else if (next_->kind == Kind::kEquals && next_[1].kind == Kind::kText) {
    complaint = "to compare, write ==.";
  } else if (next_->kind == Kind::kEquals) {
    complaint = "\"=\" belongs after a name that begins a part, as in \"r = x^2; -r\".";
  } else if (next_->kind == Kind::kBar) {
    complaint =
        "\"%1\" belongs in a density, as in normal_lpdf(x | 0, 1). For a size, write abs(x).";
  } else if (next_->kind == Kind::kTilde || next_->kind == Kind::kColon ||
             next_->kind == Kind::kCloseIndex) {
    complaint =
        "\"%1\" is out of place. Put each statement on a line of its own, as in \"b[1:2] ~ "
        "normal(0, 1)\".";
  } else if (next_->kind == Kind::kSemicolon) {
    complaint = "\";\" is inside brackets. Close them first, or separate arguments with commas.";
  }
  fail_at(text_, next_->text, complaint);
}

Tree parse_rule(std::string_view rule) {
  Tree tree{{rule}};
  ExpressionParser(tokenize({rule}, true).tokens, tree, ExpressionParser::Dialect::kRule)
      .expression();
  return tree;
}

}  // namespace mhmc::formula
