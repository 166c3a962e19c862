#include "syntax/decimal.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <limits>

namespace mhmc::formula {
namespace {

/// No tie between two doubles has more than 768 significant digits.
constexpr int kExactDigits = 770;
/// Beyond 10^±330 every number is infinite or zero.
constexpr int kWidestMagnitude = 330;

/// A binary fixed-point number, least significant word first.
class FixedPoint {
 public:
  void multiply_by_ten_and_add(std::uint64_t carry) {
    for (int i = 0; i < size_; ++i) {
      carry += std::uint64_t{words_[i]} * 10;
      words_[i] = static_cast<std::uint32_t>(carry);
      carry >>= 32;
    }
    if (carry != 0) words_[size_++] = static_cast<std::uint32_t>(carry);
  }

  /// Nine digits take less than a word, and three more words leave the quotient over 53 bits.
  void divide_by_power_of_ten(int power) {
    fraction_words_ = power / 9 + 3;
    size_ += fraction_words_;
    for (int i = size_ - 1; i >= 0; --i) {
      words_[i] = i < fraction_words_ ? 0 : words_[i - fraction_words_];
    }
    for (; power > 0; --power) {
      std::uint64_t rest = 0;
      for (int i = size_ - 1; i >= 0; --i) {
        rest = rest << 32 | words_[i];
        words_[i] = static_cast<std::uint32_t>(rest / 10);
        rest %= 10;
      }
      if (rest != 0) mark_inexact();
    }
  }

  void mark_inexact() { inexact_ = true; }

  double rounded() const {
    int top = 32 * size_ - 1;
    while (top > 0 && !bit(top)) --top;
    const int point = 32 * fraction_words_;
    const int last = std::max(top - 52, point - 1074);
    std::uint64_t mantissa = 0;
    for (int i = top; i >= last; --i) mantissa = 2 * mantissa + (bit(i) ? 1 : 0);
    bool breaks_tie = inexact_ || mantissa % 2 == 1;
    for (int i = last - 2; i >= 0; --i) breaks_tie = breaks_tie || bit(i);
    if (bit(last - 1) && breaks_tie) ++mantissa;
    return std::scalbn(static_cast<double>(mantissa), last - point);
  }

 private:
  bool bit(int i) const { return i >= 0 && (words_[i / 32] >> (i % 32) & 1) != 0; }

  std::array<std::uint32_t, (2 * kExactDigits + kWidestMagnitude) / 9 + 5> words_{};
  int size_ = 0;
  int fraction_words_ = 0;
  bool inexact_ = false;
};

}  // namespace

double nearest_double(std::string_view digits, int exponent) {
  FixedPoint number;
  int significant = 0;
  bool after_point = false;
  for (const char digit : digits) {
    if (digit == '.') {
      after_point = true;
      continue;
    }
    if (after_point) --exponent;
    if (significant == kExactDigits) {
      ++exponent;
      if (digit != '0') number.mark_inexact();
    } else if (significant > 0 || digit != '0') {
      ++significant;
      number.multiply_by_ten_and_add(digit - '0');
    }
  }
  if (significant == 0 || significant + exponent < -kWidestMagnitude) return 0;
  if (significant + exponent > kWidestMagnitude) return std::numeric_limits<double>::infinity();
  if (exponent < 0) number.divide_by_power_of_ten(-exponent);
  for (; exponent > 0; --exponent) number.multiply_by_ten_and_add(0);
  return number.rounded();
}

}  // namespace mhmc::formula
