// Turns a tape into WebAssembly at run time. The interpreter is the reference: both do the same
// operations in the same order, so they give the same bits.
#pragma once

#include <cstddef>
#include <string>

#include "runtime/tape.hpp"

namespace mhmc::formula {

/// A module whose function "f" is the tape's `Code`. From the module "e" it imports the memory, as
/// "m", and each function that it calls, named by its address in decimals.
std::string emit(const Tape& tape);

/// The host defines these. `load_code` returns null if it cannot load the module, as the default
/// always does.
Code load_code(const std::string& module);
void release_code(Code code);

}  // namespace mhmc::formula
