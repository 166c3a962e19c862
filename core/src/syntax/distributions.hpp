// The distributions of models and of the _lpdf functions, with Stan's names and parameters.
#pragma once

#include <array>
#include <limits>
#include <span>
#include <string>
#include <string_view>

#include "math/variates.hpp"
#include "syntax/text.hpp"

namespace mhmc::formula {

/// The set of numbers that a distribution's value, or one of its arguments, must lie in.
struct Domain {
  /// A rule that gives 1 if y is inside and 0 if not. It may use the distribution's arguments.
  const char* indicator;
  /// Completes the sentence "y must be ..." in an error.
  const char* description;
  /// The bounds of a parameter that has this support.
  double lower = -std::numeric_limits<double>::infinity();
  double upper = std::numeric_limits<double>::infinity();
  bool is_discrete = false;
};

inline constexpr Domain kReal{"1", "a number"};
inline constexpr Domain kPositive{"y>0", "above 0", 0};
inline constexpr Domain kNonNegative{"y>=0", "0 or more", 0};
inline constexpr Domain kOpenUnitInterval{"(y>0)*(y<1)", "strictly between 0 and 1", 0, 1};
inline constexpr Domain kProbability{"(y>=0)*(y<=1)", "from 0 to 1", 0, 1};
/// The distribution's first two arguments are the bounds.
inline constexpr Domain kBetweenArguments{"(y>=a)*(y<=b)", "within the bounds"};
inline constexpr Domain kBinary{"(y==0)+(y==1)", "0 or 1", 0, 1, true};
inline constexpr Domain kCount{"(y>=0)*(y==floor(y))", "a whole number from 0", 0, kReal.upper,
                               true};
/// The distribution's first argument is the number of trials.
inline constexpr Domain kSuccesses{"(y>=0)*(y<=a)*(y==floor(y))",
                                   "a whole number from 0 to the trials", 0, kReal.upper, true};

/// Its rules call the value y, and the arguments a, b and c.
struct Distribution {
  struct Argument {
    const char* name;
    const Domain* domain;
  };
  /// What a plot of the fit draws through the observations.
  struct Centre {
    /// Null if there is none. Binomial counts are drawn as shares of their trials.
    const char* rule = nullptr;
    const char* meaning = "mean";
    /// The sd of the band that is drawn round it, if any.
    const char* sd = nullptr;
  };

  const char* name;
  /// Null if it is improper.
  variates::Simulator* simulator;
  std::array<Argument, 3> arguments;
  const Domain* support;
  /// It includes the normalising constant.
  const char* log_density;
  Centre centre;
  /// What other libraries call it, as `letters_of` gives those names.
  const char* aliases = "";
  /// The distribution function, if it has a closed form.
  const char* cdf = nullptr;

  std::size_t arity() const;
  /// The names of the arguments, as in "mean, sd".
  std::string signature() const;
  /// NaN if an argument is outside its domain. One at an open end, such as an sd that has
  /// underflowed to 0, gives the limit there.
  double simulate(Random& random, const std::array<double, 3>& values) const;
};

std::span<const Distribution> distributions();

/// A log density that is quicker to compute where an argument is a call of an inverse link. In its
/// rule, that argument's letter stands for the linear predictor inside the call.
struct Shortcut {
  std::string_view distribution;
  std::size_t argument;
  const char* inverse_link;
  const char* log_density;
};

std::span<const Shortcut> shortcuts();

/// Case and underscores do not matter. Null if there is none.
const Distribution* find_distribution(std::string_view name);
/// The distribution of a name such as normal_lpdf or normal_lccdf, or null.
const Distribution* find_density(std::string_view name);
/// For a name such as normal_lccdf, the rule that gives it from the distribution function a. For
/// other names, null.
const char* rule_of_cdf(std::string_view name);

/// Fails, with what to write instead, if `name` looks like a library's density, such as dnorm.
void refuse_density(Source text, std::string_view name);
/// For an unknown name after "~".
[[noreturn]] void refuse_distribution(Source text, std::string_view name);

}  // namespace mhmc::formula
