#include "syntax/lexer.hpp"

#include <algorithm>
#include <cmath>
#include <string>

#include "math/decimal.hpp"
#include "mhmc/formula.hpp"
#include "syntax/distributions.hpp"
#include "syntax/spelling.hpp"
#include "syntax/text.hpp"
#include "validation.hpp"

namespace mhmc::formula {
namespace {

/// Dropped from the front of a name, so that code can be pasted.
constexpr std::string_view kLibraries = "Math math np numpy jax jnp tf torch scipy special";

/// Larger exponents all mean the same, since a formula has fewer digits than this.
constexpr int kLargestExponent = 10'000'000;

constexpr char32_t kEndOfText = 0x110000;

/// The value of a superscript digit, or -1.
int superscript_digit(char32_t code) {
  if (code == U'¹') return 1;
  if (code == U'²' || code == U'³') return static_cast<int>(code - U'²') + 2;
  return code == U'⁰' || (code >= U'⁴' && code <= U'⁹') ? static_cast<int>(code - U'⁰') : -1;
}

bool is_among(char32_t code, std::string_view characters) {
  return code < 0x80 && characters.find(static_cast<char>(code)) != std::string_view::npos;
}

/// The function of a comparison that begins with `code`, or nothing. A pair ends in "=".
std::string comparison_named(char32_t code, bool is_pair) {
  if (code == U'≤') return "_<=";
  if (code == U'≥') return "_>=";
  if (code == U'≠') return "_!=";
  if (is_pair) return {'_', static_cast<char>(code), '='};
  return code == '<' ? "_<" : code == '>' ? "_>" : "";
}

const char* complaint_about(char32_t code) {
  if (is_among(code, "{}")) {
    return "\"%1\" is not allowed here. Of pasted code, keep the statements alone. In place of "
           "LaTeX, write plain text, such as exp(-x^2 / 2).";
  }
  if (is_among(code, "\\$")) {
    return "\"%1\" looks like LaTeX. Write plain text, such as exp(-x^2 / 2).";
  }
  if (is_among(code, "[]")) {
    return "\"%1\" is not allowed. Use round brackets, and x1, x2, ... for coordinates.";
  }
  if (code == '|') return "\"%1\" is not allowed. Write abs(x).";
  if (is_among(code, "<>?")) {
    return "\"%1\" is not allowed. For a condition, use min, max or the bounds lower and upper.";
  }
  return "\"%1\" is not allowed. Use numbers, names, + - * / ^ and round brackets.";
}

class Lexer {
 public:
  explicit Lexer(Source text, bool as_model = false) : text_(text), as_model_(as_model) {}

  bool finds_tilde() {
    for (skip_blanks(); peek() != kEndOfText && peek() != '~'; skip_blanks()) {
      if (!skip_quoted()) advance();
    }
    return peek() == '~';
  }

  Tokens tokenize() {
    for (skip_blanks(); peek() != kEndOfText; skip_blanks()) read_token();
    if (!open_comment_.empty()) {
      fail_at(text_, open_comment_, "this comment is never closed. Add a \"*/\".");
    }
    if (depth_ > 0) fail_on_unclosed_bracket();
    if (!open_brace_.empty())
      fail_at(text_, open_brace_, "this brace is never closed. Add a \"}\".");
    // The end is placed at the last token, which is where something is missing.
    tokens_.push_back({Kind::kEnd, false, tokens_.empty() ? text_ : tokens_.back().text, 0});
    return {std::move(tokens_), std::move(comments_)};
  }

  bool is_one_name() {
    if (!is_letter(peek())) return false;
    skip_name();
    return peek() == kEndOfText;
  }

 private:
  char32_t peek(int ahead = 0) const {
    for (std::size_t at = at_; at < text_.size(); --ahead) {
      const auto [code, bytes] = character_at(text_, at);
      if (ahead == 0) return plain_form(code);
      at += bytes;
    }
    return kEndOfText;
  }

  void advance() { at_ += character_at(text_, at_).bytes; }

  bool accept(char32_t code) {
    if (peek() != code) return false;
    advance();
    return true;
  }

  std::string_view lexeme() const { return {text_.data() + start_, at_ - start_}; }

  void emit(Kind kind, double value = 0) {
    if (!std::isfinite(value)) fail_at(text_, lexeme(), "%1 is too large. The limit is 1.79e308.");
    is_on_left_ = (is_on_left_ || starts_line_ || kind == Kind::kSemicolon) &&
                  kind != Kind::kEquals && kind != Kind::kTilde;
    follows_tilde_ = kind == Kind::kTilde ||
                     (follows_tilde_ &&
                      (depth_ > 0 || kind == Kind::kClose || tokens_.back().kind == Kind::kTilde));
    tokens_.push_back({kind, starts_line_, lexeme(), value});
    starts_line_ = false;
  }

  void skip_blanks() {
    // Two slashes that touch an operand are more likely Python's division than a comment.
    const bool cannot_divide =
        at_ == 0 || is_among(text_[at_ - 1], ";,({}") || (follows_tilde_ && depth_ == 0);
    for (bool spaced = cannot_divide;; spaced = true) {
      const char32_t code = peek();
      if (code == '#' || (spaced && code == '/' && peek(1) == '/')) {
        read_comment();
      } else if (code == '/' && peek(1) == '*') {
        skip_block_comment();
      } else if (code == '\n' || code == ' ') {
        starts_line_ |= code == '\n';
        advance();
      } else {
        return;
      }
    }
  }

  void read_comment() {
    start_ = at_;
    while (peek() != '\n' && peek() != kEndOfText) advance();
    if (!starts_line_ && !tokens_.empty()) {
      comments_.push_back({lexeme(), ends_operand(tokens_.back())});
    }
  }

  void skip_block_comment() {
    start_ = at_;
    advance();
    advance();
    open_comment_ = lexeme();
    while (peek() != kEndOfText && !open_comment_.empty()) {
      starts_line_ |= peek() == '\n';
      if (!accept('*')) {
        advance();
      } else if (accept('/')) {
        open_comment_ = {};
      }
    }
  }

  void read_token() {
    start_ = at_;
    // MATLAB's and Julia's .* ./ .^ are the plain operators here.
    if (peek() == '.' && is_among(peek(1), "*/^")) advance();
    const char32_t code = peek();
    if (is_digit(code) || (code == '.' && is_digit(peek(1)))) return read_number();
    if (is_letter(code)) return read_name();
    if (as_model_ && read_model_mark()) return;
    if (superscript_digit(code) >= 0 || (code == U'⁻' && superscript_digit(peek(1)) >= 0)) {
      return read_superscript();
    }
    advance();
    if (code == U'√') return emit(Kind::kName);
    if (code == '*' && accept('*')) return emit(Kind::kPower);
    if (code == '/' && accept('/')) {
      fail_at(text_, lexeme(),
              "to divide, write one \"/\". For a comment, put a space before \"//\".");
    }
    if (read_pasted_mark(code)) return;
    if (code == '|' && (has_density_ || as_model_)) return emit(Kind::kBar);
    if (!is_among(code, as_model_ ? "+-*/^(),=;~[]:" : "+-*/^(),=;")) fail_on_character(code);
    if (code == '(') require_depth(text_, ++depth_);
    if (code == ')' && depth_-- == 0) {
      fail_at(text_, lexeme(), "this bracket closes nothing. Remove it, or add a \"(\".");
    }
    emit(static_cast<Kind>(code));
  }

  /// False, with nothing skipped, unless a quote opens here and closes on its line.
  bool skip_quoted() {
    const std::size_t start = at_;
    const char32_t quote = peek();
    if (!is_among(quote, "\"'`")) return false;
    for (advance(); peek() != '\n' && peek() != kEndOfText; advance()) {
      if (accept(quote)) return true;
    }
    at_ = start;
    return false;
  }

  /// A label in quotes, a name in backticks, or a comparison.
  bool read_model_mark() {
    const char32_t code = peek();
    if (skip_quoted()) {
      emit(code == '`' ? Kind::kName : Kind::kText);
      std::string_view& text = tokens_.back().text;
      text.remove_prefix(character_at(text, 0).bytes);
      while ((text.back() & 0xC0) == 0x80) text.remove_suffix(1);
      text.remove_suffix(1);
      if (text.empty()) fail_at(text_, lexeme(), "there is nothing between these quotes.");
      return true;
    }
    if (code == '<' && peek(1) == '-' && may_assign()) return false;
    const bool is_pair = is_among(code, "<>=!") && peek(1) == '=';
    const Function* comparison = find_function(comparison_named(code, is_pair));
    if (comparison == nullptr) return false;
    advance();
    if (is_pair) advance();
    emit(Kind::kComparison);
    tokens_.back().function = comparison;
    return true;
  }

  /// Whether "<-" is R's arrow here: after a name that begins a statement, or in a model after
  /// whatever does, as in "logit(p) <- a".
  bool may_assign() const {
    if (as_model_) return depth_ == 0 && is_on_left_;
    const std::size_t count = tokens_.size();
    return depth_ == 0 && count > 0 && tokens_.back().kind == Kind::kName &&
           (count == 1 || tokens_.back().starts_line ||
            tokens_[count - 2].kind == Kind::kSemicolon);
  }

  /// R's "<-", MATLAB's "@", the arrows and a body's braces, each only where that language has it.
  bool read_pasted_mark(char32_t code) {
    const std::size_t count = tokens_.size();
    const bool follows_arrow = count > 0 && tokens_.back().kind == Kind::kArrow;
    if (code == '<' && peek() == '-' && may_assign()) {
      advance();
      emit(Kind::kEquals);
      return true;
    }
    if (as_model_) return false;
    if (code == '@' && peek() == '(' &&
        (count == 0 || (count == 2 && tokens_[1].kind == Kind::kEquals))) {
      emit(Kind::kName);
    } else if (!starts_line_ &&
               (code == ':' ? is_in_heading("def lambda")
                            : is_among(code, "=-") && peek() == '>' && is_in_heading({}))) {
      if (code != ':') advance();
      emit(Kind::kArrow);
    } else if (code == '{' && (follows_arrow || is_in_heading("function"))) {
      open_brace_ = lexeme();
      emit(follows_arrow ? Kind::kSemicolon : Kind::kArrow);
    } else if (code == '}' && !open_brace_.empty() && depth_ == 0) {
      open_brace_ = {};
      emit(Kind::kSemicolon);
    } else {
      return false;
    }
    return true;
  }

  /// Whether the text so far is one line with no arithmetic, that has one of `words` if any is
  /// given.
  bool is_in_heading(std::string_view words) const {
    bool has_one = words.empty();
    for (const Token& token : tokens_) {
      const bool breaks_line = token.starts_line && &token != tokens_.data();
      const bool fits = token.kind == Kind::kName || token.kind == Kind::kComma ||
                        token.kind == Kind::kOpen || token.kind == Kind::kClose ||
                        token.kind == Kind::kEquals;
      if (breaks_line || !fits) return false;
      has_one |= has_word(words, token.text);
    }
    return has_one && !tokens_.empty() && depth_ == 0;
  }

  void read_number() {
    std::string digits;
    int decimals = 0;
    for (; is_digit(peek()); advance()) digits += static_cast<char>(peek());
    if (accept('.')) {
      for (; is_digit(peek()); advance(), ++decimals) digits += static_cast<char>(peek());
    }
    int exponent = 0;
    // Without digits after it, the e is Euler's number or the start of a name, as in 2exp(x).
    if (is_among(peek(), "eE") && is_digit(peek(is_among(peek(1), "+-") ? 2 : 1))) {
      advance();
      const bool negative = !accept('+') && accept('-');
      for (; is_digit(peek()); advance()) {
        exponent = std::min(10 * exponent + static_cast<int>(peek() - '0'), kLargestExponent);
      }
      if (negative) exponent = -exponent;
    }
    // With no decimal point in it, the number reads the same in every locale.
    digits.append("e").append(std::to_string(exponent - decimals));
    emit(Kind::kNumber, read_decimal(digits));
  }

  void read_superscript() {
    const double sign = accept(U'⁻') ? -1 : 1;
    double value = 0;
    for (; superscript_digit(peek()) >= 0; advance())
      value = 10 * value + superscript_digit(peek());
    emit(Kind::kPower);
    emit(Kind::kNumber, sign * value);
  }

  void skip_name() {
    // πx is a product, while π₁ and π_a are names.
    if (accept(U'π') && is_letter(peek()) && peek() != '_') return;
    while (is_letter(peek()) || is_digit(peek()) || (peek() >= U'₀' && peek() <= U'₉')) advance();
  }

  void read_name() {
    skip_name();
    while (peek() == '.' && is_letter(peek(1)) && has_word(kLibraries, lexeme())) {
      advance();
      start_ = at_;
      skip_name();
    }
    // R's columns have names such as Sepal.Length.
    while (as_model_ && peek() == '.' && (is_letter(peek(1)) || is_digit(peek(1)))) {
      advance();
      skip_name();
    }
    has_density_ = has_density_ || lexeme().find("_l") != std::string_view::npos ||
                   lexeme().find("_L") != std::string_view::npos || lexeme().ends_with("_cdf");
    emit(Kind::kName);
  }

  /// The "." of norm.logpdf(x) is not the real fault.
  [[noreturn]] void fail_on_character(char32_t code) {
    const std::string_view character = lexeme();
    if (code == '.' && is_letter(peek())) {
      if (!tokens_.empty() && tokens_.back().kind == Kind::kName) {
        start_ = tokens_.back().text.data() - text_.data();
      }
      for (skip_name(); accept('.');) skip_name();
      if (peek() == '(') {
        refuse_density(text_, lexeme());
        fail_at(text_, lexeme(), "\"%1\" is not a known function. Use plain names, as in exp(x).");
      }
    }
    if (as_model_ && is_among(code, "\"'`"))
      fail_at(text_, character, "this quote is never closed.");
    if (as_model_ && is_among(code, "?&")) {
      fail_at(text_, character,
              "\"%1\" is not allowed. For a condition, multiply by a comparison, as in b*(x > 0).");
    }
    if (as_model_ && code == '$') {
      fail_at(text_, character, "\"%1\" is not allowed. Write a column's name alone.");
    }
    if (as_model_ && is_among(code, "{}")) {
      fail_at(text_, character,
              "\"%1\" is not allowed. A model has no blocks and no loops: each statement works on "
              "whole columns.");
    }
    fail_at(text_, character, complaint_about(code));
  }

  [[noreturn]] void fail_on_unclosed_bracket() const {
    const Token* token = &tokens_.back();
    for (int closed = 0; token->kind != Kind::kOpen || closed-- > 0; --token) {
      if (token->kind == Kind::kClose) ++closed;
    }
    fail_at(text_, token->text, "this bracket is never closed. Add a \")\".");
  }

  Source text_;
  bool as_model_;
  /// Whether a name such as normal_lpdf has been read. Only then is "|" allowed in a formula.
  bool has_density_ = false;
  /// Whether the statement has had no "=" and no "~" yet.
  bool is_on_left_ = true;
  /// Whether the last token is a "~", or belongs to the distribution after one.
  bool follows_tilde_ = false;
  std::vector<Token> tokens_;
  std::vector<TrailingComment> comments_;
  std::size_t start_ = 0;
  std::size_t at_ = 0;
  std::size_t depth_ = 0;
  bool starts_line_ = false;
  std::string_view open_brace_;
  std::string_view open_comment_;
};

}  // namespace

bool is_model(std::string_view text) { return Lexer({text}).finds_tilde(); }

Tokens tokenize(Source text, bool as_model) { return Lexer(text, as_model).tokenize(); }

bool is_name(std::string_view text) { return Lexer({text}).is_one_name(); }

void require_depth(Source text, std::size_t depth) {
  if (depth > kMaxFormulaDepth) {
    refuse_excess(text.option,
                  "is nested too deeply: the limit is %zu levels. Give names to the inner parts.",
                  kMaxFormulaDepth);
  }
}

}  // namespace mhmc::formula

void mhmc::require_formula_length(const char* option, std::size_t bytes) {
  if (bytes > kMaxFormulaBytes) {
    refuse_excess(option, "is %zu bytes long, and the limit is %zu.", bytes, kMaxFormulaBytes);
  }
}
