// The settings that a figure opens on.
#include "search/suggestion.hpp"

#include "mhmc/diagnostics.hpp"
#include "mhmc/formula.hpp"
#include "support/catch2.hpp"

namespace mhmc::test {
namespace {

using Numbers = std::vector<double>;

TEST_CASE("a pooled step size lengthens no coordinate's step in the median chain", "[suggestion]") {
  // Under F = diag(2, 4) the three chains could take 0.2 / 2, 0.6 / 2 and 0.9.
  CHECK(pooled_step_size(Numbers{0.2, 0.6, 0.9}, Numbers{1, 8, 4, 2, 2, 4}, Numbers{2, 4}) == 0.3);
}

TEST_CASE("a suggested path lasts 1.25 periods, and has an F only for uneven scales",
          "[suggestion]") {
  const Suggestion even = suggest_path(Numbers{0.2}, Numbers{1, 2});
  CHECK(Numbers{even.step_size, even.field()} == Numbers{0.09, 0.47});
  CHECK(even.steps == 150);
  CHECK(even.scales.empty());

  // 0.125 is a tie, and the double nearest to 0.145 lies below one.
  const Suggestion uneven = suggest_path(Numbers{1}, Numbers{0.125, 0.145, 9.96e30});
  CHECK(uneven.scales == Numbers{0.13, 0.14, 1e31});
  CHECK(Numbers{uneven.step_size, uneven.field()} == Numbers{0.2, 0.81});
  CHECK(uneven.steps == 39);
}

TEST_CASE("a path of a whole period is shortened by a fifth at most", "[suggestion]") {
  const auto shortened = [](std::size_t steps) {
    LengthSearch search(gaussian(2), {0.1, steps, {}}, Numbers{1, 0});
    while (!search.resume(7)) {
    }
    return search.choice().steps;
  };
  // On a unit normal the proposals' sd after a time t is |sin t|.
  CHECK(shortened(63) == 51);
  CHECK(shortened(52) == 47);
}

TEST_CASE("half a turn replaces a field that brings a path back, if asked", "[suggestion]") {
  const auto turns = [](const TargetPointer& target, bool checks_field) {
    LengthSearch search(target, {0.025, 40, {}}, Numbers{0.1, 0.1}, checks_field);
    while (!search.resume(7)) {
    }
    return search.choice().turns;
  };
  // With g = 2 pi, its two frequencies are close to 2 pi and 4 pi.
  const TargetPointer resonant = compile_formula({"-(x/0.134)^2/2 - (y/0.095)^2/2"}).target;
  CHECK(turns(resonant, true) == 0.5);
  CHECK(turns(resonant, false) == 1);
  CHECK(turns(compile_formula({"-(x^2 + y^2)/0.134^2/2"}).target, true) == 1);
}

}  // namespace
}  // namespace mhmc::test
