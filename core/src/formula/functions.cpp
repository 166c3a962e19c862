#include "formula/functions.hpp"

#include <array>

#include "formula/special_functions.hpp"
#include "formula/spelling.hpp"
#include "mhmc/lane_math.hpp"

namespace mhmc::formula {
namespace {

Lanes square_root(Lanes x) { return sqrt(x); }
Lanes magnitude(Lanes x) { return abs(x); }
Lanes sine(Lanes x) { return sin_cos(x).sin; }
Lanes cosine(Lanes x) { return sin_cos(x).cos; }

constexpr Function computed(const char* names, Lanes (*unary)(Lanes), const char* slope) {
  return {.names = names, .unary = unary, .slope_in_a = slope};
}

constexpr Function computed(const char* names, Arity arity, Lanes (*binary)(Lanes, Lanes),
                            const char* slope_in_a, const char* slope_in_b) {
  return {names, arity, nullptr, binary, slope_in_a, slope_in_b};
}

constexpr Function defined(const char* names, const char* definition, Arity arity = Arity::kOne) {
  return {.names = names, .arity = arity, .definition = definition};
}

// In a slope, u + (1 - sign(u)) is u, or 1 where u is 0, which avoids 0/0 and 0 log(0).
constexpr std::array kFunctions{
    computed("exp", exp, "f"),
    computed("expm1", expm1, "exp(a)"),
    computed("log ln", log, "1/a"),
    computed("log1p", log1p, "1/(1+a)"),
    defined("log2", "log(a)/log(2)"),
    defined("log10", "log(a)/log(10)"),
    computed("sqrt", square_root, "0.5/f"),
    defined("square", "a*a"),
    computed("pow power", Arity::kTwo, pow, "b*a^(b-1)", "f*log(a+(1-sign(a)))"),
    computed("hypot", Arity::kTwoOrMore, hypot, "a/(f+(1-sign(f)))", "b/(f+(1-sign(f)))"),
    computed("abs fabs", magnitude, "sign(a)"),
    computed("sign", sign, "0"),
    computed("max maximum", Arity::kTwoOrMore, larger, "(1+sign(a-b))/2", "(1-sign(a-b))/2"),
    defined("min minimum", "-max(-a,-b)", Arity::kTwoOrMore),
    computed("sin", sine, "cos(a)"),
    computed("cos", cosine, "-sin(a)"),
    defined("tan", "sin(a)/cos(a)"),
    defined("asin arcsin", "atan2(a,sqrt((1-a)*(1+a)))"),
    defined("acos arccos", "atan2(sqrt((1-a)*(1+a)),a)"),
    defined("atan arctan", "atan2(a,1)"),
    computed("atan2 arctan2", Arity::kTwo, atan2, "b/(a*a+b*b)", "-a/(a*a+b*b)"),
    defined("sinh", "(expm1(a)-expm1(-a))/2"),
    defined("cosh", "1+2*sinh(a/2)^2"),
    computed("tanh", tanh, "4*sigmoid(2*a)*sigmoid(-2*a)"),
    computed("logsumexp log_sum_exp logaddexp", Arity::kOneOrMore, log_add_exp, "sigmoid(a-b)",
             "sigmoid(b-a)"),
    defined("softplus log1p_exp", "logsumexp(a,0)"),
    computed("sigmoid logistic expit inv_logit", sigmoid, "f*sigmoid(-a)"),
    defined("logit", "log(a)-log1p(-a)"),
    computed("lgamma gammaln", lgamma, "digamma(a)"),
    computed("digamma", digamma, nullptr),
};

}  // namespace

std::span<const Function> functions() { return kFunctions; }

const Function* find_function(std::string_view name) {
  for (const Function& function : kFunctions) {
    if (has_word(function.names, name)) return &function;
  }
  return nullptr;
}

}  // namespace mhmc::formula
