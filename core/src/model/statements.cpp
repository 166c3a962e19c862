//   model     = statement { separator statement }
//   statement = name "=" expression | expression "~" name "(" arguments ")" | term
//   term      = [ "target" "+=" ] expression
#include "model/statements.hpp"

#include <utility>

#include "syntax/distributions.hpp"
#include "syntax/expression_parser.hpp"
#include "syntax/spelling.hpp"
#include "syntax/text.hpp"

namespace mhmc::formula {
namespace {

class ModelParser : public ExpressionParser {
 public:
  ModelParser(std::span<const Token> tokens, Tree& tree)
      : ExpressionParser(tokens, tree, Dialect::kModel) {
    // A sign that begins a line may begin a statement anywhere.
    last_statement_ = next_;
  }

  void model() {
    while (accept(Kind::kSemicolon)) continue;
    while (next_->kind != Kind::kEnd) {
      statement();
      if (next_->kind == Kind::kComma && next_[1].kind != Kind::kNumber) {
        fail_at(text_, next_->text, "separate statements with \";\" or a new line, not a comma.");
      }
      if (!is_at_end()) fail_on_leftover();
      while (accept(Kind::kSemicolon)) continue;
    }
  }

  void only_expression() {
    expression();
    if (next_->kind != Kind::kEnd)
      fail_at(text_, next_->text, "\"%1\" is left over. Give one expression.");
  }

 private:
  bool is_at_end() const {
    return next_->starts_line || next_->kind == Kind::kSemicolon || next_->kind == Kind::kEnd;
  }

  void statement() {
    const Token& first = *next_;
    if (first.text == "for" && next_[1].kind == Kind::kOpen) {
      fail_at(text_, first.text, "a model has no loops: each statement works on whole columns.");
    }
    if (first.text == "if" && next_[1].kind == Kind::kOpen) {
      fail_at(text_, first.text,
              "a model has no \"if\". Multiply each term by a comparison, as in sum((x > "
              "0)*normal_lpdf(y | m, s)).");
    }
    if (has_word("simplex ordered positive_ordered unit_vector corr_matrix cov_matrix",
                 first.text) &&
        is_declared()) {
      fail_at(text_, first.text,
              "a model has no %1 type. Build one in a part, from plain parameters.");
    }
    if (has_word("real int vector row_vector matrix array", first.text) && is_declared()) {
      fail_at(text_, first.text,
              "a model has no declarations. A \"~\" makes a parameter, and its distribution "
              "gives the bounds.");
    }
    if (!begins_part(next_)) return term_or_tilde();
    part();
    Syntax& node = tree_.nodes.back();
    if (node.form != Form::kIncrement) return;
    if (first.text != "target") {
      fail_at(text_, first.text,
              "\"%1\" cannot change, since a model's statements have no order. Set it once.");
    }
    node.form = Form::kTerm;
  }

  /// Whether Stan's way with a type follows: "real mu", "real<lower=0> s" or "vector[N] b".
  bool is_declared() const {
    const Token* token = next_ + 1;
    if (token->kind == Kind::kOpenIndex && token[1].kind != Kind::kEnd &&
        token[2].kind == Kind::kCloseIndex) {
      token += 3;
    }
    return !token->starts_line && (token->kind == Kind::kName || token->text == "<");
  }

  void term_or_tilde() {
    const Token& first = *next_;
    Syntax node{Form::kTilde, {}};
    read_operand(node);
    if (next_->kind == Kind::kEquals && next_[-1].kind == Kind::kCloseIndex) {
      fail_at(text_, node.spans[0],
              "a part is set whole, for all rows at once. Write \"%2 = ...\".", first.text);
    }
    if (next_->kind == Kind::kEquals && has_word("log logit", first.text)) {
      fail_at(text_, node.spans[0], "a link goes on the right, as its inverse: p = %2(...).",
              first.text == "log" ? "exp" : "inv_logit");
    }
    if (!accept(Kind::kTilde)) {
      const Function* outermost = tree_.nodes.back().function;
      if (is_at_end() && outermost != nullptr && !outermost->is_public()) {
        fail_at(text_, node.spans[0],
                "a comparison is 0 or 1, and sets no bound. Use a distribution that has it, such "
                "as half_normal or uniform.");
      }
      tree_.nodes.push_back({Form::kTerm, node.spans[0], node.operands});
      return;
    }
    const Token& name = *next_;
    if (!accept(Kind::kName) || !accept(Kind::kOpen)) {
      fail_at(
          text_, name.text,
          "a distribution and its brackets belong after \"~\", as in y ~ normal(a + b*x, sigma).");
    }
    node.place = name.text;
    node.distribution = find_distribution(name.text);
    if (node.distribution == nullptr) refuse_distribution(text_, name.text);
    read_distribution(std::move(node), false);
    if (!next_->starts_line && has_word("T I", next_->text)) {
      fail_at(
          text_, next_->text,
          "there is no T[ , ]. For a parameter, use half_normal, half_cauchy or uniform. For data "
          "that are seen only above L, write sum(normal_lpdf(y | m, s) - normal_lccdf(L | m, s)).");
    }
    if (!is_at_end() && next_->kind != Kind::kComma) {
      fail_at(text_, next_->text,
              "\"%1\" cannot follow a distribution. End the statement with \";\" or a new line.");
    }
  }
};

}  // namespace

Tree parse_model(Source text) {
  Tree tree{text};
  ModelParser(tokenize(text, true).tokens, tree).model();
  return tree;
}

Tree parse_expression(Source text) {
  Tree tree{text};
  ModelParser(tokenize(text, true).tokens, tree).only_expression();
  return tree;
}

}  // namespace mhmc::formula
