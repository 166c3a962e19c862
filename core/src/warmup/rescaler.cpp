#include "warmup/rescaler.hpp"

#include <cmath>

#include "mhmc/error.hpp"
#include "mhmc/starting_point.hpp"

namespace mhmc {
namespace {

constexpr int kMaxExpansions = 8;
/// A climb that ends with a mean z^2 below this confirms the expansion.
constexpr double kConfirmingSquare = 0.1;
/// Unless it has changed a log scale by more than this.
constexpr double kFarScale = 2;

/// Factorising may cost several times as much as the model's own gradient, since it saves more
/// gradients than that.
std::size_t most_updates(const Target& plain) {
  return 20'000 + static_cast<std::size_t>(plain.operations());
}

/// Whether the plain coordinates are already about as good, as centred effects with much data are.
/// Then, with each scale two sds to either side, typical points land within one sd in all of where
/// a diagonal F would put them.
bool changes_little(const Rescaled& target, const Summit& summit) {
  const Rescaling& rescaling = *target.rescaling();
  Random random(0);
  for (const Scale& scale : rescaling.scales) {
    Points z(target.dimension(), 1, 0);
    for (const Rescaling::Latent& latent : rescaling.latents) {
      z[0][latent.coordinate] =
          (random.uniform() < 0.5 ? 1 : -1) * Lanes(detail::Pack{1, -1}, detail::Pack{1, -1});
    }
    const std::size_t h = scale.coordinate;
    z[0][h] = summit.centre[h] + summit.scales[h] * Lanes(detail::Pack{2, 2}, detail::Pack{-2, -2});
    Points plain = z;
    target.to_plain(plain, nullptr);
    Lanes squares = 0;
    for (const auto& [i, reference, unit, factor] : rescaling.latents) {
      squares += square((plain[0][i] - reference) / unit - z[0][i]);
    }
    if (any(~(squares < 1))) return false;
  }
  return !rescaling.scales.empty();
}

}  // namespace

std::unique_ptr<Rescaler> Rescaler::of(const TargetPointer& plain) {
  const Hierarchy* hierarchy = plain->hierarchy();
  return hierarchy == nullptr ? nullptr : std::make_unique<Rescaler>(plain, *hierarchy);
}

Rescaler::Rescaler(const TargetPointer& plain, const Hierarchy& hierarchy)
    : target_(std::make_shared<Rescaled>(plain)), hierarchy_(hierarchy) {}

bool Rescaler::resume(std::size_t& budget) {
  if (!has_begun_) begin();
  for (; climb_ || expander_ || warp_fit_; --budget) {
    if (budget == 0) return false;
    if (climb_) {
      if (climb_->step()) end_climb();
    } else if (expander_) {
      if (expander_->step()) end_expansion();
    } else if (warp_fit_->step()) {
      end_warp();
    }
  }
  return true;
}

void Rescaler::place(Chains& chains, bool has_random_start) const {
  if (!target_->rescaling()) return;
  Phase& phase = chains.phase;
  std::vector<double> point(target_->dimension());
  for (std::size_t lane = 0; !has_random_start && lane < chains.size(); ++lane) {
    phase.position.read(lane, point.data());
    target_->from_plain(point);
    phase.position.write(lane, point.data());
  }
  phase.evaluate(*target_);
  for (std::size_t lane = 0; lane < chains.size(); ++lane) {
    if (std::isfinite(phase.log_density.at(lane)) && phase.gradient.is_finite(lane)) continue;
    phase.position.write(lane, summit_.data());
  }
  phase.evaluate(*target_);
}

void Rescaler::begin() {
  has_begun_ = true;
  Random random(0);
  try {
    climb_.emplace(*target_, find_start(*target_, random).position, 0, 0, false);
  } catch (const Error&) {
    // Only the user's init is inside the support, and the chains can run from there unrescaled.
  }
}

void Rescaler::end_climb() {
  const Summit reached = climb_->summit();
  std::vector<double> summit = reached.centre;
  if (widths_.empty()) widths_ = reached.scales;
  climb_.reset();
  if (const std::optional<Rescaling>& rescaling = target_->rescaling()) {
    double squares = 0;
    for (const Rescaling::Latent& z : rescaling->latents)
      squares += summit[z.coordinate] * summit[z.coordinate];
    bool confirms = squares <= kConfirmingSquare * static_cast<double>(rescaling->latents.size());
    for (const Scale& h : rescaling->scales) {
      confirms &= std::abs(summit[h.coordinate]) < kFarScale;
    }
    if (confirms && changes_little(*target_, reached)) return target_->set(std::nullopt);
    if (confirms) {
      summit_ = summit;
      for (const Scale& h : rescaling->scales) {
        unwarped_sds_.push_back(reached.scales[h.coordinate]);
      }
      return begin_warp();
    }
  }
  target_->to_plain(summit);
  expander_.emplace(target_->plain(), hierarchy_, summit, widths_);
}

void Rescaler::end_expansion() {
  const Expansion& expansion = expander_->result();
  if (auto rescaling = rescaling_from(expansion, hierarchy_, most_updates(target_->plain()))) {
    target_->set(std::move(*rescaling));
    for (std::size_t i = 0; i < widths_.size(); ++i) {
      const double curvature = expansion.curvature[i][0].value;
      if (curvature > 0) widths_[i] = 1 / std::sqrt(curvature);
    }
    // The origin is one step of Newton's method from the summit, and such a step can overshoot.
    std::vector<double> summit = expansion.point;
    target_->from_plain(summit);
    Points starts(summit.size(), 1, 0);
    LaneValues log_densities(1);
    starts.write(1, summit.data());
    target_->evaluate(starts, &log_densities, nullptr);
    if (log_densities.at(0) >= log_densities.at(1)) starts.read(0, summit.data());
    summit_ = summit;
    if (++expansions_ < kMaxExpansions) climb_.emplace(*target_, summit, 0, 0, false);
  }
  expander_.reset();
}

void Rescaler::begin_warp() {
  const std::optional<Rescaling>& rescaling = target_->rescaling();
  if (!rescaling || unwarped_sds_.empty()) return;
  const Scale& scale = rescaling->scales[unwarped_sds_.size() - 1];
  warp_fit_.emplace(*target_, summit_, scale.coordinate, unwarped_sds_.back());
}

void Rescaler::end_warp() {
  unwarped_sds_.pop_back();
  target_->to_plain(summit_);
  target_->set_warp(unwarped_sds_.size(), warp_fit_->result());
  target_->from_plain(summit_);
  warp_fit_.reset();
  begin_warp();
}

}  // namespace mhmc
