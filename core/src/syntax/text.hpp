// Reading UTF-8, and errors that quote it.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "mhmc/formula.hpp"

namespace mhmc::formula {

inline constexpr char32_t kInvalidCharacter = 0xFFFD;

/// A text to compile, with the name of the option that gave it, which its errors begin with.
struct Source : std::string_view {
  const char* option = "formula";
};

inline Source source_of(const FormulaSettings& settings) {
  return {settings.text, settings.option.c_str()};
}

struct Character {
  char32_t code;
  std::size_t bytes;
};

/// The character that begins at byte `at`. A malformed byte is one kInvalidCharacter.
Character character_at(std::string_view text, std::size_t at);

/// Cut short, and made valid UTF-8.
std::string excerpt_of(std::string_view text);

// In a pattern, %1 and %2 stand for the first and the second excerpt.

/// Throws a FormulaError. `place` is a view into `text`, and is the first excerpt.
[[noreturn]] void fail_at(Source text, std::string_view place, const char* pattern,
                          std::string_view second = {});

/// The same, for a name that has no meaning. `meant` is the text that should probably replace it,
/// or is empty, and is the second excerpt unless another is given.
[[noreturn]] void fail_on_name(Source text, std::string_view name, const char* pattern,
                               std::string_view meant = {}, std::string_view second = {});

/// The same, with a message that is no pattern.
[[noreturn]] void fail_with(Source text, std::string_view place, std::string_view message);

/// For a division or a power whose reach is unclear.
[[noreturn]] void fail_on_ambiguity(Source text, std::string_view place,
                                    std::string_view operation);

/// Adds a warning that is worded as an error would be, unless there are five of its code already.
void warn_at(std::vector<FormulaWarning>& warnings, const char* code, Source text,
             std::string_view place, const char* pattern, std::string_view second = {});

/// Throws an Error for a fault in `variables` or `constants`. The message is the option's name and
/// then the pattern, whose excerpts are the name and the suggestion.
[[noreturn]] void fail_option(const ErrorDetails& details, const char* pattern);

}  // namespace mhmc::formula
