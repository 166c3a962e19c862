// The distributions of models and of the _lpdf functions, with Stan's names and parameters.
#pragma once

#include <span>
#include <string_view>
#include "syntax/text.hpp"

namespace mhmc::formula {

/// A set of numbers.
struct Domain {
  /// A rule in y, and in the distribution's arguments a and b, that gives 1 inside and 0 outside.
  const char* rule;
  const char* words;
  /// What a parameter's bounds are, unless the arguments give them.
  double lower = -__builtin_inf();
  double upper = __builtin_inf();
  bool is_discrete = false;
};

struct Distribution {
  const char* name;
  /// Separated by ", ".
  const char* arguments;
  /// A letter for `domain_of`: that of the value, then one for each argument.
  std::string_view domains;
  /// A rule in the value y and the arguments a, b and c. It is normalised.
  const char* log_density;
  /// What other libraries call it, as `letters_of` gives them.
  const char* aliases = "";
  /// If the argument at `linked` is a call of this function, the next distribution takes what is
  /// inside the call instead, and so stays finite where the call would round to 0 or 1.
  const char* inverse_link = nullptr;
  std::size_t linked = 0;

  std::size_t arity() const { return domains.size() - 1; }
};

const Domain& domain_of(char letter);

/// Case and underscores do not matter. Null if there is none.
const Distribution* find_distribution(std::string_view name);
/// The distribution of a name such as normal_lpdf, or null.
const Distribution* find_density(std::string_view name);

/// Fails, with what to write instead, if `name` looks like a library's density, such as dnorm.
void refuse_density(Source text, std::string_view name);
/// For an unknown name after "~".
[[noreturn]] void refuse_distribution(Source text, std::string_view name);

}  // namespace mhmc::formula
