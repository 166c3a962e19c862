// Checks of arguments, with messages that name the option and the value.
#pragma once

#include <cstddef>
#include <span>

#include "mhmc/error.hpp"
#include "mhmc/matrix.hpp"

namespace mhmc {

/// Throws an Error whose message is formatted as by printf.
[[noreturn]] void fail(ErrorCode code, const char* format, ...)
    __attribute__((format(printf, 2, 3)));

/// Throws an Error that blames `option`. The message is the option's name and then the formatted
/// text, as in refuse("jitter", "is %g.", jitter).
[[noreturn]] void refuse(const char* option, const char* format, ...)
    __attribute__((format(printf, 2, 3)));
/// The same, for an option that is past a limit.
[[noreturn]] void refuse_excess(const char* option, const char* format, ...)
    __attribute__((format(printf, 2, 3)));

void require_positive(const char* option, double value);
void require_finite(const char* option, std::span<const double> values);
void require_count(const char* option, std::size_t value, std::size_t limit);
/// `size` is the option's own number of coordinates.
void require_dimension(const char* option, std::size_t size, std::size_t dimension);
void require_square(const char* option, const Matrix& matrix);
void require_point(const char* option, std::span<const double> point, std::size_t dimension);

}  // namespace mhmc
