#include "syntax/distributions.hpp"

#include <algorithm>
#include <array>
#include <string>

#include "syntax/spelling.hpp"
#include "syntax/text.hpp"

namespace mhmc::formula {
namespace {

constexpr double kInfinity = __builtin_inf();

constexpr std::string_view kDomainLetters = "rpzoubkcn";
constexpr auto kDomains = std::to_array<Domain>({
    {"1", "a number"},
    {"y>0", "above 0", 0},
    {"y>=0", "0 or more", 0},
    {"(y>0)*(y<1)", "strictly between 0 and 1", 0, 1},
    {"(y>=0)*(y<=1)", "from 0 to 1", 0, 1},
    {"(y>=a)*(y<=b)", "within the bounds"},
    {"(y==0)+(y==1)", "0 or 1", 0, 1, true},
    {"(y>=0)*(y==floor(y))", "a whole number from 0", 0, kInfinity, true},
    {"(y>=0)*(y<=a)*(y==floor(y))", "a whole number from 0 to the trials", 0, kInfinity, true},
});

// 0*sqrt(u) leaves the density undefined where u is negative, and 0*y gives it the length of y.
constexpr auto kDistributions = std::to_array<Distribution>({
    {"normal", "mean, sd", "rrp", "-((y-a)/b)^2/2-(log(b)+log(2*pi)/2)",
     "norm stdnormal gauss gaussian n phi"},
    {"student_t", "df, centre, scale", "rprp",
     "-(a+1)/2*_log1p_square((y-b)/(c*sqrt(a)))+(_log_rising(a/2,0.5)-log(pi*a)/2-log(c))",
     "t student"},
    {"cauchy", "centre, scale", "rrp", "-_log1p_square((y-a)/b)-log(pi*b)"},
    {"double_exponential", "centre, scale", "rrp", "-abs(y-a)/b-log(2*b)", "laplace"},
    {"logistic", "centre, scale", "rrp", "-(y-a)/b-2*softplus(-(y-a)/b)-log(b)", "logis"},
    {"lognormal", "mean of log, sd of log", "prp",
     "-((log(y)-a)/b)^2/2-log(y)-(log(b)+log(2*pi)/2)", "lnorm logn lognorm"},
    {"exponential", "rate", "zp", "log(a)-a*y", "exp expon"},
    {"gamma", "shape, rate", "ppp", "(a-1)*log(y)-b*y+(a*log(b)-lgamma(a)+0*sqrt(a))", "gam"},
    {"inv_gamma", "shape, scale", "ppp", "-(a+1)*log(y)-b/y+(a*log(b)-lgamma(a)+0*sqrt(a))",
     "inversegamma ig"},
    {"weibull", "shape, scale", "ppp", "a*(log(y)-log(b))-exp(a*(log(y)-log(b)))-log(y)+log(a)",
     "weib"},
    {"beta", "a, b", "opp", "(a-1)*log(y)+(b-1)*log1p(-y)-(lbeta(a,b)+0*sqrt(min(a,b)))"},
    {"uniform", "lower, upper", "brr", "0*y-log(b-a)", "unif u"},
    {"half_normal", "scale", "zp", "-(y/a)^2/2-(log(a)+log(pi/2)/2)", "halfnorm"},
    {"half_cauchy", "scale", "zp", "-_log1p_square(y/a)-log(pi/2*a)"},
    {"flat", "", "r", "0*y"},
    {"half_flat", "", "z", "0*y"},
    {"bernoulli", "chance", "ku", "_times(y,log(a))+_times(1-y,log1p(-a))+0*sqrt(a*(1-a))", "bern",
     "sigmoid"},
    {"bernoulli_logit", "log odds", "kr", "-softplus((1-2*y)*a)"},
    {"binomial", "trials, chance", "ncu",
     "lchoose(a,y)+_times(y,log(b))+_times(a-y,log1p(-b))+0*sqrt(b*(1-b))", "bin bino binom",
     "sigmoid", 1},
    {"binomial_logit", "trials, log odds", "ncr", "lchoose(a,y)-y*softplus(-b)-(a-y)*softplus(b)"},
    {"poisson", "rate", "cz", "_times(y,log(a))-a-lgamma(y+1)+0*sqrt(a)", "pois poiss", "exp"},
    {"poisson_log", "log rate", "cr", "y*a-exp(a)-lgamma(y+1)"},
    {"neg_binomial_2", "mean, precision", "cpp",
     "_times(y,log(a)-log(a+b))-b*log1p(a/b)+_log_rising(b,y)-lgamma(y+1)+0*sqrt(min(a,b))",
     "nbinom negbin negbinomial negativebinomial", "exp"},
    {"neg_binomial_2_log", "log mean, precision", "crp",
     "-y*softplus(log(b)-a)-b*softplus(a-log(b))+_log_rising(b,y)-lgamma(y+1)"},
});

constexpr std::string_view kDensities = "pdf lpdf lupdf logpdf pmf lpmf lupmf logpmf logprob";
/// Alone, these more often mean something else.
constexpr std::string_view kNeedAffix = "n norm t exp gamma gam logn u bin ig";

bool drop_suffix(std::string_view& name, std::string_view suffixes) {
  for (std::size_t at = 0; at < name.size(); ++at) {
    if (!has_word(suffixes, name.substr(at))) continue;
    name = name.substr(0, at);
    return true;
  }
  return false;
}

/// By any library's name. R and BUGS put a "d" in front, which is then taken off `stem`.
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

const Domain& domain_of(char letter) { return kDomains[kDomainLetters.find(letter)]; }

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
  return is_density ? find_distribution(name.substr(0, cut)) : nullptr;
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
    if (drop_suffix(stem, "cdf lcdf logcdf") && find_alike(stem) == kDistributions.data()) {
      fail_at(text, name,
              "\"%1\" is not a known function. Write Phi((x - m)/s), or log_Phi for its log.");
    }
    stem = letters;
    is_density |= drop_suffix(stem, kDensities);
    const Distribution* meant = find_alike(stem);
    if (meant != nullptr && (stem != letters || name == "N" || !has_word(kNeedAffix, stem))) {
      std::string advice = "\"%1\" is not a known function. For the log density, write ";
      advice.append(meant->name)
          .append(domain_of(meant->domains[0]).is_discrete ? "_lpmf" : "_lpdf");
      fail_at(text, name, advice.append("(x | %2).").c_str(), meant->arguments);
    }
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
  if (meant == kDistributions.data()) {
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
    fail_on_name(text, name, advice.c_str(), meant->name, meant->arguments);
  }
  advice += "Use one of";
  for (const Distribution& each : kDistributions) advice.append(" ").append(each.name).append(",");
  fail_at(text, name, advice.append(" or write its log density out.").c_str());
}

}  // namespace mhmc::formula
