#include "rescaling/rescaling.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace mhmc {
namespace {

/// Which of the likelihood's couplings Q keeps. Each choice keeps whole diagonal blocks of the
/// Hessian, so it stays positive semi-definite.
enum class Couplings : std::uint8_t { kAll, kLargestEffects, kNone };

/// A term of a quadratic form, between two coordinates.
struct Product {
  std::uint32_t i;
  std::uint32_t j;
  double value;
};

class Builder {
 public:
  Builder(const Expansion& expansion, const Hierarchy& hierarchy)
      : at_(expansion), size_(at_.point.size()), is_scale_(size_), is_lesser_effect_(size_) {
    for (std::uint32_t i = 0; i < size_; ++i) {
      for (const SparseEntry entry : at_.sd_exponents[i]) is_scale_[entry.index] = true;
      for (const SparseEntry entry : at_.multiplier_exponents[i]) is_scale_[entry.index] = true;
    }
    for (const SparseEntry entry : at_.noise_exponents) is_scale_[entry.index] = true;
    const Hierarchy::Effects* largest = hierarchy.effects.data();
    for (const Hierarchy::Effects& each : hierarchy.effects) {
      if (each.count > largest->count) largest = &each;
      std::fill_n(&is_lesser_effect_[each.first], each.count, true);
    }
    std::fill_n(&is_lesser_effect_[largest->first], largest->count, false);
  }

  std::optional<Rescaling> build(Couplings couplings, std::size_t most_updates) {
    const std::vector<Product> likelihood = likelihood_terms(couplings);
    std::vector<Product> all = likelihood;
    for (std::uint32_t i = 0; i < size_; ++i) add_prior_terms(i, 1, all);
    const std::vector<std::uint32_t> order = elimination_order(all);
    std::vector<SparseCholesky::Rows> pattern(order.size());
    for (const auto [i, j, value] : all) {
      const auto [column, row] = std::minmax(places_[i], places_[j]);
      if (row != column && row != order.size()) pattern[column].push_back(row);
    }
    auto cholesky = SparseCholesky::for_pattern(std::move(pattern), most_updates);
    if (!cholesky) return std::nullopt;

    Rescaling result{std::move(*cholesky)};
    for (std::uint32_t i = 0; i < size_; ++i) {
      if (!is_scale_[i]) continue;
      places_[i] = result.scales.size();
      Scale scale{i, at_.point[i], at_.scale_bounds[i]};
      if (scale.bounds) scale.reference_value = scale.bounds->image(scale.reference).x[0];
      result.scales.push_back(std::move(scale));
    }
    result.noise_factor = factor_for(result, at_.noise_exponents, {}, -2);
    result.likelihood.resize(result.cholesky.entries());
    for (const Product& term : likelihood) {
      result.likelihood[entry_of(result, term)] += scaled(term);
    }
    for (const std::uint32_t i : order) add_latent(i, result);
    result.multiplied.resize(result.exponents.size());
    for (const Rescaling::Latent& latent : result.latents) ++result.multiplied[latent.factor];
    return result;
  }

 private:
  /// The index `size_` stands for the row r of Q, which holds the gradient at the reference point.
  bool is_in_q(std::uint32_t i) const { return i == size_ || !is_scale_[i]; }

  /// A normal prior is -(theta_i - mean)^2 / (2 sd^2), where the mean is linear in other latents.
  void add_prior_terms(std::uint32_t i, double weight, std::vector<Product>& terms) const {
    const double sd = at_.priors.sd[i];
    if (is_scale_[i] || !(sd > 0)) return;
    SparseVector deviation{{i, 1}};
    for (const auto [j, slope] : at_.mean_gradient[i]) {
      if (!is_scale_[j]) deviation.push_back({j, -slope});
    }
    deviation.push_back({size_, at_.priors.mean[i] - at_.point[i]});
    for (std::size_t a = 0; a + 1 < deviation.size(); ++a) {
      for (std::size_t b = a; b < deviation.size(); ++b) {
        terms.push_back({deviation[a].index, deviation[b].index,
                         weight * (deviation[a].value / sd) * (deviation[b].value / sd)});
      }
    }
  }

  /// Those of the whole density, less those of the normal priors.
  std::vector<Product> likelihood_terms(Couplings couplings) const {
    std::vector<Product> terms;
    for (std::uint32_t i = 0; i < size_; ++i) {
      terms.push_back({i, size_, at_.gradient[i]});
      for (const auto [j, value] : at_.curvature[i]) terms.push_back({i, j, value});
      add_prior_terms(i, -1, terms);
    }
    std::erase_if(terms, [&](const Product& term) {
      if (!is_in_q(term.i) || !is_in_q(term.j)) return true;
      if (term.i == term.j || term.j == size_ || couplings == Couplings::kAll) return false;
      return couplings == Couplings::kNone || is_lesser_effect_[term.i] ||
             is_lesser_effect_[term.j];
    });
    return terms;
  }

  /// Coordinates with the fewest neighbours go first, which keeps the factor sparse: the effects of
  /// small groups, then of the groups that hold those, and last the intercept and the slopes.
  std::vector<std::uint32_t> elimination_order(const std::vector<Product>& terms) {
    std::vector<std::uint32_t> degrees(size_ + 1);
    for (const auto [i, j, value] : terms) {
      ++degrees[i];
      ++degrees[j];
    }
    std::vector<std::uint32_t> order;
    for (std::uint32_t i = 0; i < size_; ++i) {
      if (!is_scale_[i]) order.push_back(i);
    }
    std::sort(order.begin(), order.end(), [&](std::uint32_t a, std::uint32_t b) {
      return degrees[a] != degrees[b] ? degrees[a] < degrees[b] : a < b;
    });
    places_.assign(size_ + 1, order.size());
    for (std::uint32_t place = 0; place < order.size(); ++place) places_[order[place]] = place;
    return order;
  }

  /// Q is kept in units of each coordinate's conditional sd, so that its diagonal is near 1.
  double unit_of(std::uint32_t i) const {
    return i == size_ ? 1 : 1 / std::sqrt(std::abs(at_.curvature[i][0].value));
  }
  double scaled(const Product& term) const {
    return term.value * unit_of(term.i) * unit_of(term.j);
  }
  std::uint32_t entry_of(const Rescaling& result, const Product& term) const {
    return result.cholesky.entry(places_[term.i], places_[term.j]);
  }

  /// The index of the factor (a b)^power, where a and b are scales with these exponents.
  std::uint32_t factor_for(Rescaling& result, const SparseVector& a, const SparseVector& b,
                           double power) const {
    SparseVector exponents = a;
    exponents.insert(exponents.end(), b.begin(), b.end());
    for (SparseEntry& entry : exponents) entry = {places_[entry.index], power * entry.value};
    std::vector<SparseVector>& known = result.exponents;
    const std::size_t index = std::find(known.begin(), known.end(), exponents) - known.begin();
    if (index == known.size()) known.push_back(exponents);
    return index;
  }

  void add_latent(std::uint32_t i, Rescaling& result) const {
    const SparseVector& multiplier = at_.multiplier_exponents[i];
    result.latents.push_back({i, at_.point[i], unit_of(i), factor_for(result, multiplier, {}, -1)});
    const std::uint32_t precision = factor_for(result, at_.sd_exponents[i], multiplier, -2);
    std::vector<Product> terms;
    add_prior_terms(i, 1, terms);
    for (const Product& term : terms) {
      result.priors.push_back({entry_of(result, term), precision, scaled(term)});
      std::vector<std::uint32_t>& tying = result.tying_factors;
      if (term.i != term.j && term.j != size_ &&
          std::find(tying.begin(), tying.end(), precision) == tying.end()) {
        tying.push_back(precision);
      }
    }
  }

  const Expansion& at_;
  std::uint32_t size_;
  std::vector<std::uint8_t> is_scale_;
  std::vector<std::uint8_t> is_lesser_effect_;
  /// Each coordinate's row in Q, or its place among the scales.
  std::vector<std::uint32_t> places_;
};

/// Q must be positive definite however wide the priors grow, but errors in the differences, or a
/// likelihood that is not log-concave, can leave the Hessian a little short. This adds to its
/// diagonal the least ridge that makes up for that.
bool make_positive_definite(Rescaling& rescaling) {
  constexpr double kWeakPriors = 1e-6;
  const SparseCholesky& cholesky = rescaling.cholesky;
  for (const double ridge : {1e-14, 1e-12, 1e-10, 1e-8, 1e-6, 1e-4, 1e-2, 1.0}) {
    for (std::uint32_t k = 0; k < cholesky.size(); ++k) {
      rescaling.likelihood[cholesky.entry(k, k)] += ridge;
    }
    std::vector<Lanes> entries(rescaling.likelihood.begin(), rescaling.likelihood.end());
    for (const auto [entry, factor, coefficient] : rescaling.priors) {
      entries[entry] += kWeakPriors * coefficient;
    }
    cholesky.factorise(entries.data());
    if (std::all_of(entries.begin(), entries.end(), [](Lanes x) { return std::isfinite(x[0]); })) {
      return true;
    }
  }
  return false;
}

}  // namespace

std::optional<Rescaling> rescaling_from(const Expansion& expansion, const Hierarchy& hierarchy,
                                        std::size_t most_updates) {
  if (!expansion.is_usable) return std::nullopt;
  Builder builder(expansion, hierarchy);
  for (const Couplings couplings :
       {Couplings::kAll, Couplings::kLargestEffects, Couplings::kNone}) {
    std::optional<Rescaling> rescaling = builder.build(couplings, most_updates);
    if (rescaling && make_positive_definite(*rescaling)) return rescaling;
  }
  return std::nullopt;
}

}  // namespace mhmc
