// Checks that bad input is refused.
#pragma once

#include <functional>
#include <new>
#include <string>

#include "mhmc/error.hpp"
#include "support/allocations.hpp"
#include "support/catch2.hpp"

namespace mhmc::test {

/// `work` throws an Error with this code and these words, before any large allocation.
inline void check_error(ErrorCode code, const std::string& words,
                        const std::function<void()>& work) {
  std::string thrown = "nothing";
  std::string message;
  try {
    const AllocationWatch watch(50'000'000);
    work();
  } catch (const Error& error) {
    thrown = name_of(error.code());
    message = error.what();
  } catch (const std::bad_alloc&) {
    thrown = "nothing in the first 50 MB";
  }
  CAPTURE(words, message);
  CHECK(thrown == name_of(code));
  const bool has_words = message.find(words) != std::string::npos;
  CHECK(has_words);
}

inline void check_invalid(const std::string& words, const std::function<void()>& work) {
  check_error(ErrorCode::kInvalidOption, words, work);
}

inline void check_over_limit(const std::function<void()>& work) {
  check_error(ErrorCode::kLimitExceeded, "limit is", work);
}

}  // namespace mhmc::test
