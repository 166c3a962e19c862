#include "formula/distributions.hpp"

#include <array>
#include <string>

#include "formula/spelling.hpp"
#include "formula/text.hpp"

namespace mhmc::formula {
namespace {

struct Family {
  /// As `letters_of` gives them.
  const char* names;
  const char* log_density;
};

constexpr auto kFamilies = std::to_array<Family>({
    {"norm normal stdnormal gauss gaussian n phi",
     "-((x - m)/s)^2/2 - log(s), for mean m and sd s"},
    {"lnorm logn lognorm lognormal", "-((log(x) - m)/s)^2/2 - log(s*x), where log(x) has sd s"},
    {"t student studentt", "-(n + 1)/2*log1p(x^2/n), for a fixed number n of degrees of freedom"},
    {"cauchy", "-log1p(((x - m)/s)^2) - log(s), for centre m and scale s"},
    {"laplace doubleexponential", "-abs(x - m)/s - log(s), for centre m and scale s"},
    {"exp expon exponential", "log(r) - r*x, for rate r and x above 0"},
    {"gam gamma", "a*log(r) + (a - 1)*log(x) - r*x - lgamma(a), for shape a and rate r"},
    {"beta", "(a - 1)*log(x) + (b - 1)*log1m(x) - lbeta(a, b)"},
    {"unif uniform", "0*x, with the bounds lower and upper"},
    {"pois poiss poisson", "k*log(r) - r, for count k and rate r"},
    {"bino binom binomial bernoulli", "k*log(p) + (n - k)*log1m(p), for k successes in n"},
});

constexpr std::string_view kDensities = "pdf lpdf lupdf logpdf pmf lpmf lupmf logpmf logprob";
/// Alone, these more often mean something else.
constexpr std::string_view kNeedAffix = "n norm t exp gamma gam logn";

bool drop_suffix(std::string_view& name, std::string_view suffixes) {
  for (std::size_t at = 0; at < name.size(); ++at) {
    if (!has_word(suffixes, name.substr(at))) continue;
    name = name.substr(0, at);
    return true;
  }
  return false;
}

const Family* find_family(std::string_view name) {
  for (const Family& family : kFamilies) {
    if (has_word(family.names, name)) return &family;
  }
  return nullptr;
}

}  // namespace

void refuse_distribution(std::string_view text, std::string_view name) {
  // Of scipy.stats.norm.logpdf, the last two words matter, and of dist.Normal the last.
  const std::size_t dot = name.rfind('.');
  const std::size_t before =
      dot == std::string_view::npos || dot == 0 ? dot : name.rfind('.', dot - 1);
  bool is_density = false;
  for (const std::size_t start : {before + 1, dot + 1}) {
    const std::string letters = letters_of(name.substr(start));
    std::string_view stem = letters;
    if (drop_suffix(stem, "cdf lcdf logcdf") && find_family(stem) == kFamilies.data()) {
      fail_at(text, name,
              "\"%1\" is not a known function. Write Phi((x - m)/s), or log_Phi for its log.");
    }
    stem = letters;
    bool has_affix = drop_suffix(stem, kDensities);
    is_density |= has_affix;
    if (find_family(stem) == nullptr && stem.starts_with('d') && stem != "dn") {
      stem.remove_prefix(1);
      has_affix = true;
    }
    const Family* family = find_family(stem);
    if (family != nullptr && (has_affix || name == "N" || !has_word(kNeedAffix, stem))) {
      std::string advice = "\"%1\" is not a known function. Write the log density out: ";
      fail_at(text, name, advice.append(family->log_density).append(".").c_str());
    }
  }
  if (is_density) {
    fail_at(text, name,
            "\"%1\" is not a known function. Write the log density out, such as -x^2/2 for a "
            "standard normal.");
  }
}

}  // namespace mhmc::formula
