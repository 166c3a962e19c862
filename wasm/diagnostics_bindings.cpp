// Diagnostics of draws that JavaScript holds. The shapes are in web/engine/diagnostics-types.ts.
#include <emscripten/bind.h>

#include <algorithm>
#include <cmath>
#include <memory>

#include "convert.hpp"
#include "diagnostics/ranks.hpp"
#include "guard.hpp"
#include "mhmc/diagnostics.hpp"

namespace mhmc::bindings {
namespace {

Diagnostics diagnose_chains(const val& request) {
  return diagnose(numbers(request, "values"), count(request, "chains"));
}

val quantiles(const val& request) {
  const std::vector<double> values = numbers(request, "values");
  const std::vector<double> probabilities = numbers(request, "probabilities");
  const std::size_t width = count(request, "width");
  std::vector<double> column(values.size() / width);
  std::vector<double> found(probabilities.size() * width, std::nan(""));
  for (std::size_t k = 0; k < width && !column.empty(); ++k) {
    for (std::size_t row = 0; row < column.size(); ++row) column[row] = values[row * width + k];
    if (!std::all_of(column.begin(), column.end(), [](double x) { return std::isfinite(x); }))
      continue;
    const diagnostics::Ranks ranks(column);
    for (std::size_t n = 0; n < probabilities.size(); ++n)
      found[n * width + k] = ranks.quantile(std::clamp(probabilities[n], 0.0, 1.0));
  }
  return copy(found);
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

LeastEss least_of_chains(const val& request) {
  return least_ess(numbers(request, "values"), count(request, "chains"));
}

std::unique_ptr<RunningLeastEss> open_ess(std::size_t dimension) {
  return std::make_unique<RunningLeastEss>(dimension);
}

void add_to_ess(RunningLeastEss& ess, const val& rows) { ess.add(numbers(rows)); }

LeastEss read_ess(const RunningLeastEss& ess) { return ess.read(); }

}  // namespace

EMSCRIPTEN_BINDINGS(diagnostics) {
  emscripten::value_object<Diagnostics>("Diagnostics")
      .field("mean", &Diagnostics::mean)
      .field("sd", &Diagnostics::sd)
      .field("q5", &Diagnostics::q5)
      .field("q50", &Diagnostics::q50)
      .field("q95", &Diagnostics::q95)
      .field("mcseMean", &Diagnostics::mcse_mean)
      .field("essBulk", &Diagnostics::ess_bulk)
      .field("essTail", &Diagnostics::ess_tail)
      .field("essRaw", &Diagnostics::ess_raw)
      .field("rhat", &Diagnostics::rhat);
  emscripten::value_object<LeastEss>("LeastEss")
      .field("ess", &LeastEss::ess)
      .field("coordinate", &LeastEss::coordinate)
      .field("squared", &LeastEss::squared);
  emscripten::class_<RunningLeastEss>("RunningEss")
      .constructor(kGuarded<open_ess>)
      .function("add", kGuarded<add_to_ess>)
      .function("read", kGuarded<read_ess>);
  emscripten::function("diagnose", kGuarded<diagnose_chains>);
  emscripten::function("quantiles", kGuarded<quantiles>);
  emscripten::function("leastEss", kGuarded<least_of_chains>);
  emscripten::function("autocorrelation", kGuarded<autocorrelate>);
  emscripten::function("mmd", kGuarded<mmd>);
}

}  // namespace mhmc::bindings
