// Which features predict each field. They were chosen by hill climbing on the packed size of the
// engine: any others work too, and pack a few per cent less well.
#pragma once

#include <algorithm>
#include <cstdint>

#include "features.hpp"

namespace mhmc::packing {

/// The mixer's last two contexts are guesses at the byte.
constexpr std::size_t kRecipeCount = 4 * kVectors - 2;
/// A context joins up to three features.
using Recipes = std::uint8_t[kRecipeCount][3];

// clang-format off
constexpr Recipes kRecipes[] = {
    // kOpcode
    {{kShapes, kTop}, {kShapes + 2, kOpcodes + 2}, {kOpcodes + 2, kOpcodes + 7},
     {kFunction, kTopWhole}, {kDepth, kSecond}, {kTop, kSecond}, {kShapes + 1, kBlock, kSecond},
     {kOpcodes, kBlock, kDepth}, {kOpcodes + 2, kDepth, kOrigin}, {kOpcodes + 4, kTop, kSecond}},
    // kSubOpcode
    {{kShapes + 1}, {kDepth}, {kTop}, {kSecond}, {kShapes + 3, kOrigin},
     {kOpcodes + 4, kOpcodes + 7}, {kFunction, kTop, kLastCallee}, {kDepth, kTop, kSecond},
     {kDepth, kTop, kTopWhole}, {kTop, kSecond, kLastCallee}},
    // kLocalRead
    {{kHighestLocal}, {kOpcodes + 1, kLastRead}, {kFunction, kTop}, {kLastWritten, kHighestLocal},
     {kWhole, kTopWhole, kLastWritten}, {kOpcodes + 2, kFunction, kTop},
     {kOpcodes + 3, kLastRead, kReadBefore}, {kOpcodes + 4, kOpcodes + 6, kLastWritten},
     {kOpcodes + 7, kBlock, kOrigin}, {kFunction, kBlock, kDepth}},
    // kLocalWritten
    {{kFunction}, {kTop}, {kLastWritten}, {kHighestLocal}, {kOpcodes, kFunction},
     {kOpcodes + 1, kOpcodes + 5}, {kWhole + 2, kDepth, kLastRead},
     {kOpcodes + 1, kBlock, kLastRead}, {kOpcodes + 3, kNesting, kHighestLocal},
     {kOpcodes + 3, kLastWritten, kOrigin}},
    // kConstant
    {{kFunction}, {kWhole, kTop}, {kShapes + 3, kTop}, {kOpcodes + 2, kLastConstant},
     {kOpcodes + 5, kTop}, {kFunction, kTopWhole}, {kDepth, kLastConstant}, {kTop, kSecond},
     {kTop, kLastCallee}, {kShapes + 1, kOpcodes, kOpcodes + 1}},
    // kCallee
    {{kDepth}, {kOpcodes, kOpcodes + 4}, {kFunction, kDepth}, {kFunction, kTop},
     {kDepth, kLastCallee}, {kTop, kLastCallee}, {kWhole + 1, kFunction, kSecondWhole},
     {kOpcodes, kOpcodes + 2, kDepth}, {kDepth, kTop, kSecond}, {kDepth, kTop, kLastConstant}},
    // kOffset
    {{}, {kLastOffset}, {kShapes + 5, kLastOffset}, {kOpcodes, kTop}, {kOpcodes + 2, kLastOffset},
     {kOpcodes + 5, kOpcodes + 7}, {kShapes + 2, kSecond, kOrigin},
     {kOpcodes, kFunction, kLastRead}, {kFunction, kSecond, kSecondWhole},
     {kNesting, kHighestLocal, kLastCallee}},
    // The other fields of code
    {{kShapes + 2}, {kByte}, {kByte + 2}, {kFunction}, {kByte + 1, kDepth}, {kNesting, kSecond},
     {kTop, kSecond}, {kOpcodes + 4, kByte + 3, kLastConstant}, {kByte, kBlock, kDepth},
     {kByte, kTop, kLastCallee}},
    // kPlain and kFrequency
    {{}, {kByte}, {kByte + 1}, {kWord}, {kByte, kByte + 1}, {kByte, kByte + 1, kByte + 2},
     {kByte, kByte + 2, kByte + 3}, {kByte + 1, kByte + 6, kByte + 7},
     {kByte + 3, kByte + 7, kWord}, {kByte + 5, kWord, kWordBefore}},
};
// clang-format on

inline const Recipes& recipes_of(Field field) {
  return kRecipes[field >= kPlain ? kAlignment + 1 : std::min(field, kAlignment)];
}

}  // namespace mhmc::packing
