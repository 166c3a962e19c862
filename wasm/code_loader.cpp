// Hands the code that the core emits for a formula to the loader.
#include <emscripten/emscripten.h>

#include "runtime/emitter.hpp"

// clang-format off
EM_JS(int, load_module, (const char* bytes, std::size_t size),
      { return Module["onLoad"](bytes >>> 0, size); })
EM_JS(void, unload_module, (const void* address), { Module["onUnload"](address); })
// clang-format on

namespace mhmc::formula {

Code load_code(const std::string& module) {
  // NOLINTNEXTLINE(performance-no-int-to-ptr): a function's address is its place in the table.
  return reinterpret_cast<Code>(load_module(module.data(), module.size()));
}

void release_code(Code code) { unload_module(reinterpret_cast<const void*>(code)); }

}  // namespace mhmc::formula
