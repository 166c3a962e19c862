#include "syntax/spelling.hpp"

#include <algorithm>
#include <array>
#include <cstdint>

#include "syntax/text.hpp"

namespace mhmc::formula {
namespace {

struct Homoglyphs {
  char16_t first;
  char16_t last;
  char16_t plain;
};

constexpr auto kHomoglyphs = std::to_array<Homoglyphs>({
    {u'\t', u'\t', u' '},   {u'\v', u'\r', u'\n'},  {0x2028, 0x2029, u'\n'}, {0x00A0, 0x00A0, u' '},
    {0x00AD, 0x00AD, u' '}, {0x2000, 0x200F, u' '}, {0x202A, 0x202F, u' '},  {0x205F, 0x2061, u' '},
    {0x3000, 0x3000, u' '}, {0xFEFF, 0xFEFF, u' '}, {0x2010, 0x2015, u'-'},  {u'−', u'−', u'-'},
    {u'×', u'×', u'*'},     {u'·', u'·', u'*'},     {u'•', u'•', u'*'},      {u'∗', u'∙', u'*'},
    {u'⋅', u'⋅', u'*'},     {0x2062, 0x2062, u'*'}, {u'÷', u'÷', u'/'},      {u'⁄', u'⁄', u'/'},
    {u'∕', u'∕', u'/'},     {u'ˆ', u'ˆ', u'^'},     {0x00B5, 0x00B5, u'μ'},  {u'ϑ', u'ϑ', u'θ'},
    {u'ϕ', u'ϕ', u'φ'},     {u'ϵ', u'ϵ', u'ε'},     {u'ℎ', u'ℎ', u'h'},      {u'∼', u'∼', u'~'},
    {u'˜', u'˜', u'~'},     {u'∣', u'∣', u'|'},     {u'“', u'„', u'"'},      {u'‘', u'’', u'\''},
});

constexpr std::string_view kGreek =
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma "
    "sigma tau upsilon phi chi psi omega";

bool within(char32_t code, char32_t first, char32_t last) { return code >= first && code <= last; }

void append_greek(std::string& key, char32_t code) {
  const bool capital = code < U'α';
  std::string_view words = kGreek;
  for (char32_t letter = capital ? U'Α' : U'α'; letter < code; ++letter) take_word(words);
  const std::size_t initial = key.size();
  key += take_word(words);
  if (capital) key[initial] += 'A' - 'a';
}

constexpr std::size_t kLongestSuggested = 31;

/// Insertions, deletions, changes and swaps of neighbours. Case is ignored.
std::size_t edits_between(std::string_view a, std::string_view b) {
  const auto same = [&](std::size_t i, std::size_t j) { return (a[i] | 0x20) == (b[j] | 0x20); };
  std::array<std::array<std::uint8_t, kLongestSuggested + 1>, kLongestSuggested + 1> edits;
  for (std::size_t i = 0; i <= a.size(); ++i) {
    for (std::size_t j = 0; j <= b.size(); ++j) {
      int fewest = static_cast<int>(i + j);
      if (i > 0 && j > 0) {
        fewest = std::min(edits[i - 1][j], edits[i][j - 1]) + 1;
        fewest = std::min(fewest, edits[i - 1][j - 1] + (same(i - 1, j - 1) ? 0 : 1));
      }
      if (i > 1 && j > 1 && same(i - 1, j - 2) && same(i - 2, j - 1)) {
        fewest = std::min(fewest, edits[i - 2][j - 2] + 1);
      }
      edits[i][j] = fewest;
    }
  }
  return edits[a.size()][b.size()];
}

}  // namespace

char32_t plain_form(char32_t code) {
  if (within(code, ' ', '~')) return code;
  for (const auto& [first, last, plain] : kHomoglyphs) {
    if (within(code, first, last)) return plain;
  }
  if (within(code, U'！', U'～')) return code - U'！' + '!';
  // The bold and italic alphabets, which come with text copied from a paper.
  if (within(code, U'𝐀', U'𝚣')) {
    const char32_t letter = (code - U'𝐀') % 52;
    return letter < 26 ? 'A' + letter : 'a' + letter - 26;
  }
  if (within(code, U'𝛼', U'𝜔')) return code - U'𝛼' + U'α';
  return code;
}

bool is_letter(char32_t code) {
  // The ranges run from accented Latin to Greek Extended, and from kana to Hangul.
  return within(code | 0x20, 'a', 'z') || code == '_' || within(code, 0xC0, 0x2AF) ||
         within(code, 0x300, 0x1CFF) || within(code, 0x1E00, 0x1FFF) ||
         within(code, 0x3041, 0xD7A3);
}

std::string key_of(std::string_view name) {
  std::string key;
  for (std::size_t at = 0; at < name.size();) {
    const Character character = character_at(name, at);
    char32_t code = plain_form(character.code);
    if (within(code, U'₀', U'₉')) code -= U'₀' - '0';
    if (code == ']') {
      at += character.bytes;
      continue;
    }
    if (code == '[') code = '_';
    if (is_digit(code) && key.size() > 1 && key.back() == '_') key.pop_back();
    if (code < 0x80) {
      key += static_cast<char>(code);
    } else if (within(code, U'Α', U'Ω') || within(code, U'α', U'ω')) {
      append_greek(key, code);
    } else if (code == U'√') {
      key += "sqrt";
    } else {
      key.append(&name[at], character.bytes);
    }
    at += character.bytes;
  }
  return key;
}

std::string letters_of(std::string_view name) {
  std::string letters;
  for (const char byte : key_of(name)) {
    if (byte == '_' || byte == '.') continue;
    letters += byte >= 'A' && byte <= 'Z' ? static_cast<char>(byte - 'A' + 'a') : byte;
  }
  return letters;
}

std::string_view take_word(std::string_view& words) {
  const std::string_view word(words.data(), std::min(words.find(' '), words.size()));
  words.remove_prefix(std::min(word.size() + 1, words.size()));
  return word;
}

bool has_word(std::string_view words, std::string_view word) {
  while (!words.empty()) {
    if (take_word(words) == word) return true;
  }
  return false;
}

void Suggestion::consider(std::string_view words) {
  while (!words.empty()) {
    const std::string_view word = take_word(words);
    const std::string key = key_of(word);
    const std::size_t longer = std::max(key.size(), key_.size());
    if (longer > kLongestSuggested) continue;
    const std::size_t edits = edits_between(key_, key);
    if (edits < fewest_edits_ && 3 * edits <= longer) {
      fewest_edits_ = edits;
      best_ = word;
    }
  }
}

void Suggestion::consider_functions(std::string_view words) {
  const std::string typed = letters_of(key_);
  while (!words.empty()) {
    const std::string_view word = take_word(words);
    std::string spare = letters_of(word);
    const bool has_all = std::all_of(typed.begin(), typed.end(), [&](char letter) {
      const std::size_t at = spare.find(letter);
      if (at != std::string::npos) spare.erase(at, 1);
      return at != std::string::npos;
    });
    const bool lacks_inner_letter = spare.size() == 1 && !is_digit(spare[0]) &&
                                    key_.starts_with(word.front()) && key_.ends_with(word.back());
    if (has_all && (spare.empty() || lacks_inner_letter)) consider(word);
  }
}

}  // namespace mhmc::formula
