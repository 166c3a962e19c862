// The sampler.
#include <memory>
#include <optional>
#include <string>

#include "convert.hpp"
#include "guard.hpp"

namespace mhmc::bindings {
namespace {

struct Run : Sampler {
  using Sampler::Sampler;
  std::optional<RunningMoments> moments;
};

KernelSettings read_kernel(const Target& target, const val& spec) {
  KernelSettings kernel{read_dynamics(target, spec)};
  if (has(spec, "stepSize")) {
    kernel.step_size = number(spec, "stepSize");
  }
  if (has(spec, "steps")) {
    kernel.steps = count(spec, "steps");
  }
  kernel.name = property(spec, "name").as<std::string>();
  kernel.jitter = number(spec, "jitter");
  kernel.persistence = number(spec, "persistence");
  kernel.tempering = number(spec, "tempering");
  kernel.max_depth = count(spec, "maxDepth");
  return kernel;
}

Metric read_metric(const val& spec) {
  const auto name = property(spec, "metric").as<std::string>();
  if (name == "unit") {
    return Metric::kUnit;
  }
  if (name == "auto") {
    return Metric::kAuto;
  }
  return name == "dense" ? Metric::kDense : Metric::kDiagonal;
}

SamplerSettings read_settings(const Model& model, const val& spec) {
  SamplerSettings settings;
  settings.kernel = read_kernel(*model.target, property(spec, "kernel"));
  settings.chains = count(spec, "chains");
  settings.first_chain = count(spec, "firstChain");
  settings.seed = seed(spec);
  settings.warmup = count(spec, "warmup");
  settings.thin = count(spec, "thin");
  settings.init = numbers(spec, "init");
  settings.metric = read_metric(spec);
  settings.target_acceptance = number(spec, "targetAcceptance");
  return settings;
}

std::unique_ptr<Run> open_sampler(const Model& model, const val& spec) {
  return std::make_unique<Run>(model.target, read_settings(model, spec));
}

std::unique_ptr<FieldSearch> open_search(const Model& model, const val& spec) {
  return std::make_unique<FieldSearch>(model.target, read_settings(model, spec));
}

bool resume_search(FieldSearch& search, std::size_t budget) { return search.resume(budget); }

val choice(FieldSearch& search) {
  const auto& [field, strength] = search.choice();
  return strength ? val(*strength) : copy(field.matrix().values);
}

void set(Run& sampler, const val& kernel) { sampler.set(read_kernel(sampler.target(), kernel)); }

void schedule(Run& sampler, std::size_t draws) { sampler.schedule(draws); }

bool resume(Run& sampler, std::size_t budget) { return sampler.resume(budget); }

val draws(Run& sampler) {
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

void schedule_step(Run& sampler, std::size_t subdivisions) { sampler.schedule_step(subdivisions); }

val transitions(Run& sampler) {
  val result = val::array();
  for (const auto& [info, path, proposal_index, position] : sampler.transitions()) {
    result.call<void>("push", Record()
                                  .add("path", write_path(path))
                                  .add("order", path.order)
                                  .add("stop", static_cast<double>(info.stop_reason))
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

val outline(Run& sampler, const val& request) {
  const OutlineSettings settings{sampler.tuning(0).preconditioner,
                                 number(request, "stepSize"),
                                 sampler.statistics().gradient,
                                 {count(request, "i"), count(request, "j")},
                                 number(request, "share")};
  return copy(proposal_outline(sampler.target(), settings, numbers(request, "start")));
}

val report(Run& sampler, std::size_t chain) {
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
      .add("acceptanceSum", totals.acceptance_sum)
      .add("flatCoordinate",
           totals.flat_coordinate ? val(*totals.flat_coordinate) : val::undefined())
      .flag("tree", sampler.statistics().tree)
      .flag("failedWarmup", totals.failed_warmup)
      .add("stepSize", step_size)
      .add("preconditioner", f.entries())
      .flag("dense", f.is_dense())
      .done();
}

// A segment crosses the boundary as its four numbers.
static_assert(sizeof(Segment) == 4 * sizeof(double));

val accumulate(Run& sampler, std::size_t total) {
  const Draws& batch = sampler.draws();
  if (!sampler.moments) {
    sampler.moments.emplace(batch.chains, batch.dimension, total);
  }
  sampler.moments->add(batch);
  const std::vector<Segment>& segments = sampler.moments->segments();
  return val(emscripten::typed_memory_view(4 * segments.size(),
                                           reinterpret_cast<const double*>(segments.data())));
}

val summarise(const val& array) {
  const std::vector<double> values = numbers(array);
  std::vector<Segment> segments;
  for (std::size_t at = 0; at + 3 < values.size(); at += 4) {
    segments.push_back({values[at], values[at + 1], values[at + 2], values[at + 3]});
  }
  const MomentSummary summary = summarise_segments(segments);
  return Record()
      .add("mean", summary.mean)
      .add("sd", summary.sd)
      .add("mcseMean", summary.mcse_mean)
      .add("essBulk", summary.ess)
      .add("rhat", summary.rhat)
      .done();
}

val acceptances(const val& energy_errors) {
  std::vector<double> values = numbers(energy_errors);
  for (double& value : values) {
    value = acceptance_of(value)[0];
  }
  return copy(values);
}

double progress(Run& sampler) { return static_cast<double>(sampler.progress()); }

}  // namespace

EMSCRIPTEN_BINDINGS(sampler) {
  bind<set>("Sampler.set");
  bind<schedule>("Sampler.schedule");
  bind<resume>("Sampler.resume");
  bind<draws>("Sampler.draws");
  bind<schedule_step>("Sampler.scheduleStep");
  bind<transitions>("Sampler.transitions");
  bind<outline>("Sampler.outline");
  bind<accumulate>("Sampler.accumulate");
  bind<report>("Sampler.report");
  bind<progress>("Sampler.progress");
  bind<destroy<Run>>("Sampler.delete");
  bind<resume_search>("FieldSearch.resume");
  bind<choice>("FieldSearch.choice");
  bind<destroy<FieldSearch>>("FieldSearch.delete");
  bind<open_search>("openFieldSearch");
  bind<summarise>("summariseSegments");
  bind<acceptances>("acceptances");
  bind<open_sampler>("openSampler");
}

}  // namespace mhmc::bindings
