// Keeps C++ exceptions on this side of the boundary, where JavaScript could not read them.
#pragma once

#include <emscripten/val.h>

#include <type_traits>
#include <utility>

namespace mhmc::bindings {

/// Hands the exception that is being handled to the loader, which throws it once the call is over.
void report_exception();

template <auto Function>
struct Guard;

template <class Result, class... Arguments, Result (*Function)(Arguments...)>
struct Guard<Function> {
  static Result call(Arguments... arguments) {
    try {
      return Function(std::forward<Arguments>(arguments)...);
    } catch (...) {
      report_exception();
    }
    if constexpr (std::is_same_v<Result, emscripten::val>) {
      return emscripten::val::undefined();
    } else {
      return Result();
    }
  }
};

template <auto Function>
constexpr auto guarded() {
  return &Guard<Function>::call;
}

}  // namespace mhmc::bindings
