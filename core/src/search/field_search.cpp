#include "mhmc/field_search.hpp"

#include <algorithm>
#include <array>
#include <limits>
#include <utility>

#include "search/principal_planes.hpp"
#include "search/trial.hpp"
#include "validation.hpp"

namespace mhmc {
namespace {

constexpr std::size_t kChains = 8;
/// Far above the index of any chain of the run, so that the two share no random number.
constexpr std::size_t kFirstChain = 1'000'000'000;
constexpr std::size_t kBatches = 16;
/// Radians that the field turns the momentum in a trajectory. One turn is best on the mixture.
constexpr std::array<double, 5> kAngles{0, 2.5, 5, 10, 20};
/// Chains with this much ESS for each draw have little to gain.
constexpr double kMixesWell = 1.0 / 8;
/// Trials are noisy, so a field must win by this factor, twice.
constexpr double kClearGain = 1.5;
/// The No-U-Turn rule leaves a field less to mend, and a lesser margin let in fields that lose.
constexpr double kClearGainOnTrees = 3;
/// Scores within this factor count as the same.
constexpr double kTie = 0.7;

/// Trials take plain steps unless asked not to, so that a stored link finds the field that it did.
KernelSettings pilot_kernel(KernelSettings kernel) {
  kernel.adaptive_steps = kernel.adaptive_steps.value_or(false);
  return kernel;
}

SamplerSettings pilot_settings(SamplerSettings settings, std::size_t dimension) {
  if (settings.warmup == 0) {
    refuse("warmup", "is 0, so no field can be chosen. Give a warmup, or give a field.");
  }
  const std::vector<double> given = settings.init;
  settings.init.resize(given.size() > dimension ? kChains * dimension : given.size());
  for (std::size_t k = 0; k < settings.init.size(); ++k) {
    settings.init[k] = given[k % given.size()];
  }
  settings.kernel = pilot_kernel(settings.kernel);
  settings.kernel.dynamics.field = {};
  settings.chains = kChains;
  settings.first_chain = kFirstChain;
  settings.warmup = std::max(std::min<std::size_t>(settings.warmup, 100), settings.warmup / 5);
  settings.thin = 1;
  return settings;
}

/// A field wins if it raises the least ESS and slows no coordinate, or if it raises the ESS of the
/// features on average by far more than it lowers the least. The second case is a resonance, where
/// no proposal is rejected, beside a direction that is slow for other reasons.
bool beats(const Score& field, const Score& none, double margin) {
  const double gain = field.least / none.least;
  const double cost = none.least_offset / field.least_offset;
  const double overall = exp_of(field.mean_log - none.mean_log);
  return (gain > margin && cost < 1 / kTie) ||
         (overall > margin * std::max(1.0, cost) && cost < 2.5);
}

}  // namespace

/// A short probe without a field; then, if that mixes slowly, a trial of each angle; then the best
/// against no field once more, since the best of several noisy trials is biased upward.
class FieldSearch::Search {
 public:
  Search(const TargetPointer& target, const SamplerSettings& settings)
      : kernel_(pilot_kernel(settings.kernel)),
        batch_size_(std::clamp<std::size_t>(settings.warmup / 32, 4, 256)),
        pilot_(target, pilot_settings(settings, target->dimension())),
        planes_(*target),
        done_(target->dimension() == 1) {
    pilot_.schedule(batch_size());
  }

  bool resume(std::size_t budget) {
    if (done_ || !pilot_.resume(budget)) {
      return done_;
    }
    if (!features_) {
      features_.emplace(pilot_.draws());
    }
    if (trials_.empty()) {
      planes_.observe(pilot_.draws());
    }
    trial_.add(*features_, pilot_.draws());
    if (trial_.batches() == kBatches) {
      trials_.push_back(std::exchange(trial_, {}));
      plan_next_trial();
    }
    pilot_.schedule(batch_size());
    return done_;
  }

  const FieldChoice& choice() const { return choice_; }

 private:
  static constexpr std::size_t kFirstRetrial = 1 + kAngles.size();

  std::size_t batch_size() const { return trials_.empty() ? (batch_size_ + 3) / 4 : batch_size_; }
  Score score(std::size_t trial) const { return trials_[trial].score(trials_); }
  bool wins(std::size_t trial, std::size_t plain) const {
    return beats(score(trial), score(plain),
                 pilot_.statistics().tree ? kClearGainOnTrees : kClearGain);
  }

  void plan_next_trial() {
    const std::size_t next = trials_.size();
    if (next == 1) {
      done_ = score(0).least * trials_[0].steps_per_draw() > kMixesWell;
      pattern_ = planes_.couplings(pilot_.tuning(0).preconditioner);
    }
    if (next == kFirstRetrial) {
      best_ = best_angle();
      done_ = best_ == 0;
    }
    if (next == kFirstRetrial + 2) {
      done_ = true;
      if (wins(kFirstRetrial + 1, kFirstRetrial)) {
        choice_ = field_of(best_);
      }
    }
    if (!done_) {
      const double retrial_angle = next == kFirstRetrial ? 0 : best_;
      kernel_.dynamics.field =
          field_of(next < kFirstRetrial ? kAngles[next - 1] : retrial_angle).field;
      pilot_.set(kernel_);
    }
  }

  /// Among the fields with about the best least ESS, the one with the best ESS on average.
  double best_angle() const {
    double most = 0;
    for (std::size_t trial = 2; trial < kFirstRetrial; ++trial) {
      most = wins(trial, 1) ? std::max(most, score(trial).least) : most;
    }
    double angle = 0;
    double best = -std::numeric_limits<double>::infinity();
    for (std::size_t trial = 2; trial < kFirstRetrial; ++trial) {
      const Score own = score(trial);
      if (wins(trial, 1) && own.least > kTie * most && own.mean_log > best) {
        best = own.mean_log;
        angle = kAngles[trial - 1];
      }
    }
    return angle;
  }

  FieldChoice field_of(double angle) const {
    const Target& target = pilot_.target();
    const double g = angle / trials_[0].time_per_draw();
    if (pattern_.empty()) {
      return {target.field(g), g};
    }
    std::vector<Coupling> couplings = pattern_;
    for (Coupling& coupling : couplings) {
      coupling.strength *= g;
    }
    return {Field::from_couplings(target.dimension(), couplings), std::nullopt};
  }

  KernelSettings kernel_;
  std::size_t batch_size_;
  Sampler pilot_;
  PrincipalPlanes planes_;
  bool done_;
  std::optional<Features> features_;
  Trial trial_;
  /// The probe, one for each angle, and the two of the retrial.
  std::vector<Trial> trials_;
  std::vector<Coupling> pattern_;
  double best_ = 0;
  FieldChoice choice_;
};

FieldSearch::FieldSearch(const TargetPointer& target, const SamplerSettings& settings)
    : search_(std::make_unique<Search>(target, settings)) {}

FieldSearch::~FieldSearch() = default;

bool FieldSearch::resume(std::size_t budget) { return search_->resume(budget); }

const FieldChoice& FieldSearch::choice() const { return search_->choice(); }

FieldChoice choose_field(const TargetPointer& target, const SamplerSettings& settings) {
  FieldSearch search(target, settings);
  while (!search.resume(std::numeric_limits<std::size_t>::max())) {
  }
  return search.choice();
}

}  // namespace mhmc
