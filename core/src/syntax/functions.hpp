// The functions that a formula can call, with their derivatives.
#pragma once

#include <span>
#include <string_view>

#include "mhmc/lanes.hpp"
#include "syntax/spelling.hpp"

namespace mhmc::formula {

enum class Arity : char { kOne, kTwo, kThree, kTwoOrMore, kOneOrMore };

/// Other ways to write a function f, from which a logarithm can be taken far into the tails.
struct Tails {
  /// f, in terms of exp.
  const char* exponential = nullptr;
  /// 1 - f and 1 + f, where f comes close to 1 or to -1. An f that has `one_minus` is bounded.
  const char* one_minus = nullptr;
  const char* one_plus = nullptr;
};

/// A function is either computed, by `unary` or `binary`, or stands for its `definition`.
/// The rules are themselves formulas, in the arguments a, b and c and the function's value f.
struct Function {
  /// All its names, separated by spaces.
  const char* names;
  /// More than two arguments are taken in pairs, from the left.
  Arity arity = Arity::kOne;
  Lanes (*unary)(Lanes) = nullptr;
  Lanes (*binary)(Lanes, Lanes) = nullptr;
  const char* derivative_in_a = nullptr;
  const char* derivative_in_b = nullptr;
  const char* definition = nullptr;
  Tails tails{};
  /// Whether its name is a call before a bracket, even if the text gives that name a value. A new
  /// function must not be, so that it changes no formula: "gamma = 2; gamma(x + 1)" is a product.
  bool is_reserved = false;

  bool is(std::string_view name) const { return has_word(names, name); }

  /// For a computed function. One of a single argument ignores `b`.
  MHMC_INLINE Lanes operator()(Lanes a, Lanes b) const {
    return unary != nullptr ? unary(a) : binary(a, b);
  }

  /// A function with no known derivative, or whose name begins with "_", serves only in rules.
  bool is_public() const {
    return (derivative_in_a != nullptr || definition != nullptr) && names[0] != '_';
  }
};

std::span<const Function> functions();

/// Null if there is none.
const Function* find_function(std::string_view name);

/// Whether the name is that of a reserved function.
bool is_reserved(std::string_view name);

}  // namespace mhmc::formula
