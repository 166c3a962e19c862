// The many ways to type one character or one name.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace mhmc::formula {

/// The plain form of a character: '-' for a minus sign or a dash, ' ' for any space, and so on.
char32_t plain_form(char32_t code);

/// `code` must be in its plain form.
bool is_letter(char32_t code);
inline bool is_digit(char32_t code) { return code >= '0' && code <= '9'; }

/// What all spellings of a name share: "theta1" for θ₁, theta_1, theta[1] and theta1.
std::string key_of(std::string_view name);

/// The key in lower case, without "_" and ".".
std::string letters_of(std::string_view name);

/// Takes the first word off a list of words, each of which ends in a space or the list's end.
std::string_view take_word(std::string_view& words);
bool has_word(std::string_view words, std::string_view word);

/// Finds the likeliest meaning of a misspelt name.
class Suggestion {
 public:
  explicit Suggestion(std::string_view name) : key_(key_of(name)) {}

  void consider(std::string_view words);
  /// A changed or added letter makes another function, as sinc is to sin and coth to cosh. So a
  /// function comes close only if it has the same letters, or one more in its middle.
  void consider_functions(std::string_view words);
  /// Empty if no word came close.
  std::string_view best() const { return best_; }

 private:
  std::string key_;
  std::string_view best_;
  std::size_t fewest_edits_ = 3;
};

}  // namespace mhmc::formula
