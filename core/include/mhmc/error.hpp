// The one exception type that the library throws.
#pragma once

#include <stdexcept>
#include <string>

namespace mhmc {

enum class ErrorCode {
  kInvalidOption,
  kLimitExceeded,
  kNoFinitePoint,
  kInvalidFormula,
  kImproperDensity,
  kWrongGradient,
};

/// The stable name of a code, such as "invalid-option".
const char* name_of(ErrorCode code);

class Error : public std::runtime_error {
 public:
  Error(ErrorCode code, const std::string& message) : std::runtime_error(message), code_(code) {}
  ErrorCode code() const { return code_; }

 private:
  ErrorCode code_;
};

}  // namespace mhmc
