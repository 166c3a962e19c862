// Binds functions so that C++ exceptions stay on this side, where JavaScript could not read them.
//
// An object crosses as its address, and "Name.method" is a function that takes it first. The loader
// makes objects of these, in a tenth of the bytes that embind's classes take.
#pragma once

#include <emscripten/bind.h>

#include <cstdint>
#include <memory>
#include <type_traits>

namespace mhmc::bindings {

/// Hands the exception that is being handled to the loader, which throws it once the call is over.
void report_exception();

/// How a type crosses the boundary.
template <class Type>
struct Crossing {
  using As = Type;
  static Type in(As value) { return value; }
  static As out(Type value) { return value; }
};

template <>
struct Crossing<void> {
  using As = void;
};

template <class Object>
struct Crossing<std::unique_ptr<Object>> {
  using As = std::uintptr_t;
  static As out(std::unique_ptr<Object> object) { return reinterpret_cast<As>(object.release()); }
};

template <class Object>
requires(!std::is_same_v<Object, const emscripten::val>) struct Crossing<Object&> {
  using As = std::uintptr_t;
  // NOLINTNEXTLINE(performance-no-int-to-ptr): JavaScript holds the address as a number.
  static Object& in(As address) { return *reinterpret_cast<Object*>(address); }
};

template <auto Function>
struct Guard;

template <class Result, class... Arguments, Result (*Function)(Arguments...)>
struct Guard<Function> {
  using Returned = typename Crossing<Result>::As;

  static Returned call(typename Crossing<Arguments>::As... arguments) {
    try {
      if constexpr (std::is_void_v<Result>) {
        return Function(Crossing<Arguments>::in(arguments)...);
      } else {
        return Crossing<Result>::out(Function(Crossing<Arguments>::in(arguments)...));
      }
    } catch (...) {
      report_exception();
    }
    if constexpr (std::is_same_v<Result, emscripten::val>) {
      return emscripten::val::undefined();
    } else {
      return Returned();
    }
  }
};

template <auto Function>
void bind(const char* name) {
  emscripten::function(name, &Guard<Function>::call);
}

template <class Object>
void destroy(Object& object) {
  delete &object;
}

}  // namespace mhmc::bindings
