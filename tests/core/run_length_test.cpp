// The rule by which a default run goes on, on series whose mixing is known.
#include "mhmc/run_length.hpp"

#include "diagnostics/rough_mixing.hpp"
#include "mhmc/diagnostics.hpp"
#include "mhmc/random.hpp"
#include "support/algebra.hpp"
#include "support/catch2.hpp"

namespace mhmc::test {
namespace {

constexpr std::size_t kLength = 1000;

/// Four chains, with an ESS of 4000 (1 - r) / (1 + r).
Vector four_chains(double r, std::uint64_t seed = 1) {
  Random random(seed);
  Vector series = random_vector(4 * kLength, random);
  for (std::size_t n = 1; n < series.size(); ++n) {
    series[n] = r * series[n - 1] + std::sqrt(1 - r * r) * series[n];
  }
  return series;
}

TEST_CASE("going on costs a fixed amount, or the run's own cost again", "[run length]") {
  const std::size_t cheap = affordable_thin({1e7, 4, 1000, 1000, 1});
  CHECK(cheap >= 256);
  CHECK(cheap <= 1024);
  CHECK(affordable_thin({8e7, 4, 1000, 1000, 8}) == cheap);
  CHECK(affordable_thin({4e7, 4, 1000, 1000, 1}) == cheap / 4);
  CHECK(affordable_thin({1e12, 4, 1000, 1000, 1}) == 2);
  CHECK(affordable_thin({1e12, 4, 2000, 1000, 1}) == 4);
}

TEST_CASE("a first round is mixed just when it would not be warned of", "[run length]") {
  std::size_t warned = 0;
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    const Vector draws = four_chains(0.5 + 0.004 * static_cast<double>(seed), seed);
    const Diagnostics exact = diagnose(draws, 4);
    const bool warns = exact.rhat > 1.01 || std::min(exact.ess_bulk, exact.ess_tail) < 400;
    warned += warns ? 1 : 0;
    CHECK(judge_mixing(draws, 4, 1, 64) ==
          (warns ? MixingVerdict::kUnmixed : MixingVerdict::kMixed));
  }
  CHECK(warned > 10);
  CHECK(warned < 60);
}

TEST_CASE("the rough figures see slow chains, and chains of unequal spread", "[run length]") {
  CHECK(diagnostics::rough_mixing(four_chains(0), 4).reaches({1.003, 2000}));
  CHECK(diagnostics::rough_mixing(four_chains(0.9), 4).ess < 400);
  Vector unequal = four_chains(0);
  for (std::size_t n = 0; n < kLength; ++n) unequal[n] *= 2;
  CHECK(diagnostics::rough_mixing(unequal, 4).rhat > 1.01);
}

TEST_CASE("a run does not go on where more draws cannot help", "[run length]") {
  Vector draws = four_chains(0);
  SECTION("far modes") {
    for (std::size_t n = 0; n < kLength; ++n) draws[n] += 20;
    CHECK(judge_mixing(draws, 4, 1, 1024) == MixingVerdict::kHopeless);
  }
  SECTION("near modes, until little of the budget is left") {
    for (std::size_t n = 0; n < kLength; ++n) draws[n] += 6;
    CHECK(judge_mixing(draws, 4, 1, 1024) == MixingVerdict::kUnmixed);
    CHECK(judge_mixing(draws, 4, 256, 1024) == MixingVerdict::kHopeless);
  }
  SECTION("a frozen chain") {
    std::fill_n(draws.begin(), kLength, 0.5);
    CHECK(judge_mixing(draws, 4, 1, 1024) == MixingVerdict::kHopeless);
  }
}

}  // namespace
}  // namespace mhmc::test
