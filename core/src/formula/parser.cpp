// Recursive descent over this grammar:
//   formula = { name "=" sum separator } [ name "=" ] sum
//   sum     = product { ("+" | "-") product }
//   product = factor { [ "*" | "/" ] factor }
//   factor  = ("+" | "-") factor | primary [ "^" factor ]
//   primary = number | name | name "(" sum { "," sum } ")" | "(" sum ")"
#include "formula/parser.hpp"

#include <vector>

#include "formula/lexer.hpp"
#include "formula/spelling.hpp"
#include "formula/text.hpp"

namespace mhmc::formula {
namespace {

bool begins_operand(const Token& token) {
  return token.kind == Kind::kNumber || token.kind == Kind::kName || token.kind == Kind::kOpen;
}

bool ends_operand(const Token& token) {
  return token.kind == Kind::kNumber || token.kind == Kind::kName || token.kind == Kind::kClose;
}

bool is_sign(const Token& token) { return token.kind == Kind::kPlus || token.kind == Kind::kMinus; }

/// The text from the start of `first` to the end of `last`.
std::string_view span_of(const Token& first, const Token& last) {
  return {first.text.data(), last.text.size() + (last.text.data() - first.text.data())};
}

class Parser {
 public:
  /// Names are looked up in `scope`, or without one in `arguments`.
  Parser(std::string_view text, Graph& graph, Scope* scope, const RuleArguments& arguments)
      : text_(text),
        tokens_(tokenize(text)),
        next_(tokens_.data()),
        graph_(graph),
        scope_(scope),
        arguments_(arguments) {}

  NodeId formula() {
    find_last_statement();
    while (accept(Kind::kSemicolon)) continue;
    if (next_->kind == Kind::kEnd) {
      fail_at(text_, text_, "there is nothing to compute. Give a log density, such as -x^2 / 2.");
    }
    while (true) {
      const Token& first = *next_;
      const bool is_named = first.kind == Kind::kName && next_[1].kind == Kind::kEquals;
      const NodeId value = is_named ? part() : sum();
      const Token& last = next_[-1];
      const bool is_separated = next_->kind == Kind::kSemicolon || next_->starts_line;
      while (accept(Kind::kSemicolon)) continue;
      if (next_->kind == Kind::kEnd) return value;
      if (!is_separated) fail_on_leftover();
      if (!is_named) {
        fail_at(text_, span_of(first, last),
                "\"%1\" is not used. Give it a name, or join it to what follows with an operator.");
      }
    }
  }

  NodeId sum() {
    NodeId total = product();
    while (is_sign(*next_) && !begins_result()) {
      const bool subtracts = next_++->kind == Kind::kMinus;
      const NodeId term = product();
      total = graph_.add(total, subtracts ? graph_.negate(term) : term);
    }
    return total;
  }

 private:
  bool accept(Kind kind) {
    if (next_->kind != kind) return false;
    ++next_;
    return true;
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

  NodeId part() {
    const std::string_view name = next_->text;
    next_ += 2;
    const Token* number = is_sign(*next_) ? next_ + 1 : next_;
    open_part_ = name;
    open_part_key_ = key_of(name);
    const NodeId value = sum();
    open_part_ = {};
    return scope_->define_part(name, value, number->kind == Kind::kNumber && next_ == number + 1);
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

  NodeId product() {
    NodeId total = factor();
    while (true) {
      if (accept(Kind::kOver)) {
        const Token& slash = next_[-1];
        total = graph_.divide(total, factor());
        if (is_juxtaposed()) fail_on_ambiguity(slash);
      } else if (accept(Kind::kTimes) || is_juxtaposed()) {
        total = graph_.multiply(total, factor());
      } else {
        return total;
      }
    }
  }

  NodeId factor() {
    require_depth(depth_++);
    NodeId value = 0;
    if (accept(Kind::kMinus)) {
      value = graph_.negate(factor());
    } else if (accept(Kind::kPlus)) {
      value = factor();
    } else {
      value = primary();
      if (accept(Kind::kPower)) value = power_of(value);
    }
    --depth_;
    return value;
  }

  NodeId power_of(NodeId base) {
    const Token& caret = next_[-1];
    const NodeId exponent = factor();
    // x^2y and e^(2)x can be read only one way, but e^2x is usually meant as e^(2x).
    const Token& last = next_[-1];
    const bool touches = last.text.data() + last.text.size() == next_->text.data();
    const bool is_raised = last.text.data() == caret.text.data();
    if (graph_.is_constant(base) && is_juxtaposed() && touches && !is_raised &&
        last.kind != Kind::kClose) {
      fail_on_ambiguity(caret);
    }
    return graph_.power(base, exponent);
  }

  NodeId primary() {
    if (accept(Kind::kNumber)) return graph_.constant(next_[-1].value);
    if (accept(Kind::kName)) return named(next_[-1]);
    if (!accept(Kind::kOpen)) {
      fail_at(text_, next_->text, "a number, a name or a bracket is missing %2 \"%1\".",
              next_->kind == Kind::kEnd ? "after" : "before");
    }
    const NodeId value = sum();
    if (!accept(Kind::kClose)) fail_on_leftover();
    return value;
  }

  NodeId named(const Token& name) {
    const bool is_called = next_->kind == Kind::kOpen && !next_->starts_line;
    const Function* function = is_called ? find_function(key_of(name.text)) : nullptr;
    if (function != nullptr && (function->is_public() || scope_ == nullptr)) {
      return call(*function, name);
    }
    if (scope_ == nullptr) {
      return name.text == "a" ? arguments_.a : name.text == "b" ? arguments_.b : arguments_.f;
    }
    const NodeId value = scope_->value_of(name.text, is_called);
    if (is_called && next_[1].kind == Kind::kNumber && next_[2].kind == Kind::kClose) {
      fail_at(text_, span_of(name, next_[2]),
              "\"%1\" looks like an index. Write x1, x2, ... for coordinates, or * for a product.");
    }
    return value;
  }

  NodeId call(const Function& function, const Token& name) {
    ++next_;
    NodeId value = sum();
    std::size_t count = 1;
    for (; accept(Kind::kComma); ++count) {
      const NodeId argument = sum();
      if (function.arity != Arity::kOne) value = apply(function, value, argument);
    }
    if (!accept(Kind::kClose)) fail_on_leftover();

    const char* complaint = nullptr;
    if (function.arity == Arity::kOne && count > 1) {
      complaint = "%2 takes one argument. If the comma is part of a number, write a point: 0.5.";
    } else if (function.arity == Arity::kTwo && count != 2) {
      complaint = "%2 takes two arguments, as in %2(x, y).";
    } else if (function.arity == Arity::kTwoOrMore && count < 2) {
      complaint = "%2 takes two or more arguments, as in %2(x, y).";
    }
    if (complaint != nullptr) fail_at(text_, span_of(name, next_[-1]), complaint, name.text);
    return function.arity == Arity::kOne ? apply(function, value, value) : value;
  }

  NodeId apply(const Function& function, NodeId a, NodeId b) {
    if (function.definition != nullptr) return expand_rule(function.definition, graph_, {a, b, a});
    return has_word(function.names, "pow") ? graph_.power(a, b) : graph_.call(function, a, b);
  }

  [[noreturn]] void fail_on_ambiguity(const Token& operation) const {
    fail_at(text_, span_of(operation, *next_),
            "\"%1\" can be read in two ways. Add brackets, as in a%2(2x), or a *, as in a%22*x.",
            operation.text);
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
  std::vector<Token> tokens_;
  const Token* next_;
  Graph& graph_;
  Scope* scope_;
  RuleArguments arguments_;
  /// The last token that surely begins a statement.
  const Token* last_statement_ = nullptr;
  /// The name of the part that is being read, if any.
  std::string_view open_part_;
  std::string open_part_key_;
  std::size_t depth_ = 0;
};

}  // namespace

NodeId parse(std::string_view text, Graph& graph, Scope& scope) {
  return Parser(text, graph, &scope, {}).formula();
}

NodeId expand_rule(const char* rule, Graph& graph, const RuleArguments& arguments) {
  return Parser(rule, graph, nullptr, arguments).sum();
}

}  // namespace mhmc::formula
