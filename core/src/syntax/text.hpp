// Reading UTF-8, and errors that quote it.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "mhmc/formula.hpp"

namespace mhmc::formula {

inline constexpr char32_t kInvalidCharacter = 0xFFFD;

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
[[noreturn]] void fail_at(std::string_view text, std::string_view place, const char* pattern,
                          std::string_view second = {});

/// The same, with a message that is no pattern.
[[noreturn]] void fail_with(std::string_view text, std::string_view place,
                            std::string_view message);

/// For a division or a power whose reach is unclear.
[[noreturn]] void fail_on_ambiguity(std::string_view text, std::string_view place,
                                    std::string_view operation);

/// Adds a warning that is worded as an error would be, unless there are five of its code already.
void warn_at(std::vector<FormulaWarning>& warnings, const char* code, std::string_view text,
             std::string_view place, const char* pattern);

/// Throws an Error for a fault in `variables` or `constants`.
[[noreturn]] void fail_option(const char* pattern, std::string_view first,
                              std::string_view second = {});

}  // namespace mhmc::formula
