#include "guard.hpp"

#include <new>
#include <string>

#include "mhmc/error.hpp"

namespace mhmc::bindings {

void report_exception() {
  const auto report = [](const std::string& code, const std::string& message) {
    emscripten::val::module_property("onFailure")(code, message);
  };
  try {
    throw;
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
