// The random numbers: their distributions, and the independence of their sequences.
#include "mhmc/random.hpp"

#include <set>

#include "math/lane_random.hpp"
#include "math/lane_set.hpp"
#include "support/statistics.hpp"

namespace mhmc::test {
namespace {

constexpr std::size_t kCount = 40'000;

/// Kolmogorov's statistic, which uniform draws take above 2.3 once in 20,000 seeds.
double kolmogorov(Vector uniforms) {
  std::sort(uniforms.begin(), uniforms.end());
  const auto count = static_cast<double>(uniforms.size());
  double gap = 0;
  for (std::size_t i = 0; i < uniforms.size(); ++i) {
    gap = std::max(gap, std::abs(uniforms[i] - (static_cast<double>(i) + 0.5) / count));
  }
  return gap * std::sqrt(count);
}

template <class Draw>
Vector collect(Draw draw) {
  Vector values(kCount);
  for (std::size_t i = 0; i < kCount; ++i) values[i] = draw(i);
  return values;
}

TEST_CASE("uniforms are uniform along a sequence, across chains and across seeds", "[random]") {
  Random random(1);
  CHECK(kolmogorov(collect([&](std::size_t) { return random.uniform(); })) < 2.3);
  CHECK(kolmogorov(collect([](std::size_t i) { return Random(1, i).uniform(); })) < 2.3);
  CHECK(kolmogorov(collect([](std::size_t i) { return Random(i).uniform(); })) < 2.3);
}

TEST_CASE("normals are normal, and the two of a pair are independent", "[random]") {
  Random random(2);
  std::array<Lanes, 2> pair{};
  const auto over_pairs = [&](double (*value)(double, double)) {
    return collect([&](std::size_t) {
      draw_normals({&random, 1}, pair);
      return value(pair[0][0], pair[1][0]);
    });
  };
  CHECK(kolmogorov(over_pairs([](double a, double) { return normal_cdf(a); })) < 2.3);
  CHECK(kolmogorov(over_pairs([](double, double b) { return normal_cdf(b); })) < 2.3);
  check_estimate(estimate(over_pairs([](double a, double) { return a * a * a * a; })), 3, 0.06);
  check_estimate(estimate(over_pairs([](double a, double b) { return a * b; })), 0, 0.006);
  check_estimate(estimate(over_pairs([](double a, double b) { return a * a * b * b; })), 1, 0.02);
}

TEST_CASE("neighbouring seeds, chains and streams are uncorrelated", "[random]") {
  for (Random other : {Random(2, 0), Random(1, 1), Random(1, 0, Stream::kMomentum)}) {
    Random random(1, 0);
    const auto both = [&](std::size_t) {
      return (random.uniform() - 0.5) * (other.uniform() - 0.5);
    };
    check_estimate(estimate(collect(both)), 0, 0.0005);
  }
}

TEST_CASE("no two seeds, chains or streams share a sequence", "[random]") {
  std::set<std::uint64_t> seen;
  std::size_t drawn = 0;
  for (const std::uint64_t seed : {0ULL, 1ULL, 2ULL, 3ULL, 1ULL << 32U, ~0ULL}) {
    for (std::uint64_t chain = 0; chain < 20; ++chain) {
      for (const Stream stream : {Stream::kStart, Stream::kMomentum, Stream::kDecision}) {
        Random random(seed, chain, stream);
        for (int n = 0; n < 10; ++n, ++drawn) seen.insert(random.bits());
      }
    }
  }
  CHECK(seen.size() == drawn);
}

TEST_CASE("a generator gives the same normals in any lane", "[random]") {
  std::vector<Random> generators{Random(5, 0), Random(5, 1), Random(5, 2)};
  std::array<Lanes, 5> together{};
  draw_normals(generators, together);
  for (std::size_t lane = 0; lane < generators.size(); ++lane) {
    Random random(5, lane);
    std::array<Lanes, 5> alone{};
    draw_normals({&random, 1}, alone);
    for (std::size_t i = 0; i < alone.size(); ++i) CHECK(together[i][lane] == alone[i][0]);
  }
}

TEST_CASE("generators side by side give each lane its own sequence, whichever lanes ask",
          "[random]") {
  LaneRandom together(5, 8, Stream::kDecision);
  std::vector<Random> alone;
  for (std::size_t lane = 0; lane < kLaneCount; ++lane)
    alone.emplace_back(5, 8 + lane, Stream::kDecision);
  for (LaneSet turn = 0; turn < 100; ++turn) {
    const LaneSet asking = turn * 7 % 16;
    const Lanes numbers = together.uniform(mask_of(asking, 0));
    for (const std::size_t lane : each_lane(asking)) CHECK(numbers[lane] == alone[lane].uniform());
  }
  CHECK(together.get(2).bits() == alone[2].bits());
}

}  // namespace
}  // namespace mhmc::test
