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

std::unique_ptr<LengthSearch> open_length_search(const Model& model, const val& spec) {
  return std::make_unique<LengthSearch>(
      model.target,
      Suggestion{number(spec, "stepSize"), count(spec, "steps"), numbers(spec, "preconditioner")},
      numbers(spec, "position"), number(spec, "checksField") != 0);
}

bool resume_length_search(LengthSearch& search, std::size_t budget) {
  return search.resume(budget);
}

val chosen_length(LengthSearch& search) { return write(search.choice()); }

}  // namespace

EMSCRIPTEN_BINDINGS(suggestion) {
  bind<suggest>("suggestPath");
  bind<open_length_search>("openLengthSearch");
  bind<resume_length_search>("LengthSearch.resume");
  bind<chosen_length>("LengthSearch.choice");
  bind<destroy<LengthSearch>>("LengthSearch.delete");
}

}  // namespace mhmc::bindings
