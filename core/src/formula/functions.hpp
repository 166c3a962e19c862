// The functions that a formula can call, with their derivatives.
#pragma once

#include <span>
#include <string_view>

#include "mhmc/lanes.hpp"

namespace mhmc::formula {

enum class Arity : char { kOne, kTwo, kTwoOrMore, kOneOrMore };

/// A function is either computed, by `unary` or `binary`, or stands for its `definition`.
/// The rules are themselves formulas, in the arguments a and b and the function's value f.
struct Function {
  /// Separated by spaces.
  const char* names;
  /// More than two arguments are taken in pairs, from the left.
  Arity arity = Arity::kOne;
  Lanes (*unary)(Lanes) = nullptr;
  Lanes (*binary)(Lanes, Lanes) = nullptr;
  const char* slope_in_a = nullptr;
  const char* slope_in_b = nullptr;
  const char* definition = nullptr;

  /// A function with no known derivative serves only in rules.
  bool is_public() const { return slope_in_a != nullptr || definition != nullptr; }
};

std::span<const Function> functions();

/// Null if there is none.
const Function* find_function(std::string_view name);

}  // namespace mhmc::formula
