// Chooses G from pilot chains of its own, which the run proper never sees.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>

#include "mhmc/sampler.hpp"

namespace mhmc {

struct FieldChoice {
  /// No field at all, unless one mixed clearly better.
  Field field{};
  /// If the field is the target's own pattern, its g.
  std::optional<double> strength = 0;
};

/// The choice depends on the target, the seed and the kernel, and not on the number of chains.
/// The search's length is in proportion to `settings.warmup`.
class FieldSearch {
 public:
  FieldSearch(const TargetPointer& target, const SamplerSettings& settings);
  FieldSearch(const FieldSearch&) = delete;
  FieldSearch& operator=(const FieldSearch&) = delete;
  ~FieldSearch();

  /// Works for about `budget` leapfrog steps of a block. True once `choice` is final.
  bool resume(std::size_t budget);
  const FieldChoice& choice() const;

 private:
  class Search;
  std::unique_ptr<Search> search_;
};

FieldChoice choose_field(const TargetPointer& target, const SamplerSettings& settings);

}  // namespace mhmc
