#include "targets/scratch.hpp"

#include <array>
#include <utility>

namespace mhmc {
namespace {

struct Slot {
  Points points{0, 0};
  LaneValues values{0};
};

// Loans are returned in reverse order. One nested deeper than the pool allocates for itself.
thread_local std::array<Slot, 6> slots;
thread_local std::size_t depth = 0;

void exchange(Scratch& scratch) {
  if (depth < slots.size()) {
    std::swap(scratch.points, slots[depth].points);
    std::swap(scratch.values, slots[depth].values);
  }
}

}  // namespace

Scratch::Scratch(std::size_t dimension, std::size_t groups) {
  exchange(*this);
  points.reshape(dimension, groups);
  values.reshape(groups);
  ++depth;
}

Scratch::~Scratch() {
  --depth;
  exchange(*this);
}

}  // namespace mhmc
