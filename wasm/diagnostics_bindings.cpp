// Diagnostics of draws that JavaScript holds. The shapes are in web/engine/diagnostics-types.ts.
#include <emscripten/bind.h>

#include <memory>

#include "convert.hpp"
#include "guard.hpp"
#include "mhmc/diagnostics.hpp"

namespace mhmc::bindings {
namespace {

val diagnose_chains(const val& request) {
  const Diagnostics found = diagnose(numbers(request, "values"), count(request, "chains"));
  return Record()
      .add("mean", found.mean)
      .add("sd", found.sd)
      .add("q5", found.q5)
      .add("q50", found.q50)
      .add("q95", found.q95)
      .add("mcseMean", found.mcse_mean)
      .add("essBulk", found.ess_bulk)
      .add("essTail", found.ess_tail)
      .add("essRaw", found.ess_raw)
      .add("rhat", found.rhat)
      .done();
}

val autocorrelate(const val& request) {
  return copy(autocorrelation(numbers(request, "values"), count(request, "chains"),
                              count(request, "maxLag")));
}

Moments read_moments(const val& source, std::size_t dimension) {
  if (has(source, "columns")) return moments_of(numbers(source, "columns"), dimension);
  return {numbers(source, "mean"), {dimension, numbers(source, "covariance")}};
}

val mmd(const val& request) {
  const std::size_t dimension = count(request, "dimension");
  return val(quadratic_mmd(read_moments(property(request, "draws"), dimension),
                           read_moments(property(request, "reference"), dimension)));
}

val write_least(const LeastEss& found) {
  return Record()
      .add("ess", found.ess)
      .add("coordinate", static_cast<double>(found.coordinate))
      .add("squared", val(found.squared))
      .done();
}

val least_of_chains(const val& request) {
  return write_least(least_ess(numbers(request, "values"), count(request, "chains")));
}

std::unique_ptr<RunningLeastEss> open_ess(const val& request) {
  return std::make_unique<RunningLeastEss>(count(request, "dimension"));
}
void add_to_ess(RunningLeastEss& ess, const val& rows) { ess.add(numbers(rows)); }
val read_ess(RunningLeastEss& ess) { return write_least(ess.read()); }

}  // namespace

EMSCRIPTEN_BINDINGS(diagnostics) {
  bind<diagnose_chains>("diagnose");
  bind<least_of_chains>("leastEss");
  bind<autocorrelate>("autocorrelation");
  bind<mmd>("mmd");
  bind<open_ess>("openRunningEss");
  bind<add_to_ess>("RunningEss.add");
  bind<read_ess>("RunningEss.read");
  bind<destroy<RunningLeastEss>>("RunningEss.delete");
  emscripten::constant("divergentEnergyError", kDivergentEnergyError);
}

}  // namespace mhmc::bindings
