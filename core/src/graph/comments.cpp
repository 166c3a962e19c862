#include "graph/comments.hpp"

#include <algorithm>
#include <string>

#include "syntax/functions.hpp"
#include "syntax/spelling.hpp"
#include "syntax/text.hpp"

namespace mhmc::formula {
namespace {

/// The signs of one comment that are tried as the start of a lost line.
constexpr int kMostSignsTried = 16;

/// The length of the text up to the next "#" or "//".
std::size_t remark_length(std::string_view text) {
  return std::min({text.find('#'), text.find("//"), text.size()});
}

class Comment {
 public:
  Comment(std::string_view text, Scope& scope) : scope_(scope) {
    const bool is_slashed = plain_form(character_at(text, 0).code) == '/';
    for (int marks = is_slashed ? 2 : 1; marks > 0; --marks) {
      text.remove_prefix(character_at(text, 0).bytes);
    }
    body_ = text;
    may_divide_ = is_slashed;
  }

  /// Whether it is more likely Python's floor division, as in x**2 // 2.
  /// A model's comment may well be just a name, as in Stan's `s ~ exponential(1) // s`.
  bool is_divisor(bool in_model) const {
    const Reading reading = read(body_.substr(0, remark_length(body_)));
    const bool is_lone_name = reading.has_name && !reading.has_operator;
    return may_divide_ && reading.is_formula && !reading.is_signed && !(in_model && is_lone_name);
  }

  /// Whether pasting has joined a line of formula to the comment, as in "# prior - y^2 # data". If
  /// the text still has other line breaks, only a second comment mark counts as evidence.
  bool holds_lost_line(bool is_only_line) const {
    int tries = kMostSignsTried;
    for (std::string_view rest = body_; !rest.empty();) {
      const std::string_view remark = rest.substr(0, remark_length(rest));
      const bool is_last = remark.size() == rest.size();
      if (is_last && !is_only_line) break;
      for (std::size_t at = 0; at < remark.size(); at += character_at(remark, at).bytes) {
        const char32_t code = plain_form(character_at(remark, at).code);
        if (code != '+' && code != '-') continue;
        if (tries-- == 0) return false;
        if (is_term(remark, at) && (!is_last || !is_quoted(remark.substr(0, at)))) return true;
      }
      rest.remove_prefix(std::min(remark.size() + 1, rest.size()));
    }
    return false;
  }

 private:
  struct Reading {
    /// It is made of numbers, operators and names that mean something, and ends in an operand.
    bool is_formula = false;
    bool is_signed = false;
    bool has_name = false;
    /// A sign in front does not count.
    bool has_operator = false;
  };

  Reading read(std::string_view text) const {
    std::vector<Token> tokens;
    try {
      tokens = tokenize({text}).tokens;
    } catch (const Error&) {
      return {};
    }
    Reading reading{.is_signed = is_sign(tokens.front())};
    for (std::size_t i = reading.is_signed ? 1 : 0; tokens[i].kind != Kind::kEnd; ++i) {
      const Token& token = tokens[i];
      if (token.kind == Kind::kName && !is_known(token.text, tokens[i + 1])) return {};
      if (token.kind != Kind::kSemicolon) reading.is_formula = ends_operand(token);
      reading.has_name |= token.kind == Kind::kName;
      reading.has_operator |= token.kind != Kind::kName && token.kind != Kind::kNumber;
    }
    return reading;
  }

  /// A part that the comment itself sets counts too.
  bool is_known(std::string_view name, const Token& next) const {
    const std::string_view start = body_.substr(0, 1000);
    return scope_.has_meaning(name) ||
           (next.kind == Kind::kOpen && find_function(key_of(name)) != nullptr) ||
           start.find(std::string(" ").append(name).append(" =")) != std::string_view::npos;
  }

  /// Whether all from the sign at `at` is formula. The hyphen of "the x-y plane" begins no term.
  bool is_term(std::string_view remark, std::size_t at) const {
    const Reading tail = read(remark.substr(at));
    return tail.is_formula && tail.has_name &&
           (tail.has_operator || at == 0 || remark[at - 1] == ' ');
  }

  /// Whether the words before a sign lead into mathematics, as "prior:" and "same as x^2" do.
  bool is_quoted(std::string_view words) const {
    words = words.substr(0, words.find_last_not_of(' ') + 1);
    const std::string_view word = words.substr(words.rfind(' ') + 1);
    if (word.empty()) return false;
    const Reading reading = read(word);
    return has_word(": = ~ ^ * /", word.substr(word.size() - 1)) ||
           has_word("is was as of to not or i.e. e.g.", word) ||
           (reading.is_formula && reading.has_operator &&
            body_.find('=') == std::string_view::npos);
  }

  Scope& scope_;
  std::string_view body_;
  bool may_divide_;
};

}  // namespace

void warn_of_comments(Source text, const Tokens& read, bool is_model, Scope& scope,
                      std::vector<FormulaWarning>& warnings) {
  const bool is_only_line = std::none_of(read.tokens.begin() + 1, read.tokens.end(),
                                         [](const Token& token) { return token.starts_line; });
  for (const auto& [place, follows_operand] : read.comments) {
    const Comment comment(place, scope);
    if (follows_operand && comment.is_divisor(is_model)) {
      warn_at(
          warnings, "suspect-comment", text, place,
          "\"%1\" is read as a comment. To divide, write one \"/\". For a comment, write \"#\".");
    } else if (!is_model && comment.holds_lost_line(is_only_line)) {
      warn_at(warnings, "suspect-comment", text, place,
              "\"%1\" is read as a comment, up to the end of the line. If some of it belongs to "
              "the formula, begin a new line there.");
    }
  }
}

}  // namespace mhmc::formula
