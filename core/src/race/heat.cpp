#include "race/heat.hpp"

#include <algorithm>
#include <cmath>
#include <span>
#include <utility>

#include "kernels/kernel.hpp"
#include "math/algebra.hpp"
#include "math/decimal.hpp"
#include "validation.hpp"

namespace mhmc {
namespace {

/// About a second and a half of one core. A costly target still gets a million evaluations.
constexpr double kSearchOperations = 7e9;
constexpr double kFewestEvaluations = 1e6;
constexpr std::size_t kMostSearches = 3;
/// What follows the search may cost these shares of its budget. A scored run stops at this ESS.
constexpr double kPlayOffShare = 0.4;
constexpr double kScoreShare = 0.4;
constexpr double kScoreEss = 16'000;
constexpr std::size_t kPacingRuns = 3;
constexpr double kMostOvertime = 10;
/// Each run has chains of its own, and so fresh random numbers. The pilot's are those of run 0.
constexpr std::size_t kFirstScoredRun = 1;
constexpr std::size_t kFirstPlayOffRun = 100;
constexpr std::size_t kFirstSearchRun = 1000;
/// Chains with fewer effective draws each have not mixed.
constexpr double kLeastEssPerChain = 2;
constexpr double kLeastWantedEss = 10 * kLeastEssPerChain * kRaceChains;

constexpr double kStandardErrors = 3;
/// The sd of the best that a search finds, from seed to seed, as a share of it.
constexpr double kSearchError = 0.02;

/// Scored runs that diverged, and disagree by more than this share, had a chain stuck in a tail.
constexpr double kUnsteadyError = 0.08;
constexpr std::size_t kMostRetreats = 3;

/// Averages the cost of an effective draw, and not its inverse, since errors add as variances. A
/// run in which a chain stuck then counts in full.
Efficiency efficiency_of(std::span<const Yield> runs) {
  const auto count = static_cast<double>(runs.size());
  RunningCovariance costs(runs.front().ess.size(), false);
  for (const Yield& run : runs) {
    if (run.least_ess() < kLeastEssPerChain * kRaceChains) return {};
    std::vector<double> cost = run.ess;
    for (double& value : cost) value = run.evaluations / value;
    costs.add(cost);
  }
  std::size_t worst = 0;
  for (std::size_t k = 0; k < runs.front().ess.size(); ++k) {
    if (costs.mean(k) > costs.mean(worst)) worst = k;
  }
  const double value = 1000 / costs.mean(worst);
  return {value, value * std::sqrt(costs(worst, worst) / (count - 1)) / costs.mean(worst)};
}

}  // namespace

bool is_ahead(const Efficiency& a, const Efficiency& b, bool was_searched) {
  const double search_error = was_searched ? kSearchError * b.value : 0;
  const double variance = a.standard_error * a.standard_error +
                          b.standard_error * b.standard_error + search_error * search_error;
  return a.value - b.value > kStandardErrors * std::sqrt(variance);
}

Heat::Heat(TargetPointer target, Course course, HeatSettings settings)
    : target_(std::move(target)),
      course_(std::move(course)),
      settings_(std::move(settings)),
      budget_(settings_.effort *
              std::max(kSearchOperations, kFewestEvaluations * target_->operations())) {
  require_positive("effort", settings_.effort);
  Preconditioner& f = settings_.kernel.dynamics.preconditioner;
  if (f.dimension() == 0) f = course_.preconditioner;
  // Gibbs moves along the axes, so it takes each coordinate's scale from a dense F.
  if (settings_.kernel.name == "gibbs" && f.is_dense()) {
    f = Preconditioner::diagonal(row_lengths({f.dimension(), f.entries()}));
  }
  result_.preconditioner = f;
  if (settings_.kernel.step_size) {
    begin_scored_run();
    return;
  }
  begin_search();
}

bool Heat::resume(std::size_t budget) {
  if (!measurement_ || !measurement_->resume(budget)) return !measurement_;
  const Yield yield = measurement_->yield();
  measurement_.reset();
  search_ ? end_trial(yield) : end_scored_run(yield);
  return !measurement_;
}

double Heat::fraction_done() const {
  if (retreats_ > 0) return 1;
  const double scored = static_cast<double>(runs_.size()) / (kPacingRuns + kScoredRuns);
  if (search_ && settings_.finalists.empty()) {
    const double searched = static_cast<double>(searches_ - 1) + search_->fraction_done();
    return std::min(1.0, std::max(searched / kMostSearches, spent_ / budget_));
  }
  if (settings_.finalists.empty()) return scored;
  return (search_ ? search_->fraction_done() : 1 + scored) / 2;
}

void Heat::begin_search() {
  // Each kind of HMC searches by its own numbers, so that together they try more.
  const std::size_t index = kMostSearches * static_cast<std::size_t>(settings_.extra) + searches_++;
  search_.emplace(settings_.kernel, settings_.extra, course_,
                  Random(settings_.seed, index, Stream::kSurvey), settings_.finalists);
  begin_trial();
}

void Heat::begin_trial() {
  apply(search_->next());
  const bool is_play_off = !settings_.finalists.empty();
  const std::size_t run = (is_play_off ? kFirstPlayOffRun : kFirstSearchRun) + trials_++;
  measure(run, search_->share() * (is_play_off ? kPlayOffShare : 1) * budget_,
          search_->wanted_ess());
}

void Heat::end_trial(const Yield& yield) {
  pace_ = std::max(pace_, yield.least_ess() / yield.operations);
  spent_ += yield.operations;
  if (search_->record(yield)) return begin_trial();
  for (const Candidate& found : search_->finalists()) result_.finalists.push_back(found);
  if (settings_.finalists.empty()) {
    // One search can miss a narrow resonance, so what is left of the budget buys another.
    const auto done = static_cast<double>(searches_);
    if (searches_ < kMostSearches && spent_ / done * (done + 1) < budget_) begin_search();
    return;
  }
  apply(result_.finalists.front());
  search_.reset();
  begin_scored_run();
}

void Heat::begin_scored_run() {
  if (runs_.empty()) {
    // So the score depends on the settings alone, and not on how they were found.
    pace_ = 0;
    bias_test_ = BiasTest::of(*target_, settings_.seed);
  }
  // Each pacing run is a quarter as long as the next.
  double length = 1;
  for (std::size_t run = runs_.size(); run < kPacingRuns; ++run) length /= 4;
  double operations = length * kScoreShare * budget_ / kScoredRuns;
  // A slow sampler runs longer, if that will let it mix.
  const double needed = kLeastWantedEss / 3 / pace_;
  if (length == 1 && needed < 2 * kMostOvertime * operations) {
    operations = std::clamp(needed, operations, kMostOvertime * operations);
  }
  const std::size_t run = retreats_ * (kPacingRuns + kScoredRuns) + runs_.size();
  measure(kFirstScoredRun + run, operations, length * kScoreEss);
}

void Heat::end_scored_run(const Yield& yield) {
  runs_.push_back(yield);
  if (runs_.size() <= kPacingRuns) {
    pace_ = yield.least_ess() / yield.operations;
  } else if (bias_test_) {
    bias_test_->add(sampler_->draws());
  }
  runs_.size() < kPacingRuns + kScoredRuns ? begin_scored_run() : finish();
}

void Heat::measure(std::size_t run, double most_operations, double wanted_ess) {
  const std::size_t size = kRaceChains * target_->dimension();
  const double* starts = &course_.starts[run % kScoredRuns * size];
  const SamplerSettings settings{.kernel = settings_.kernel,
                                 .chains = kRaceChains,
                                 .first_chain = run * kRaceChains,
                                 .seed = settings_.seed,
                                 .init = {starts, starts + size}};
  sampler_ = std::make_unique<Sampler>(target_, settings);
  const double enough = std::clamp(settings_.effort * wanted_ess, kLeastWantedEss,
                                   most_measurable_ess(target_->dimension()));
  const double operations = std::min(most_operations, pace_ > 0 ? enough / pace_ : most_operations);
  measurement_.emplace(*sampler_, kRaceChains,
                       Allowance{operations, pace_ > 0 ? pace_ * operations : enough});
}

void Heat::apply(const Candidate& candidate) {
  KernelSettings& kernel = settings_.kernel;
  kernel.step_size = candidate.step_size;
  if (kernel.steps) kernel.steps = static_cast<std::size_t>(candidate.steps);
  kernel.jitter = candidate.jitter;
  kernel.tempering = candidate.tempering;
  kernel.dynamics.field = candidate.field == 0 ? Field{} : target_->field(candidate.field);
}

void Heat::finish() {
  const std::span<const Yield> scored = std::span(runs_).subspan(kPacingRuns);
  Yield total;
  for (const Yield& run : scored) total.add(run);
  result_.efficiency = efficiency_of(scored);
  result_.divergent = total.divergences / total.transitions;
  if (bias_test_) result_.biased = bias_test_->is_biased();

  // The search can miss a tail that its trials were too short to reach. Shorter steps cure that.
  const auto [value, error] = result_.efficiency;
  const bool stuck = total.divergences > 0 && error >= kUnsteadyError * value;
  if (!stuck || result_.finalists.empty() || retreats_ == kMostRetreats) return;
  Candidate& best = result_.finalists.front();
  best.step_size = round_to_digits(0.9 * best.step_size, 3);
  if (settings_.kernel.steps) best.steps = std::round(best.steps / 0.9);
  apply(best);
  ++retreats_;
  runs_.clear();
  begin_scored_run();
}

}  // namespace mhmc
