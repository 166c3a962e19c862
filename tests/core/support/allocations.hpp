// Watches operator new.
#pragma once

#include <cstddef>
#include <limits>

namespace mhmc::test {

/// Counts allocations while it lives. Past `byte_limit` in all, they throw std::bad_alloc.
class AllocationWatch {
 public:
  explicit AllocationWatch(std::size_t byte_limit = std::numeric_limits<std::size_t>::max());
  AllocationWatch(const AllocationWatch&) = delete;
  AllocationWatch& operator=(const AllocationWatch&) = delete;
  ~AllocationWatch();

  std::size_t count() const { return count_; }
  /// False if the limit refuses these bytes.
  bool admit(std::size_t bytes);

 private:
  std::size_t bytes_left_;
  std::size_t count_ = 0;
};

template <class Work>
std::size_t allocations_in(Work work) {
  const AllocationWatch watch;
  work();
  return watch.count();
}

}  // namespace mhmc::test
