#include "guard.hpp"

#include <new>
#include <string>

#include "callback_target.hpp"
#include "mhmc/formula.hpp"

namespace mhmc::bindings {

void report_exception() {
  const auto report = [](const std::string& code, const std::string& message, double start = -1,
                         double end = -1) {
    emscripten::val::module_property("onFailure")(code, message, start, end);
  };
  try {
    throw;
  } catch (const FormulaError& error) {
    report(name_of(error.code()), error.what(), error.start(), error.end());
  } catch (const CallbackFailed&) {
    // The loader already holds what the callback threw.
    return;
  } catch (const Error& error) {
    report(name_of(error.code()), error.what());
  } catch (const std::bad_alloc&) {
    report(
        name_of(ErrorCode::kLimitExceeded),
        "The engine ran out of memory. Use fewer chains or coordinates, or dispose of samplers.");
  } catch (const std::exception& error) {
    report("internal", error.what());
  }
}

}  // namespace mhmc::bindings
