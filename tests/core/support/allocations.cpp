#include "support/allocations.hpp"

#include <cstdlib>
#include <new>

namespace mhmc::test {
namespace {

AllocationWatch* active_watch = nullptr;

void* allocate(std::size_t bytes) {
  if (active_watch != nullptr && !active_watch->admit(bytes)) return nullptr;
  return std::malloc(bytes == 0 ? 1 : bytes);
}

}  // namespace

AllocationWatch::AllocationWatch(std::size_t byte_limit) : bytes_left_(byte_limit) {
  active_watch = this;
}

AllocationWatch::~AllocationWatch() { active_watch = nullptr; }

bool AllocationWatch::admit(std::size_t bytes) {
  ++count_;
  if (bytes > bytes_left_) return false;
  bytes_left_ -= bytes;
  return true;
}

}  // namespace mhmc::test

void* operator new(std::size_t bytes) {
  void* memory = mhmc::test::allocate(bytes);
  if (memory == nullptr) throw std::bad_alloc();
  return memory;
}

void* operator new(std::size_t bytes, const std::nothrow_t& /*tag*/) noexcept {
  return mhmc::test::allocate(bytes);
}

void operator delete(void* memory) noexcept { std::free(memory); }
void operator delete(void* memory, std::size_t /*bytes*/) noexcept { std::free(memory); }
