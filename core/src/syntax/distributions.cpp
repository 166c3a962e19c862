#include "syntax/distributions.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <string>

#include "syntax/spelling.hpp"
#include "syntax/text.hpp"

namespace mhmc::formula {
namespace {

constexpr const char* kBernoulliLogit = "-softplus((1-2*y)*a)";
constexpr const char* kBinomialLogit = "lchoose(a,y)-y*softplus(-b)-(a-y)*softplus(b)";
constexpr const char* kPoissonLog = "_times(y,a)-exp(a)-lgamma(y+1)";
/// A sum of softplus alone is taken as the log of a product, whose rounding error a huge precision
/// b would magnify. Adding 0*y keeps b inside the sum.
constexpr const char* kNegativeBinomialLog =
    "-_times(y,softplus(log(b)-a))-(b+0*y)*softplus(a-log(b))+_log_rising(b,y)-lgamma(y+1)";

// A row begins with the name, the simulator, the arguments and the support. Then come the log
// density, the centre, the aliases and the distribution function.
// 0*sqrt(u) leaves the density undefined where u is negative, and 0*y gives it the length of y.
// A centre is read among the model's own names, where "pi" may be taken, so sqrt(2/pi) is a number.
// clang-format off
constexpr auto kDistributions = std::to_array<Distribution>({
    {"normal", variates::normal, {{{"mean", &kReal}, {"sd", &kPositive}}}, &kReal,
     "-((y-a)/b)^2/2-(log(b)+log(2*pi)/2)",
     {"a", "mean", "b"}, "norm gauss gaussian n phi", "Phi((y-a)/(b+0*sqrt(b)))"},
    {"std_normal", variates::std_normal,
     {}, &kReal, "-y^2/2-log(2*pi)/2", {"0", "mean", "1"}, "", "Phi(y)"},
    {"student_t", variates::student_t,
     {{{"df", &kPositive}, {"centre", &kReal}, {"scale", &kPositive}}}, &kReal,
     "-(a+1)/2*_log1p_square((y-b)/(c*sqrt(a)))+(_log_rising(a/2,0.5)-log(pi*a)/2-log(c))",
     {"b", "median"}, "t student"},
    {"cauchy", variates::cauchy, {{{"centre", &kReal}, {"scale", &kPositive}}}, &kReal,
     "-_log1p_square((y-a)/b)-log(pi*b)", {"a", "median"}, "", "atan2(b+0*sqrt(b),a-y)/pi"},
    {"double_exponential", variates::double_exponential,
     {{{"centre", &kReal}, {"scale", &kPositive}}}, &kReal,
     "-abs(y-a)/b-log(2*b)", {"a"}, "laplace"},
    {"logistic", variates::logistic, {{{"centre", &kReal}, {"scale", &kPositive}}}, &kReal,
     "-(y-a)/b-2*softplus(-(y-a)/b)-log(b)", {"a"}, "logis", "sigmoid((y-a)/(b+0*sqrt(b)))"},
    {"lognormal", variates::lognormal,
     {{{"mean of log", &kReal}, {"sd of log", &kPositive}}}, &kPositive,
     "-((log(y)-a)/b)^2/2-log(y)-(log(b)+log(2*pi)/2)", {"exp(a)", "median"}, "lnorm logn lognorm",
     "Phi((log(max(y,0))-a)/(b+0*sqrt(b)))"},
    {"exponential", variates::exponential,
     {{{"rate", &kPositive}}}, &kNonNegative, "log(a)-a*y", {"1/a"}, "exp expon",
     "-expm1(-(a+0*sqrt(a))*max(y,0))"},
    {"gamma", variates::gamma, {{{"shape", &kPositive}, {"rate", &kPositive}}}, &kPositive,
     "(a-1)*log(y)-b*y+(a*log(b)-lgamma(a)+0*sqrt(a))", {"a/b"}, "gam"},
    {"inv_gamma", variates::inv_gamma, {{{"shape", &kPositive}, {"scale", &kPositive}}}, &kPositive,
     "-(a+1)*log(y)-b/y+(a*log(b)-lgamma(a)+0*sqrt(a))", {"b/(a+1)", "mode"}, "inversegamma ig"},
    {"weibull", variates::weibull, {{{"shape", &kPositive}, {"scale", &kPositive}}}, &kPositive,
     "a*(log(y)-log(b))-exp(a*(log(y)-log(b)))-log(y)+log(a)", {"b*exp(lgamma(1+1/a))"}, "weib",
     "-expm1(-exp((a+0*sqrt(a))*(log(max(y,0))-log(b))))"},
    {"beta", variates::beta, {{{"a", &kPositive}, {"b", &kPositive}}}, &kOpenUnitInterval,
     "(a-1)*log(y)+(b-1)*log1p(-y)-(lbeta(a,b)+0*sqrt(min(a,b)))", {"a/(a+b)"}},
    {"uniform", variates::uniform, {{{"lower", &kReal}, {"upper", &kReal}}}, &kBetweenArguments,
     "0*y-log(b-a)", {"(a+b)/2"}, "unif u", "min(max((y-a)/(b-a),0),1)+0*sqrt(b-a)"},
    {"half_normal", variates::half_normal, {{{"scale", &kPositive}}}, &kNonNegative,
     "-(y/a)^2/2-(log(a)+log(pi/2)/2)", {"a*0.7978845608028654"}, "halfnorm",
     "erf(max(y,0)/(a*sqrt(2)+0*sqrt(a)))"},
    {"half_cauchy", variates::half_cauchy, {{{"scale", &kPositive}}}, &kNonNegative,
     "-_log1p_square(y/a)-log(pi/2*a)", {"a", "median"}, "",
     "atan2(max(y,0),a+0*sqrt(a))/(pi/2)"},
    {"flat", nullptr, {}, &kReal, "0*y", {}},
    {"half_flat", nullptr, {}, &kNonNegative, "0*y", {}},
    {"bernoulli", variates::bernoulli, {{{"chance", &kProbability}}}, &kBinary,
     "_times(y,log(a))+_times(1-y,log1p(-a))+0*sqrt(a*(1-a))",
     {"a", "probability"}, "bern"},
    {"bernoulli_logit", variates::bernoulli_logit, {{{"log odds", &kReal}}}, &kBinary,
     kBernoulliLogit, {"sigmoid(a)", "probability"}},
    {"binomial", variates::binomial,
     {{{"trials", &kCount}, {"chance", &kProbability}}}, &kSuccesses,
     "lchoose(a,y)+_times(y,log(b))+_times(a-y,log1p(-b))+0*sqrt(b*(1-b))",
     {"b", "probability"}, "bin bino binom"},
    {"binomial_logit", variates::binomial_logit,
     {{{"trials", &kCount}, {"log odds", &kReal}}}, &kSuccesses,
     kBinomialLogit, {"sigmoid(b)", "probability"}},
    {"poisson", variates::poisson, {{{"rate", &kNonNegative}}}, &kCount,
     "_times(y,log(a))-a-lgamma(y+1)+0*sqrt(a)",
     {"a", "rate"}, "pois poiss"},
    {"poisson_log", variates::poisson_log, {{{"log rate", &kReal}}}, &kCount,
     kPoissonLog, {"exp(a)", "rate"}},
    {"neg_binomial_2", variates::neg_binomial_2,
     {{{"mean", &kNonNegative}, {"precision", &kPositive}}}, &kCount,
     "_times(y,log(a)-log(b)-log1p(a/b))-b*log1p(a/b)+"
     "_log_rising(b,y)-lgamma(y+1)+0*sqrt(min(a,b))",
     {"a"}, "nbinom negbin negbinomial negativebinomial"},
    {"neg_binomial_2_log", variates::neg_binomial_2_log,
     {{{"log mean", &kReal}, {"precision", &kPositive}}}, &kCount,
     kNegativeBinomialLog, {"exp(a)"}},
});
// clang-format on

constexpr auto kShortcuts = std::to_array<Shortcut>({
    {"bernoulli", 0, "sigmoid", kBernoulliLogit},
    {"bernoulli", 0, "Phi", "log_Phi((2*y-1)*a)"},
    {"binomial", 1, "sigmoid", kBinomialLogit},
    {"binomial", 1, "Phi", "lchoose(a,y)+_times(y,log_Phi(b))+_times(a-y,log_Phi(-b))"},
    {"poisson", 0, "exp", kPoissonLog},
    {"neg_binomial_2", 0, "exp", kNegativeBinomialLog},
});

constexpr std::string_view kDensities = "pdf lpdf lupdf logpdf pmf lpmf lupmf logpmf logprob";
/// Without a prefix or suffix such as "d" or "pdf", these names more often mean something else.
constexpr std::string_view kNeedAffix = "n norm t exp gamma gam logn u bin ig";

bool drop_suffix(std::string_view& name, std::string_view suffixes) {
  for (std::size_t at = 0; at < name.size(); ++at) {
    if (!has_word(suffixes, name.substr(at))) continue;
    name = name.substr(0, at);
    return true;
  }
  return false;
}

/// Finds a distribution by any library's name for it. R and BUGS put a "d" in front, which is then
/// taken off `stem`.
const Distribution* find_alike(std::string_view& stem) {
  for (const std::size_t skipped : {stem.starts_with('d') && stem != "dn" ? 1 : 0, 0}) {
    const std::string_view rest = stem.substr(skipped);
    for (const Distribution& each : kDistributions) {
      if (letters_of(each.name) != rest && !has_word(each.aliases, rest)) continue;
      stem = rest;
      return &each;
    }
  }
  return nullptr;
}

}  // namespace

std::size_t Distribution::arity() const {
  return std::count_if(arguments.begin(), arguments.end(),
                       [](const Argument& argument) { return argument.name != nullptr; });
}

std::string Distribution::signature() const {
  std::string names;
  for (std::size_t k = 0; k < arity(); ++k)
    names.append(k > 0 ? ", " : "").append(arguments[k].name);
  return names;
}

double Distribution::simulate(Random& random, const std::array<double, 3>& values) const {
  for (std::size_t k = 0; k < arity(); ++k) {
    const Domain& domain = *arguments[k].domain;
    const double x = values[k];
    if (!(x >= domain.lower && x <= domain.upper) || (domain.is_discrete && x - std::floor(x) != 0))
      return std::numeric_limits<double>::quiet_NaN();
  }
  return simulator(random, {values[0], values[1], values[2]});
}

std::span<const Distribution> distributions() { return kDistributions; }

std::span<const Shortcut> shortcuts() { return kShortcuts; }

const Distribution* find_distribution(std::string_view name) {
  const std::string letters = letters_of(name);
  for (const Distribution& each : kDistributions) {
    if (letters_of(each.name) == letters) return &each;
  }
  return nullptr;
}

const Distribution* find_density(std::string_view name) {
  const std::size_t cut = name.rfind('_');
  if (cut == std::string_view::npos) return nullptr;
  const bool is_density = has_word("lpdf lpmf lupdf lupmf", letters_of(name.substr(cut)));
  if (!is_density && rule_of_cdf(name) == nullptr) return nullptr;
  const Distribution* found = find_distribution(name.substr(0, cut));
  return is_density || (found != nullptr && found->cdf != nullptr) ? found : nullptr;
}

const char* rule_of_cdf(std::string_view name) {
  const std::string suffix = letters_of(name.substr(name.rfind('_') + 1));
  if (suffix == "lccdf") return "log1m(a)";
  if (suffix == "lcdf") return "log(a)";
  return suffix == "cdf" ? "a" : nullptr;
}

void refuse_density(Source text, std::string_view name) {
  // Of scipy.stats.norm.logpdf, the last two words matter, and of dist.Normal the last.
  const std::size_t dot = name.rfind('.');
  const std::size_t before =
      dot == std::string_view::npos || dot == 0 ? dot : name.rfind('.', dot - 1);
  bool is_density = false;
  for (const std::size_t start : {before + 1, dot + 1}) {
    const std::string letters = letters_of(name.substr(start));
    std::string_view stem = letters;
    if (drop_suffix(stem, "cdf lcdf logcdf") && find_alike(stem) == find_distribution("normal")) {
      fail_at(text, name,
              "\"%1\" is not a known function. Write Phi((x - m)/s), or log_Phi for its log.");
    }
    stem = letters;
    is_density |= drop_suffix(stem, kDensities);
    const Distribution* meant = find_alike(stem);
    if (meant != nullptr && (stem != letters || name == "N" || !has_word(kNeedAffix, stem))) {
      std::string advice = "\"%1\" is not a known function. For the log density, write ";
      advice.append(meant->name).append(meant->support->is_discrete ? "_lpmf" : "_lpdf");
      fail_at(text, name, advice.append("(x | %2).").c_str(), meant->signature());
    }
  }
  if (letters_of(name).ends_with("cdf")) {
    std::string advice =
        "\"%1\" is not a known function. There is a _cdf, an _lcdf and an _lccdf for";
    for (const Distribution& each : kDistributions) {
      if (each.cdf != nullptr) advice.append(" ").append(each.name).append(",");
    }
    fail_at(text, name, advice.append(" and no others.").c_str());
  }
  if (is_density) {
    fail_at(text, name,
            "\"%1\" is not a known function. For a log density, write normal_lpdf(x | mean, sd) or "
            "the like.");
  }
}

void refuse_distribution(Source text, std::string_view name) {
  const std::string letters = letters_of(name.substr(name.rfind('.') + 1));
  std::string_view stem = letters;
  drop_suffix(stem, kDensities);
  const Distribution* meant = find_alike(stem);
  if (meant == find_distribution("normal")) {
    fail_at(text, name,
            "\"%1\" takes a variance, an sd or a precision, depending on the book. Write "
            "normal(mean, sd).");
  }
  Suggestion suggestion(name);
  for (const Distribution& each : kDistributions) suggestion.consider(each.name);
  if (meant == nullptr) meant = find_distribution(suggestion.best());
  std::string advice = "\"%1\" is not a known distribution. ";
  if (meant != nullptr) {
    advice.append("Did you mean ").append(meant->name).append("(%2)?");
    fail_on_name(text, name, advice.c_str(), meant->name, meant->signature());
  }
  advice += "Use one of";
  for (const Distribution& each : kDistributions) advice.append(" ").append(each.name).append(",");
  fail_at(text, name, advice.append(" or write its log density out.").c_str());
}

}  // namespace mhmc::formula
