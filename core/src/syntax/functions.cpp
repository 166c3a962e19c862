#include "syntax/functions.hpp"

#include <array>

#include "math/special_functions.hpp"
#include "mhmc/lane_math.hpp"
#include "syntax/spelling.hpp"

namespace mhmc::formula {
namespace {

using namespace special;

Lanes square_root(Lanes x) { return sqrt(x); }
Lanes magnitude(Lanes x) { return abs(x); }
Lanes sine(Lanes x) { return sin_cos(x).sin; }
Lanes cosine(Lanes x) { return sin_cos(x).cos; }

/// 1 or 0, and NaN if either side is.
Lanes truth(Mask holds, Lanes a, Lanes b) {
  return select(equal(a, a) & equal(b, b), select(holds, 1, 0), __builtin_nan(""));
}
Lanes is_less(Lanes a, Lanes b) { return truth(a < b, a, b); }
Lanes is_equal(Lanes a, Lanes b) { return truth(equal(a, b), a, b); }
Lanes where(Lanes inside, Lanes log_density) {
  return select(inside > 0, log_density, -__builtin_inf());
}

Lanes plain_max(Lanes a, Lanes b) { return max(a, b); }
Lanes unless_negative(Lanes a, Lanes b) { return select(a < 0, 0, b); }
/// Moves the low bits of `a` to where a double keeps its exponent.
Lanes as_exponent(Lanes a) { return from_bits(to_bits(a) << 52); }

Lanes log1p_square(Lanes x) {
  const Mask vast = abs(x) > 1e100;
  return any(vast) ? select(vast, 2 * log(abs(x)), log1p(x * x)) : log1p(x * x);
}

constexpr Function computed(const char* names, Lanes (*unary)(Lanes), const char* derivative) {
  return {.names = names, .unary = unary, .derivative_in_a = derivative};
}

constexpr Function computed(const char* names, Arity arity, Lanes (*binary)(Lanes, Lanes),
                            const char* derivative_in_a, const char* derivative_in_b) {
  return {names, arity, nullptr, binary, derivative_in_a, derivative_in_b};
}

constexpr Function defined(const char* names, const char* definition, Arity arity = Arity::kOne) {
  return {.names = names, .arity = arity, .definition = definition};
}

constexpr Function with_tails(Function function, Tails tails) {
  function.tails = tails;
  return function;
}

constexpr Function reserved(Function function) {
  function.is_reserved = true;
  return function;
}

// In a derivative, u + (1 - sign(u)) is u, or 1 where u is 0, which avoids 0/0 and 0 log(0).
constexpr std::array kFunctions{
    reserved(with_tails(computed("exp", exp, "f"), {"f"})),
    reserved(with_tails(computed("expm1", expm1, "exp(a)"), {"exp(a)-1", nullptr, "exp(a)"})),
    reserved(computed("log ln", log, "1/a")),
    reserved(computed("log1p", log1p, "1/(1+a)")),
    reserved(defined("log2", "log(a)/log(2)")),
    reserved(defined("log10", "log(a)/log(10)")),
    reserved(computed("sqrt", square_root, "0.5/f")),
    reserved(defined("square", "a*a")),
    reserved(computed("pow power", Arity::kTwo, pow, "b*a^(b-1)", "f*log(a+(1-sign(a)))")),
    reserved(computed("hypot", Arity::kTwoOrMore, hypot, "a/(f+(1-sign(f)))", "b/(f+(1-sign(f)))")),
    reserved(computed("abs fabs", magnitude, "sign(a)")),
    reserved(computed("sign", sign, "0")),
    reserved(
        computed("max maximum", Arity::kTwoOrMore, larger, "(1+sign(a-b))/2", "(1-sign(a-b))/2")),
    reserved(defined("min minimum", "-max(-a,-b)", Arity::kTwoOrMore)),
    reserved(computed("sin", sine, "cos(a)")),
    reserved(computed("cos", cosine, "-sin(a)")),
    reserved(defined("tan", "sin(a)/cos(a)")),
    reserved(defined("asin arcsin", "atan2(a,sqrt((1-a)*(1+a)))")),
    reserved(defined("acos arccos", "atan2(sqrt((1-a)*(1+a)),a)")),
    reserved(defined("atan arctan", "atan2(a,1)")),
    reserved(computed("atan2 arctan2", Arity::kTwo, atan2, "b/(a*a+b*b)", "-a/(a*a+b*b)")),
    reserved(defined("sinh", "(expm1(a)-expm1(-a))/2")),
    reserved(defined("cosh", "1+2*sinh(a/2)^2")),
    reserved(with_tails(computed("tanh", tanh, "4*sigmoid(2*a)*sigmoid(-2*a)"),
                        {nullptr, "2*sigmoid(-2*a)", "2*sigmoid(2*a)"})),
    reserved(computed("logsumexp log_sum_exp logaddexp", Arity::kOneOrMore, log_add_exp,
                      "sigmoid(a-b)", "sigmoid(b-a)")),
    reserved(defined("softplus log1p_exp", "logsumexp(a,0)")),
    reserved(with_tails(computed("sigmoid logistic expit inv_logit", sigmoid, "f*sigmoid(-a)"),
                        {"exp(-softplus(-a))", "sigmoid(-a)"})),
    reserved(defined("logit", "log(a)-log1p(-a)")),
    reserved(computed("lgamma gammaln", lgamma, "digamma(a)")),

    defined("log1m", "log1p(-a)"),
    defined("inv", "1/a"),
    defined("inv_sqrt", "1/sqrt(a)"),
    defined("inv_square", "1/(a*a)"),
    defined("fma", "a*b+c", Arity::kThree),
    defined("fdim", "max(a-b,0)", Arity::kTwo),
    defined("lmultiply multiply_log xlogy", "_times(a,log(b))", Arity::kTwo),
    defined("exp2", "2^a"),
    computed("cbrt", cbrt, "1/(3*f*f)"),
    defined("sgn", "sign(a)"),
    computed("floor", floor, "0"),
    defined("ceil ceiling", "-floor(-a)"),
    defined("fmax pmax", "max(a,b)", Arity::kTwoOrMore),
    defined("fmin pmin", "min(a,b)", Arity::kTwoOrMore),
    defined("cot", "cos(a)/sin(a)"),
    defined("sec", "1/cos(a)"),
    defined("csc", "1/sin(a)"),
    defined("coth", "1/tanh(a)"),
    defined("sech", "1/cosh(a)"),
    defined("csch", "1/sinh(a)"),
    computed("asinh arcsinh", asinh, "1/hypot(1,a)"),
    computed("acosh arccosh", acosh, "1/(sqrt(a-1)*sqrt(a+1))"),
    defined("atanh arctanh", "(log1p(a)-log1p(-a))/2"),
    defined("log1pexp", "softplus(a)"),
    computed("log1m_exp", log1m_exp, "-1/expm1(-a)"),
    defined("log_sigmoid logsigmoid log_expit log_inv_logit", "-softplus(-a)"),
    defined("log1m_inv_logit", "-softplus(a)"),
    defined("log_diff_exp", "a+log1m_exp(b-a)", Arity::kTwo),
    defined("log_mix", "logsumexp(log(a)+b,log1m(a)+c)", Arity::kThree),
    defined("inv_cloglog", "-expm1(-exp(a))"),
    defined("Phi_approx", "sigmoid(0.07056*a^3+1.5976*a)"),
    with_tails(computed("gamma Gamma tgamma", gamma, "f*digamma(a)"), {"sign(f)*exp(lgamma(a))"}),
    defined("loggamma", "log(gamma(a))"),
    defined("factorial", "gamma(a+1)"),
    defined("lfactorial", "lgamma(a+1)"),
    defined("lbeta betaln", "lgamma(a)+lgamma(b)-lgamma(a+b)", Arity::kTwo),
    // 0 log(...) leaves it undefined unless both arguments are positive.
    defined("beta", "exp(lbeta(a,b)+0*log(min(a,b)))", Arity::kTwo),
    defined("lchoose", "lgamma(a+1)-lgamma(b+1)-lgamma(a-b+1)", Arity::kTwo),
    computed("digamma", digamma, "trigamma(a)"),
    computed("trigamma", trigamma, nullptr),
    // The numbers are 2 / sqrt(pi), 1 / sqrt(2 pi) and sqrt(2 / pi).
    with_tails(computed("erf", erf, "1.1283791670955126*exp(-a*a)"),
               {nullptr, "erfc(a)", "erfc(-a)"}),
    with_tails(computed("erfc", erfc, "-1.1283791670955126*exp(-a*a)"), {"2*Phi(-a*sqrt(2))"}),
    computed("erfcx", erfcx, nullptr),
    with_tails(computed("Phi ndtr pnorm normcdf", normal_cdf, "0.3989422804014327*exp(-a*a/2)"),
               {"exp(log_Phi(a))", "Phi(-a)"}),
    computed("log_Phi log_ndtr", log_normal_cdf, "0.7978845608028654/erfcx(-a*sqrt(0.5))"),

    computed("_<", Arity::kTwo, is_less, "0", "0"),
    computed("_==", Arity::kTwo, is_equal, "0", "0"),
    defined("_>", "b<a", Arity::kTwo),
    defined("_<=", "1-(b<a)", Arity::kTwo),
    defined("_>=", "1-(a<b)", Arity::kTwo),
    defined("_!=", "1-(a==b)", Arity::kTwo),
    computed("_where", Arity::kTwo, where, "0", "a"),
    computed("_log_distance_exp", Arity::kTwo, log_distance_exp, "-1/expm1(b-a)", "-1/expm1(a-b)"),
    computed("_log1p_square", log1p_square, "2/(a+1/a)"),
    // lgamma(a + b) - lgamma(a). For a large a, by Stirling's series, where the two would cancel.
    defined("_log_rising",
            "_times(a<1e3,lgamma(a+b)-lgamma(a))+"
            "_times(a>=1e3,(a-0.5)*log1p(b/a)+b*(log(a+b)-1-1/12/a/(a+b)))",
            Arity::kTwo),
    // A maximum that the gradient takes for a constant.
    computed("_larger", Arity::kTwo, plain_max, "0", "0"),
    // a - b, which is defined even if both are minus infinity.
    defined("_gap", "a-_larger(b,-1e308)", Arity::kTwo),
    computed("_unless_negative", Arity::kTwo, unless_negative, nullptr, nullptr),
    computed("_as_exponent", as_exponent, nullptr),
    // A product in which zero wins, as in 0 log(0).
    Function{.names = "_times", .arity = Arity::kTwo},
};

}  // namespace

std::span<const Function> functions() { return kFunctions; }

const Function* find_function(std::string_view name) {
  for (const Function& function : kFunctions) {
    if (function.is(name)) return &function;
  }
  return nullptr;
}

bool is_reserved(std::string_view name) {
  const Function* function = find_function(name);
  return function != nullptr && function->is_reserved;
}

}  // namespace mhmc::formula
