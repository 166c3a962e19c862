// A target whose density is a JavaScript function.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "mhmc/targets.hpp"

namespace mhmc::bindings {

/// Unwinds the C++ stack after a callback has thrown.
struct CallbackFailed {};

/// `id` is the loader's key for the function. With no names, the default ones are used.
TargetPointer callback_target(std::size_t id, std::size_t dimension,
                              const std::vector<std::string>& names);

}  // namespace mhmc::bindings
