// The sampler.
#include <emscripten/bind.h>

#include <memory>

#include "convert.hpp"
#include "guard.hpp"

namespace mhmc::bindings {
namespace {

KernelSettings read_kernel(const Target& target, const val& spec) {
  return {read_dynamics(target, spec), number(spec, "stepSize"), count(spec, "steps"),
          number(spec, "jitter")};
}

std::unique_ptr<Sampler> open_sampler(const Model& model, const val& spec) {
  SamplerSettings settings;
  settings.kernel = read_kernel(*model.target, property(spec, "kernel"));
  settings.chains = count(spec, "chains");
  settings.first_chain = count(spec, "firstChain");
  settings.seed = seed(spec);
  settings.warmup = count(spec, "warmup");
  settings.thin = count(spec, "thin");
  settings.init = numbers(spec, "init");
  return std::make_unique<Sampler>(model.target, settings);
}

void set(Sampler& sampler, const val& kernel) {
  sampler.set(read_kernel(sampler.target(), kernel));
}

void schedule(Sampler& sampler, std::size_t draws) { sampler.schedule(draws); }

bool resume(Sampler& sampler, std::size_t budget) { return sampler.resume(budget); }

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
      .add("fieldSign", view(batch.field_sign))
      .add("accepted", view(batch.accepted))
      .add("divergent", view(batch.divergent))
      .done();
}

val step(Sampler& sampler, std::size_t subdivisions) {
  val result = val::array();
  for (const auto& [info, path, proposal_index, position] : sampler.step(subdivisions)) {
    result.call<void>("push", Record()
                                  .add("path", write_path(path))
                                  .add("startIndex", path.start_index)
                                  .add("proposalIndex", proposal_index)
                                  .add("position", position)
                                  .add("energyError", info.energy_error)
                                  .add("acceptance", info.acceptance)
                                  .add("stepSize", info.step_size)
                                  .add("steps", info.steps)
                                  .add("fieldSign", info.field_sign)
                                  .flag("accepted", info.accepted)
                                  .done());
  }
  return result;
}

val report(Sampler& sampler, std::size_t chain) {
  const Totals& totals = sampler.totals(chain);
  return Record()
      .add("transitions", static_cast<double>(totals.transitions))
      .add("accepted", static_cast<double>(totals.accepted))
      .add("divergences", static_cast<double>(totals.divergences))
      .add("gradientEvaluations", static_cast<double>(totals.gradient_evaluations))
      .done();
}

double progress(Sampler& sampler) { return static_cast<double>(sampler.progress()); }

}  // namespace

EMSCRIPTEN_BINDINGS(sampler) {
  emscripten::class_<Sampler>("Sampler")
      .function("set", kGuarded<set>)
      .function("schedule", kGuarded<schedule>)
      .function("resume", kGuarded<resume>)
      .function("draws", kGuarded<draws>)
      .function("step", kGuarded<step>)
      .function("report", kGuarded<report>)
      .function("progress", kGuarded<progress>);
  emscripten::function("openSampler", kGuarded<open_sampler>);
}

}  // namespace mhmc::bindings
