// The kernels by name, and the checks of their settings.
#include <string>

#include "kernels/kernel.hpp"
#include "validation.hpp"

namespace mhmc {

extern const KernelType kFixedLength, kNoUTurn;

namespace {

constexpr std::size_t kMaxSteps = 1'000'000;
constexpr std::size_t kMaxDepth = 20;

void validate(const KernelSettings& settings) {
  require_positive("stepSize", settings.step_size.value_or(1));
  require_count("steps", settings.steps.value_or(1), kMaxSteps);
  require_count("maxDepth", settings.max_depth, kMaxDepth);
  if (!(settings.jitter >= 0 && settings.jitter < 1)) {
    fail(ErrorCode::kInvalidOption, "jitter is %g. Give at least 0 and less than 1.",
         settings.jitter);
  }
}

}  // namespace

const KernelType& kernel_type(const KernelSettings& settings) {
  validate(settings);
  if (settings.name.empty()) {
    return settings.steps ? kFixedLength : kNoUTurn;
  }
  for (const KernelType* type : {&kFixedLength, &kNoUTurn}) {
    if (type->name != settings.name) {
      continue;
    }
    if (settings.steps.has_value() != (type == &kFixedLength)) {
      fail(ErrorCode::kInvalidOption, "Give steps to the fixed-length kernel, and to no other.");
    }
    return *type;
  }
  fail(ErrorCode::kInvalidOption, "No kernel is named \"%s\".", settings.name.c_str());
}

}  // namespace mhmc
