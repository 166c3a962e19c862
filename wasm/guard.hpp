// Keeps C++ exceptions from crossing into JavaScript, which could not read them.
#pragma once

#include <emscripten/bind.h>

#include <functional>
#include <type_traits>

namespace mhmc::bindings {

/// Hands the exception that is being handled to the loader, which throws it once the call is over.
void report_exception();

template <auto Function, class Result, class... Arguments>
Result call_guarded(Arguments... arguments) {
  try {
    return std::invoke(Function, arguments...);
  } catch (...) {
    report_exception();
    if constexpr (std::is_same_v<Result, emscripten::val>) {
      return emscripten::val::undefined();
    } else {
      return Result();
    }
  }
}

// These overloads deduce the signature of a function or of a method.
template <auto Function, class Result, class... Arguments>
constexpr auto guard(Result (* /*function*/)(Arguments...)) {
  return &call_guarded<Function, Result, Arguments...>;
}

template <auto Method, class Result, class Object, class... Arguments>
constexpr auto guard(Result (Object::* /*method*/)(Arguments...)) {
  return &call_guarded<Method, Result, Object&, Arguments...>;
}

/// What to bind in place of `&Function`.
template <auto Function>
// NOLINTNEXTLINE(bugprone-dynamic-static-initializers): a constexpr variable cannot be.
constexpr auto kGuarded = guard<Function>(Function);

}  // namespace mhmc::bindings
