#include "rescaling/rescaled.hpp"

#include "mhmc/lane_math.hpp"
#include "targets/scratch.hpp"

namespace mhmc {
namespace {

/// Eliminating effects that are tied tighter than this to their mean cancels all the digits of the
/// mean's precision. A trajectory diverges there, since rounding noise could trap a chain.
constexpr double kTightestTie = 1e14;

/// The change of variables at one group of points, with all that its derivative needs.
class Transform {
 public:
  /// Factorises Q(h). Of `position`, it reads only the scales.
  Transform(const Rescaling& rescaling, const Lanes* position)
      : of_(rescaling),
        scratch_(6 * of_.scales.size() +
                     2 * (of_.exponents.size() + of_.cholesky.entries() + of_.latents.size() + 1),
                 1) {
    for (std::size_t k = 0; k < of_.scales.size(); ++k) {
      const Scale& scale = of_.scales[k];
      const Scale::Image image = scale.image(position[scale.coordinate]);
      plain_scales_[k] = image.plain;
      slopes_[k] = image.slope;
      log_jacobian_slopes_[k] = image.log_jacobian_slope;
      h_slopes_[k] = image.h_slope;
      h_[k] = image.h;
      if (scale.warp) scales_log_jacobian_ += log(image.slope);
    }
    for (std::size_t k = 0; k < of_.exponents.size(); ++k) {
      Lanes exponent = 0;
      for (const auto [i, weight] : of_.exponents[k]) exponent += weight * h_[i];
      factors_[k] = of_.exponents[k].empty() ? 1 : exp(exponent);
      scales_log_jacobian_ += of_.multiplied[k] * exponent;
    }
    for (const std::uint32_t k : of_.tying_factors) {
      factors_[k] = select(factors_[k] < kTightestTie, factors_[k], __builtin_nan(""));
    }
    const Lanes noise = factors_[of_.noise_factor];
    Lanes* entry = entries_;
    for (const double value : of_.likelihood) *entry++ = value * noise;
    for (const auto [at, factor, coefficient] : of_.priors) {
      entries_[at] += coefficient * factors_[factor];
    }
    of_.cholesky.factorise(entries_);
  }

  Lanes log_jacobian() const { return scales_log_jacobian_ + of_.cholesky.log_jacobian(entries_); }

  /// `plain` may be `position` itself.
  void to_plain(const Lanes* position, Lanes* plain) const {
    Lanes* x = x_;
    for (const Rescaling::Latent& latent : of_.latents) *x++ = position[latent.coordinate];
    of_.cholesky.to_x(entries_, x = x_);
    for (const auto& [i, reference, unit, factor] : of_.latents) {
      plain[i] = (reference + unit * *x++) * factors_[factor];
    }
    const Lanes* value = plain_scales_;
    for (const Scale& scale : of_.scales) plain[scale.coordinate] = *value++;
  }

  void latents_from_plain(Lanes* point) const {
    Lanes* x = x_;
    for (const auto& [i, reference, unit, factor] : of_.latents) {
      *x++ = (point[i] / factors_[factor] - reference) / unit;
    }
    of_.cholesky.to_z(entries_, x = x_);
    for (const Rescaling::Latent& latent : of_.latents) point[latent.coordinate] = *x++;
  }

  /// After `to_plain`: from the plain density's gradient at `plain` to the rescaled density's.
  void pull_back(const Lanes* plain, const Lanes* plain_gradient, Lanes* gradient) const {
    Lanes* const by_h = x_ + of_.latents.size() + 1;
    Lanes* const by_log_factor = by_h + of_.scales.size();
    Lanes* const by_entry = by_log_factor + of_.exponents.size();
    Lanes* const by_x = by_entry + of_.cholesky.entries();
    for (std::size_t k = 0; k < of_.exponents.size(); ++k) by_log_factor[k] = of_.multiplied[k];
    Lanes* out = by_x;
    for (const auto& [i, reference, unit, factor] : of_.latents) {
      *out++ = plain_gradient[i] * (unit * factors_[factor]);
      by_log_factor[factor] += plain_gradient[i] * plain[i];
    }
    of_.cholesky.pull_back(entries_, x_, out = by_x, by_entry);
    for (const Rescaling::Latent& latent : of_.latents) gradient[latent.coordinate] = *out++;

    Lanes by_noise = 0;
    const Lanes* adjoint = by_entry;
    for (const double value : of_.likelihood) by_noise += value * *adjoint++;
    by_log_factor[of_.noise_factor] += by_noise * factors_[of_.noise_factor];
    for (const auto [at, factor, coefficient] : of_.priors) {
      by_log_factor[factor] += coefficient * factors_[factor] * by_entry[at];
    }
    for (std::size_t k = 0; k < of_.scales.size(); ++k) by_h[k] = 0;
    for (std::size_t k = 0; k < of_.exponents.size(); ++k) {
      for (const auto [i, weight] : of_.exponents[k]) by_h[i] += weight * by_log_factor[k];
    }
    for (std::size_t k = 0; k < of_.scales.size(); ++k) {
      const std::size_t i = of_.scales[k].coordinate;
      gradient[i] =
          plain_gradient[i] * slopes_[k] + by_h[k] * h_slopes_[k] + log_jacobian_slopes_[k];
    }
  }

 private:
  const Rescaling& of_;
  /// Holds the arrays below, and then the adjoints of the last four.
  Scratch scratch_;
  Lanes* plain_scales_ = scratch_.points[0];
  Lanes* slopes_ = plain_scales_ + of_.scales.size();
  Lanes* log_jacobian_slopes_ = slopes_ + of_.scales.size();
  Lanes* h_slopes_ = log_jacobian_slopes_ + of_.scales.size();
  Lanes* h_ = h_slopes_ + of_.scales.size();
  Lanes* factors_ = h_ + of_.scales.size();
  Lanes* entries_ = factors_ + of_.exponents.size();
  Lanes* x_ = entries_ + of_.cholesky.entries();
  Lanes scales_log_jacobian_ = 0;
};

}  // namespace

void Rescaled::set_warp(std::size_t scale, std::optional<Warp> warp) {
  if (rescaling_) rescaling_->scales[scale].warp = std::move(warp);
}

void Rescaled::evaluate(const Points& positions, LaneValues* log_densities,
                        Points* gradients) const {
  if (!rescaling_) return plain_->evaluate(positions, log_densities, gradients);
  const Scratch point(dimension(), 1);
  const Scratch gradient(dimension(), 1);
  for (std::size_t group = 0; group < positions.groups(); ++group) {
    const Transform transform(*rescaling_, positions[group]);
    transform.to_plain(positions[group], point.points[0]);
    plain_->evaluate(point.points, log_densities != nullptr ? &point.values : nullptr,
                     gradients != nullptr ? &gradient.points : nullptr);
    if (log_densities != nullptr) {
      (*log_densities)[group] = point.values[0] + transform.log_jacobian();
    }
    if (gradients != nullptr) {
      transform.pull_back(point.points[0], gradient.points[0], (*gradients)[group]);
    }
  }
}

double Rescaled::operations() const {
  if (!rescaling_) return plain_->operations();
  // Forward and back: a product and a sum for each update, and more for each entry and root.
  const SparseCholesky& cholesky = rescaling_->cholesky;
  return plain_->operations() + static_cast<double>(6 * cholesky.updates() +
                                                    14 * cholesky.entries() + 30 * cholesky.size());
}

void Rescaled::to_plain(Points& points, LaneValues* log_jacobians) const {
  for (std::size_t group = 0; rescaling_ && group < points.groups(); ++group) {
    const Transform transform(*rescaling_, points[group]);
    transform.to_plain(points[group], points[group]);
    if (log_jacobians != nullptr) (*log_jacobians)[group] = transform.log_jacobian();
  }
}

void Rescaled::to_plain(std::span<double> point) const {
  Points group(dimension(), 1);
  group.write(0, point.data());
  to_plain(group, nullptr);
  group.read(0, point.data());
}

void Rescaled::from_plain(std::span<double> point) const {
  if (!rescaling_) return;
  for (const Scale& scale : rescaling_->scales) {
    point[scale.coordinate] = scale.preimage(point[scale.coordinate]);
  }
  Points group(dimension(), 1);
  group.write(0, point.data());
  Transform(*rescaling_, group[0]).latents_from_plain(group[0]);
  group.read(0, point.data());
}

void Rescaled::constrain(Points& points) const {
  to_plain(points, nullptr);
  plain_->constrain(points);
}

void Rescaled::unconstrain(const char* option, std::span<double> point) const {
  plain_->unconstrain(option, point);
  from_plain(point);
}

}  // namespace mhmc
