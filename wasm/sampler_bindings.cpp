// The sampler, its search for a field, and the running moments of its draws.
#include <memory>
#include <string>

#include "convert.hpp"
#include "guard.hpp"

namespace mhmc::bindings {
namespace {

std::unique_ptr<Sampler> open_sampler(const OpenTarget& opened, const val& spec) {
  return std::make_unique<Sampler>(opened.target, read_settings(opened, spec));
}

std::unique_ptr<FieldSearch> open_search(const OpenTarget& opened, const val& spec) {
  return std::make_unique<FieldSearch>(opened.target, read_settings(opened, spec));
}

val choice(FieldSearch& search) {
  const auto& [field, strength] = search.choice();
  return strength ? val(*strength) : copy(field.matrix().values);
}

void set(Sampler& sampler, const val& kernel) {
  sampler.set(read_kernel(sampler.target(), kernel));
}

val draws(Sampler& sampler) {
  const Draws& batch = sampler.draws();
  return Record()
      .add("positions", view(batch.positions))
      .add("logDensity", view(batch.log_density))
      .add("energy", view(batch.energy))
      .add("energyError", view(batch.energy_error))
      .add("acceptance", view(batch.acceptance))
      .add("stepSize", view(batch.step_size))
      .add("steps", view(batch.steps))
      .add("treeDepth", view(batch.tree_depth))
      .add("fieldSign", view(batch.field_sign))
      .add("accepted", view(batch.accepted))
      .add("divergent", view(batch.divergent))
      .done();
}

val transitions(Sampler& sampler) {
  val result = val::array();
  for (const auto& [info, path, proposal_index, position] : sampler.transitions()) {
    result.call<void>("push", Record()
                                  .add("path", write_path(path))
                                  .add("order", path.order)
                                  .add("parts", path.parts)
                                  .add("stop", val(info.stop_reason))
                                  .add("startIndex", path.start_index)
                                  .add("proposalIndex", proposal_index)
                                  .add("position", position)
                                  .add("logDensity", info.log_density)
                                  .add("energy", info.energy)
                                  .add("energyError", info.energy_error)
                                  .add("acceptance", info.acceptance)
                                  .add("stepSize", info.step_size)
                                  .add("steps", info.steps)
                                  .add("treeDepth", info.tree_depth)
                                  .add("fieldSign", info.field_sign)
                                  .flag("accepted", info.accepted)
                                  .done());
  }
  return result;
}

val outline(Sampler& sampler, const val& request) {
  const OutlineSettings settings{sampler.tuning(0).preconditioner,
                                 number(request, "stepSize"),
                                 sampler.statistics().gradient,
                                 {count(request, "i"), count(request, "j")},
                                 number(request, "share")};
  return copy(proposal_outline(sampler.target(), settings, numbers(request, "start")));
}

val report(Sampler& sampler, std::size_t chain) {
  const Totals totals = sampler.totals(chain);
  const auto [step_size, f] = sampler.tuning(chain);
  return Record()
      .add("transitions", static_cast<double>(totals.transitions))
      .add("accepted", static_cast<double>(totals.accepted))
      .add("divergences", static_cast<double>(totals.divergences))
      .add("gradientEvaluations", static_cast<double>(totals.gradient_evaluations))
      .add("densityEvaluations", static_cast<double>(totals.density_evaluations))
      .add("depthLimitHits", static_cast<double>(totals.depth_limit_hits))
      .add("failedSolves", static_cast<double>(totals.failed_solves))
      .add("wallHits", static_cast<double>(totals.wall_hits))
      .add("operations", sampler.operations(chain))
      .add("acceptanceSum", totals.acceptance_sum)
      .add("flatCoordinate",
           totals.flat_coordinate ? val(*totals.flat_coordinate) : val::undefined())
      .flag("tree", sampler.statistics().tree)
      .flag("rescaled", sampler.is_rescaled())
      .flag("adaptiveSteps", totals.adaptive_steps)
      .flag("denseMetric", totals.dense_metric)
      .flag("failedWarmup", totals.failed_warmup)
      .add("meanLogDensity", totals.warmup_level.mean)
      .add("sdLogDensity", totals.warmup_level.sd)
      .add("stepSize", step_size)
      .add("preconditioner", f.entries())
      .flag("dense", f.is_dense())
      .done();
}

std::unique_ptr<RunningMoments> open_moments(std::size_t chains, std::size_t dimension,
                                             std::size_t draws) {
  return std::make_unique<RunningMoments>(chains, dimension, draws);
}

void add_draws(RunningMoments& moments, const Sampler& sampler) { moments.add(sampler.draws()); }

// A segment crosses the boundary as its four numbers.
static_assert(sizeof(Segment) == 4 * sizeof(double));

val copy_segments(const RunningMoments& moments) {
  const auto* first = reinterpret_cast<const double*>(moments.segments().data());
  return copy(std::vector<double>(first, first + 4 * moments.segments().size()));
}

/// The running moments of one coordinate whose draws were held.
val segments_of_draws(const val& values, std::size_t chains) {
  Draws held;
  held.positions = numbers(values);
  held.chains = chains;
  held.count = held.positions.size() / chains;
  held.dimension = 1;
  RunningMoments moments(chains, 1, held.count);
  moments.add(held);
  return copy_segments(moments);
}

std::size_t affordable(const val& cost) {
  return affordable_thin({number(cost, "operations"), count(cost, "chains"), count(cost, "warmup"),
                          count(cost, "draws"), count(cost, "thin")});
}

MixingVerdict judge(const val& values, std::size_t chains, std::size_t thin, std::size_t most_thin,
                    bool has_adaptive_steps) {
  return judge_mixing(numbers(values), chains, thin, most_thin, has_adaptive_steps);
}

MomentSummary summarise(const val& array) {
  const std::vector<double> values = numbers(array);
  std::vector<Segment> segments;
  for (std::size_t at = 0; at + 3 < values.size(); at += 4) {
    segments.push_back({values[at], values[at + 1], values[at + 2], values[at + 3]});
  }
  return summarise_segments(segments);
}

val acceptances(const val& energy_errors) {
  std::vector<double> values = numbers(energy_errors);
  for (double& value : values) {
    value = acceptance_of(value)[0];
  }
  return copy(values);
}

double progress(Sampler& sampler) { return static_cast<double>(sampler.progress()); }

}  // namespace

EMSCRIPTEN_BINDINGS(sampler) {
  emscripten::enum_<Metric>("Metric")
      .value("unit", Metric::kUnit)
      .value("diagonal", Metric::kDiagonal)
      .value("dense", Metric::kDense)
      .value("auto", Metric::kAuto)
      .value("dense-unless-rescaled", Metric::kDenseUnlessRescaled);
  emscripten::enum_<StopReason>("StopReason")
      .value("none", StopReason::kNone)
      .value("u-turn", StopReason::kUTurn)
      .value("subtree-u-turn", StopReason::kSubtreeUTurn)
      .value("divergence", StopReason::kDivergence)
      .value("max-depth", StopReason::kMaxDepth)
      .value("irreversible", StopReason::kIrreversible);
  emscripten::enum_<MixingVerdict>("MixingVerdict")
      .value("mixed", MixingVerdict::kMixed)
      .value("unmixed", MixingVerdict::kUnmixed)
      .value("hopeless", MixingVerdict::kHopeless);
  emscripten::value_object<MomentSummary>("MomentSummary")
      .field("mean", &MomentSummary::mean)
      .field("sd", &MomentSummary::sd)
      .field("mcseMean", &MomentSummary::mcse_mean)
      .field("essBulk", &MomentSummary::ess)
      .field("rhat", &MomentSummary::rhat);
  emscripten::class_<Sampler>("Sampler")
      .constructor(kGuarded<open_sampler>)
      .function("set", kGuarded<set>)
      .function("setThin", kGuarded<&Sampler::set_thin>)
      .function("schedule", kGuarded<&Sampler::schedule>)
      .function("scheduleStep", kGuarded<&Sampler::schedule_step>)
      .function("resume", kGuarded<&Sampler::resume>)
      .function("draws", kGuarded<draws>)
      .function("transitions", kGuarded<transitions>)
      .function("outline", kGuarded<outline>)
      .function("report", kGuarded<report>)
      .function("progress", kGuarded<progress>);
  emscripten::class_<FieldSearch>("FieldSearch")
      .constructor(kGuarded<open_search>)
      .function("resume", kGuarded<&FieldSearch::resume>)
      .function("choice", kGuarded<choice>);
  emscripten::class_<RunningMoments>("RunningMoments")
      .constructor(kGuarded<open_moments>)
      .function("add", kGuarded<add_draws>)
      .function("segments", kGuarded<copy_segments>);
  emscripten::function("summariseSegments", kGuarded<summarise>);
  emscripten::function("segmentsOfDraws", kGuarded<segments_of_draws>);
  emscripten::function("affordableThin", kGuarded<affordable>);
  emscripten::function("judgeMixing", kGuarded<judge>);
  emscripten::function("acceptances", kGuarded<acceptances>);
}

}  // namespace mhmc::bindings
