#include "validation.hpp"

#include <array>
#include <cmath>
#include <cstdarg>
#include <cstdio>

namespace mhmc {

const char* name_of(ErrorCode code) {
  switch (code) {
    case ErrorCode::kInvalidOption:
      return "invalid-option";
    case ErrorCode::kLimitExceeded:
      return "limit-exceeded";
    case ErrorCode::kNoFinitePoint:
      return "no-finite-point";
    case ErrorCode::kInvalidFormula:
      return "invalid-formula";
    case ErrorCode::kImproperDensity:
      return "improper-density";
    case ErrorCode::kWrongGradient:
      return "wrong-gradient";
  }
  return "internal";
}

void fail(ErrorCode code, const char* format, ...) {
  std::array<char, 512> message{};
  va_list arguments;
  va_start(arguments, format);
  std::vsnprintf(message.data(), message.size(), format, arguments);
  va_end(arguments);
  throw Error(code, message.data());
}

void require_positive(const char* option, double value) {
  if (!(value > 0 && std::isfinite(value))) {
    fail(ErrorCode::kInvalidOption, "%s is %g. Give a finite number above 0.", option, value);
  }
}

void require_finite(const char* option, std::span<const double> values) {
  for (const double value : values) {
    if (!std::isfinite(value)) {
      fail(ErrorCode::kInvalidOption, "%s holds %g. Give finite numbers.", option, value);
    }
  }
}

void require_count(const char* option, std::size_t value, std::size_t limit) {
  if (value == 0) {
    fail(ErrorCode::kInvalidOption, "%s is 0. Give at least 1.", option);
  }
  if (value > limit) {
    fail(ErrorCode::kLimitExceeded, "%s is %zu, and the limit is %zu.", option, value, limit);
  }
}

void require_dimension(const char* option, std::size_t size, std::size_t dimension) {
  if (size != dimension) {
    fail(ErrorCode::kInvalidOption, "%s has size %zu. Give size %zu, the target's dimension.",
         option, size, dimension);
  }
}

void require_square(const char* option, const Matrix& matrix) {
  if (matrix.values.size() != matrix.size * matrix.size) {
    fail(ErrorCode::kInvalidOption, "%s holds %zu numbers. Give %zu rows of %zu.", option,
         matrix.values.size(), matrix.size, matrix.size);
  }
  require_finite(option, matrix.values);
}

void require_point(const char* option, std::span<const double> point, std::size_t dimension) {
  require_dimension(option, point.size(), dimension);
  require_finite(option, point);
}

}  // namespace mhmc
