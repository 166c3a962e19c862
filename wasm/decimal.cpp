// Reads decimal numbers with JavaScript's `Number`, which rounds as strtod does.
#include "math/decimal.hpp"

#include <emscripten/val.h>

namespace mhmc {

double read_by_platform(const std::string& text) {
  return emscripten::val::global("Number")(text).as<double>();
}

}  // namespace mhmc
