// The settings that a figure opens on.
#include <memory>

#include "convert.hpp"
#include "guard.hpp"
#include "search/suggestion.hpp"

namespace mhmc::bindings {
namespace {

val write(const Suggestion& path) {
  return Record()
      .add("field", path.field())
      .add("stepSize", path.step_size)
      .add("steps", static_cast<double>(path.steps))
      .add("preconditioner", path.scales)
      .done();
}

val suggest(const val& request) {
  return write(suggest_path(numbers(request, "stepSizes"), numbers(request, "diagonals")));
}

std::unique_ptr<LengthSearch> open_length_search(const OpenTarget& opened, const val& spec) {
  return std::make_unique<LengthSearch>(
      opened.target,
      Suggestion{number(spec, "stepSize"), count(spec, "steps"), numbers(spec, "preconditioner")},
      numbers(spec, "position"), property(spec, "checksField").isTrue());
}

val chosen_length(LengthSearch& search) { return write(search.choice()); }

}  // namespace

EMSCRIPTEN_BINDINGS(suggestion) {
  emscripten::class_<LengthSearch>("LengthSearch")
      .constructor(kGuarded<open_length_search>)
      .function("resume", kGuarded<&LengthSearch::resume>)
      .function("choice", kGuarded<chosen_length>);
  emscripten::function("suggestPath", kGuarded<suggest>);
}

}  // namespace mhmc::bindings
