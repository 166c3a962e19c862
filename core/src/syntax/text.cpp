#include "syntax/text.hpp"

#include <algorithm>

namespace mhmc::formula {
namespace {

constexpr std::size_t kLongestExcerpt = 40;
constexpr std::ptrdiff_t kMostWarningsOfACode = 5;

void append_excerpt(std::string& message, std::string_view excerpt) {
  std::size_t at = 0;
  while (at < excerpt.size() && at < kLongestExcerpt) {
    const auto [code, bytes] = character_at(excerpt, at);
    if (code < ' ' || code == kInvalidCharacter) {
      message += "\uFFFD";
    } else {
      message.append(&excerpt[at], bytes);
    }
    at += bytes;
  }
  if (at < excerpt.size()) message += "...";
}

std::string filled(const char* pattern, std::string_view first, std::string_view second = {}) {
  std::string message;
  for (; *pattern != 0; ++pattern) {
    if (*pattern == '%') {
      append_excerpt(message, *++pattern == '1' ? first : second);
    } else {
      message += *pattern;
    }
  }
  return message;
}

FormulaError fault_at(Source text, std::string_view place, std::string_view complaint,
                      std::string_view name = {}, std::string_view meant = {}) {
  const std::size_t first_byte = place.data() - text.data();
  std::size_t line = 1;
  std::size_t column = 1;
  std::size_t start = 0;
  std::size_t end = 0;
  char32_t previous = 0;
  for (std::size_t at = 0; at < first_byte + place.size();) {
    const auto [code, bytes] = character_at(text, at);
    end += code > 0xFFFF ? 2 : 1;
    if (at < first_byte) {
      start = end;
      if (code == '\r' || (code == '\n' && previous != '\r')) ++line;
      column = code == '\r' || code == '\n' ? 1 : column + 1;
    }
    previous = code;
    at += bytes;
  }
  std::string reason = filled("line %1, column %2: ", std::to_string(line), std::to_string(column));
  reason += complaint;
  return {text.option + (", " + reason),
          start,
          end,
          {text.option, std::string(name), std::string(meant), reason}};
}

}  // namespace

Character character_at(std::string_view text, std::size_t at) {
  constexpr Character kMalformed{kInvalidCharacter, 1};
  const auto lead = static_cast<unsigned char>(text[at]);
  if (lead < 0x80) return {lead, 1};
  const std::size_t bytes = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
  if (lead < 0xC2 || lead > 0xF4 || at + bytes > text.size()) return kMalformed;
  char32_t code = lead & (0x7FU >> bytes);
  for (std::size_t i = 1; i < bytes; ++i) {
    const auto next = static_cast<unsigned char>(text[at + i]);
    if (next >> 6 != 2) return kMalformed;
    code = code << 6 | (next & 0x3FU);
  }
  const bool overlong = code < (bytes == 2 ? 0x80U : bytes == 3 ? 0x800U : 0x10000U);
  const bool surrogate = code >= 0xD800 && code <= 0xDFFF;
  return overlong || surrogate || code > 0x10FFFF ? kMalformed : Character{code, bytes};
}

void fail_at(Source text, std::string_view place, const char* pattern, std::string_view second) {
  throw fault_at(text, place, filled(pattern, place, second));
}

void fail_on_name(Source text, std::string_view name, const char* pattern, std::string_view meant,
                  std::string_view second) {
  throw fault_at(text, name, filled(pattern, name, second.empty() ? meant : second), name, meant);
}

void fail_with(Source text, std::string_view place, std::string_view message) {
  throw fault_at(text, place, message);
}

std::string excerpt_of(std::string_view text) {
  std::string excerpt;
  append_excerpt(excerpt, text);
  return excerpt;
}

void fail_on_ambiguity(Source text, std::string_view place, std::string_view operation) {
  fail_at(text, place,
          "\"%1\" can be read in two ways. Add brackets, as in a%2(2x), or a *, as in a%22*x.",
          operation);
}

void warn_at(std::vector<FormulaWarning>& warnings, const char* code, Source text,
             std::string_view place, const char* pattern, std::string_view second) {
  const auto is_alike = [&](const FormulaWarning& warning) { return warning.code == code; };
  if (std::count_if(warnings.begin(), warnings.end(), is_alike) == kMostWarningsOfACode) return;
  warnings.push_back({code, fault_at(text, place, filled(pattern, place, second)).what()});
}

void fail_option(const ErrorDetails& details, const char* pattern) {
  throw Error(ErrorCode::kInvalidOption,
              details.option + filled(pattern, details.name, details.suggestion), details);
}

}  // namespace mhmc::formula
